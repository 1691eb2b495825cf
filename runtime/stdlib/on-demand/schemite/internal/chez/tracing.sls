;; Chez Scheme's procedures that show their calls. A traced call is never a tail call.
(library (schemite internal chez tracing)
  (export trace-lambda trace-let trace-define)
  (import (rnrs) (only (schemite) make-parameter parameterize))

  (define depth (make-parameter 0))

  (define (show objects)
    (do ((column 0 (+ column 1))) ((> column (depth)))
      (display (if (even? column) "|" " ")))
    (for-each write objects)
    (newline))

  (define (traced name procedure)
    (lambda arguments
      (show (list (cons name arguments)))
      (let-values ((results (parameterize ((depth (+ (depth) 1))) (apply procedure arguments))))
        (show results)
        (apply values results))))

  (define-syntax trace-lambda
    (syntax-rules ()
      ((_ name formals body ...) (traced 'name (lambda formals body ...)))))

  (define-syntax trace-let
    (syntax-rules ()
      ((_ name ((variable value) ...) body ...)
       ((letrec ((name (trace-lambda name (variable ...) body ...))) name) value ...))))

  (define-syntax trace-define
    (syntax-rules ()
      ((_ (name . formals) body ...) (define name (trace-lambda name formals body ...)))
      ((_ name procedure) (define name (traced 'name procedure))))))
