#!r6rs
;; Procedures that lend a port to some code.
(library (schemite internal port-scopes)
  (export call-with-port call-with-file with-file)
  (import (rnrs base)
          (rnrs control)
          (only (schemite primitives) close-port port?)
          (only (schemite internal dynamic-bindings) call-with-binding)
          (schemite internal port-services))

  (define (check-procedure who object)
    (unless (procedure? object)
      (assertion-violation who "expected a procedure" object)))

  (define (call-with-port port procedure)
    (unless (port? port)
      (assertion-violation 'call-with-port "expected a port" port))
    (check-procedure 'call-with-port procedure)
    (let-values ((results (procedure port)))
      (serving port (close-port port))
      (apply values results)))

  ;; OPEN may create or empty the file, so PROCEDURE is checked first.
  (define (call-with-file who open filename procedure)
    (check-procedure who procedure)
    (call-with-port (open filename) procedure))

  (define (with-file who current open filename thunk)
    (check-procedure who thunk)
    (call-with-port (open filename) (lambda (port) (call-with-binding current port thunk)))))
