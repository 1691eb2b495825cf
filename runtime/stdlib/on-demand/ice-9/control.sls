;; Delimited continuations and escapes.
(library (ice-9 control)
  (export shift reset call-with-prompt abort-to-prompt default-prompt-tag make-prompt-tag
          (rename (let/cc let/ec) (let/cc let-escape-continuation) (call/cc call/ec)
                  (call/cc call-with-escape-continuation)))
  (import (rnrs base)
          (only (schemite internal common control) let/cc)
          (schemite internal guile control))

  (define (call-with-reset thunk)
    (call-with-prompt (default-prompt-tag)
                      thunk
                      (lambda (rest receiver)
                        (define (delimited . results)
                          (call-with-reset (lambda () (apply rest results))))
                        (call-with-reset (lambda () (receiver delimited))))))

  (define-syntax reset
    (syntax-rules ()
      ((_ body ...) (call-with-reset (lambda () body ...)))))

  (define-syntax shift
    (syntax-rules ()
      ((_ name body ...) (abort-to-prompt (default-prompt-tag) (lambda (name) body ...))))))
