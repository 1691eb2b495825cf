;; What every classic dialect has: R5RS, and the few additions that were nearly universal.
(library (schemite internal classic base)
  (export delay force promise? fluid-let
          (import (except (scheme r5rs) eval interaction-environment load)
                  (only (scheme base) call/cc close-port current-error-port error unless when)
                  (only (rnrs) case-lambda delete-file exit file-exists?)))
  (import (rnrs)
          (only (schemite primitives) %unfold-with!)
          (only (schemite internal dynamic-bindings) call-with-binding))

  ;; THUNK is #f once there is a value.
  (define-record-type promise
    (nongenerative schemite-classic-promise)
    (opaque #t)
    (sealed #t)
    (fields (mutable thunk) (mutable value)))

  (define-syntax delay
    (syntax-rules ()
      ((_ expression) (make-promise (lambda () expression) #f))))

  (define (force promise)
    (unless (promise? promise)
      (assertion-violation 'force "expected a promise" promise))
    (when (promise-thunk promise)
      (let ((value ((promise-thunk promise))))
        ;; The thunk may have forced this very promise.
        (when (promise-thunk promise)
          (promise-thunk-set! promise #f)
          (promise-value-set! promise value))))
    (promise-value promise))

  (define-syntax fluid-let
    (lambda (form)
      (syntax-case form ()
        ((_ ((name value) ...) body ...)
         (with-syntax (((inner ...) (generate-temporaries #'(name ...))))
           #'(let ((inner value) ...)
               (bind-each ((name inner) ...) body ...)))))))

  (define-syntax bind-each
    (syntax-rules ()
      ((_ () body ...) (let () body ...))
      ((_ ((name inner) more ...) body ...)
       (call-with-binding (case-lambda (() name) ((value) (set! name value)))
                          inner
                          (lambda () (bind-each (more ...) body ...))))))

  (%unfold-with! (record-type-descriptor promise) force))
