;; MIT/GNU Scheme's conditions, which are those of R6RS. A condition type is a set of them.
(library (schemite internal mit-gnu conditions)
  (export make-condition-type condition-type:error condition-type:warning
          condition-type:simple-error condition-type:arithmetic-error condition-type:divide-by-zero
          condition-type:wrong-type-argument condition-type:bad-range-argument
          condition-type:unbound-variable condition/type condition-predicate condition-constructor
          condition-signaller access-condition condition/report-string write-condition-report
          bind-condition-handler signal-condition standard-error-handler standard-error-hook
          ignore-errors error error? error-message error-irritants warn assert fluid-let
          condition/continuation (rename (serious-condition? condition/error?)))
  (import (except (rnrs) assert condition-predicate display error error? write)
          (prefix (only (schemite internal classic base) fluid-let) classic:)
          (only (schemite internal guile exceptions) exception-kind)
          (only (schemite internal mit-gnu printing) display write)
          (schemite internal mit-gnu settings))

  ;; TEST recognises the conditions of this type that the standard procedures raise.
  (define-record-type (kind new-kind kind?)
    (nongenerative schemite-mit-condition-type)
    (sealed #t)
    (fields name parent reporter test))

  (define-record-type (&instance make-instance instance?)
    (nongenerative schemite-mit-condition)
    (parent &condition)
    (fields (immutable kind instance-kind) (immutable fields instance-fields)))

  (define (instance-of object)
    (and (condition? object) (find instance? (simple-conditions object))))

  (define (make-condition-type name parent field-names reporter)
    (new-kind name (and (kind? parent) parent) reporter (lambda (object) #f)))

  (define condition-type:error (new-kind 'error #f #f serious-condition?))
  (define condition-type:warning (new-kind 'warning #f #f warning?))

  (define (standard-error name parent key)
    (new-kind name parent #f (lambda (object) (eq? (exception-kind object) key))))

  (define condition-type:simple-error
    (standard-error 'simple-error condition-type:error 'misc-error))

  (define condition-type:arithmetic-error
    (standard-error 'arithmetic-error condition-type:error 'numerical-overflow))

  (define condition-type:divide-by-zero
    (standard-error 'divide-by-zero condition-type:arithmetic-error 'numerical-overflow))

  (define condition-type:wrong-type-argument
    (standard-error 'wrong-type-argument condition-type:error 'wrong-type-arg))

  (define condition-type:bad-range-argument
    (standard-error 'bad-range-argument condition-type:error 'out-of-range))

  (define condition-type:unbound-variable
    (standard-error 'unbound-variable condition-type:error 'unbound-variable))

  (define (condition/type object)
    (cond ((instance-of object) => instance-kind)
          (else (find (lambda (kind) ((kind-test kind) object))
                      (list condition-type:simple-error condition-type:divide-by-zero
                            condition-type:wrong-type-argument condition-type:bad-range-argument
                            condition-type:unbound-variable condition-type:error
                            condition-type:warning)))))

  ;; A condition keeps none.
  (define (condition/continuation object) #f)

  (define (ancestry kind) (if kind (cons kind (ancestry (kind-parent kind))) '()))

  (define (condition-predicate kind)
    (lambda (object) (and (condition? object) (memq kind (ancestry (condition/type object))) #t)))

  (define (condition-constructor kind names)
    (lambda (continuation restarts . contents)
      (let* ((bare (condition (make-instance kind (map cons names contents))
                              (if (memq condition-type:error (ancestry kind))
                                  (make-error)
                                  (condition))))
             (reporter (exists kind-reporter (ancestry kind))))
        (condition bare
                   (make-message-condition
                    (cond ((procedure? reporter)
                           (call-with-string-output-port (lambda (port) (reporter bare port))))
                          (else (or reporter (symbol->string (kind-name kind))))))))))

  ;; Every handler sees a condition that is raised, so an error needs no signal first.
  (define (condition-signaller kind names default-handler)
    (lambda contents
      (let ((object (apply (condition-constructor kind names) #f '() contents)))
        (unless (eq? default-handler standard-error-handler) (signal-condition object))
        (default-handler object))))

  (define (error? object) (or (not (condition? object)) (serious-condition? object)))
  (define (error-message object) (if (message-condition? object) (condition-message object) ""))
  (define (error-irritants object)
    (if (irritants-condition? object) (condition-irritants object) '()))

  (define (access-condition object name)
    (cond ((and (instance-of object) (assq name (instance-fields (instance-of object)))) => cdr)
          ((eq? name 'message) (error-message object))
          ((eq? name 'irritants) (error-irritants object))
          (else (assertion-violation 'access-condition "the condition has no such field" name))))

  (define (write-condition-report object port)
    (when (who-condition? object)
      (display (condition-who object) port)
      (display ": " port))
    (display (error-message object) port)
    (for-each (lambda (irritant) (display " " port) (write irritant port))
              (error-irritants object)))

  (define (condition/report-string object)
    (call-with-string-output-port (lambda (port) (write-condition-report object port))))

  (define (described kind message irritants)
    (condition kind (make-message-condition message) (make-irritants-condition irritants)))

  (define (standard-error-handler object)
    (when standard-error-hook (standard-error-hook object))
    (raise object))

  ;; The errors of built-in procedures do not go through error, so a handler shows them to the hook.
  (define-syntax fluid-let
    (syntax-rules (standard-error-hook)
      ((_ ((standard-error-hook hook)) body ...)
       (classic:fluid-let ((standard-error-hook hook))
         (with-exception-handler
          (lambda (object)
            (if (serious-condition? object)
                (standard-error-handler object)
                (raise-continuable object)))
          (lambda () body ...))))
      ((_ . rest) (classic:fluid-let . rest))))

  (define (error reason . irritants)
    (standard-error-handler
     (if (condition? reason) reason (described (make-error) reason irritants))))

  (define (warn reason . irritants) (raise-continuable (described (make-warning) reason irritants)))
  (define (assert is-true . ignored) (unless is-true (error "Assertion failed")))

  ;; The handlers that bind-condition-handler has bound, innermost first.
  (define handlers '())

  (define (signal-condition object)
    (for-each (lambda (handler) (handler object)) handlers))

  (define (bind-condition-handler kinds handler thunk)
    (define (offer object)
      (when (or (null? kinds) (exists (lambda (kind) ((condition-predicate kind) object)) kinds))
        (handler object)))
    (dynamic-wind (lambda () (set! handlers (cons offer handlers)))
                  (lambda ()
                    (with-exception-handler (lambda (object)
                                              (offer object) (raise-continuable object))
                                            thunk))
                  (lambda () (set! handlers (remq offer handlers)))))

  (define (ignore-errors thunk)
    (guard (object ((serious-condition? object) object)) (thunk))))
