#!r6rs
;; What (schemite) offers beyond R6RS: parameters, weak references, clocks and the environment.
(library (schemite internal extras)
  (export void gensym make-parameter parameterize
          make-weak-eq-hashtable make-weak-eqv-hashtable make-guardian collect
          current-second current-jiffy jiffies-per-second
          get-environment-variable get-environment-variables)
  (import (rnrs base)
          (rnrs control)
          (only (rnrs hashtables) hashtable-ref hashtable-set!)
          (only (schemite primitives)
                %guard! %make-guardian %take-guarded! collect current-error-port
                current-input-port current-jiffy current-output-port current-second gensym
                get-environment-variable get-environment-variables jiffies-per-second
                make-weak-eq-hashtable make-weak-eqv-hashtable void)
          (schemite internal dynamic-bindings))

  ;; A weak table from each parameter to a pair of its converter and a parameter for the same value
  ;; that has none. It is made on first use.
  (define parameters #f)

  (define (register! parameter convert plain)
    (unless parameters
      (set! parameters (make-weak-eq-hashtable)))
    (hashtable-set! parameters parameter (cons convert plain))
    parameter)

  (define (make-place value)
    (case-lambda
      (() value)
      ((new) (set! value new))))

  (define make-parameter
    (case-lambda
      ((value)
       (let ((plain (make-place value)))
         (register! plain values plain)))
      ((value convert)
       (unless (procedure? convert)
         (assertion-violation 'make-parameter "expected a procedure" convert))
       (let ((plain (make-place (convert value))))
         (register! (case-lambda
                      (() (plain))
                      ((new) (plain (convert new))))
                    convert
                    plain)))))

  (define (port-parameter? object)
    (or (eq? object current-output-port)
        (eq? object current-input-port)
        (eq? object current-error-port)))

  ;; A procedure that calls a thunk with PARAMETER set to VALUE, which is converted now. Any
  ;; procedure that gives and takes a value will do as a parameter.
  (define (binder parameter value)
    (cond ((and parameters (hashtable-ref parameters parameter #f))
           => (lambda (parts)
                (let ((value ((car parts) value)))
                  (lambda (thunk) (call-with-binding (cdr parts) value thunk)))))
          ((port-parameter? parameter) (lambda (thunk) (call-with-binding parameter value thunk)))
          ((procedure? parameter) (lambda (thunk) (call-with-exchange parameter value thunk)))
          (else (assertion-violation 'parameterize "expected a parameter" parameter))))

  (define (call-with-binders binders thunk)
    (if (null? binders)
        (thunk)
        ((car binders) (lambda () (call-with-binders (cdr binders) thunk)))))

  (define-syntax parameterize
    (syntax-rules ()
      ((_ ((parameter value) ...) body more ...)
       (call-with-binders (list (binder parameter value) ...) (lambda () body more ...)))))

  (define (make-guardian)
    (let ((guardian (%make-guardian)))
      (case-lambda
        (() (%take-guarded! guardian))
        ((object) (%guard! guardian object))))))
