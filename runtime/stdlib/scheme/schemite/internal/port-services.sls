#!r6rs
;; A primitive cannot call the procedures of a custom port. In place of its result it gives a
;; service: a procedure that takes the port and does the part that needs Scheme.
(library (schemite internal port-services)
  (export reading serving define-with-default-port)
  (import (rnrs base) (rnrs control))

  ;; Tries CALL until PORT has been given enough input for it.
  (define-syntax reading
    (syntax-rules ()
      ((_ port call)
       (let ((result call))
         (if (procedure? result) (refill result port (lambda () call)) result)))))

  (define (refill service port try)
    (service port)
    (let ((result (try)))
      (if (procedure? result) (refill result port try) result)))

  ;; Makes CALL, then lets any service finish the operation.
  (define-syntax serving
    (syntax-rules ()
      ((_ port call argument ...)
       (let ((result call))
         (if (procedure? result)
             (result port argument ...)
             result)))))

  ;; Defines a procedure whose last argument, a port, may be left out.
  (define-syntax define-with-default-port
    (syntax-rules ()
      ((_ (name argument ... (port default)) body)
       (define name
         (case-lambda
           ((argument ... port) body)
           ((argument ...) (name argument ... (default)))))))))
