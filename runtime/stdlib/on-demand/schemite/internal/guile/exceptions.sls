;; Guile's catch and throw. What is thrown is a condition, and any other condition has a key too.
(library (schemite internal guile exceptions)
  (export throw catch with-throw-handler scm-error false-if-exception raise-exception
          with-exception-handler exception-kind exception-args make-exception-type print-exception
          (rename (condition make-exception) (condition? exception?) (&condition &exception)
                  (simple-conditions simple-exceptions) (condition-predicate exception-predicate)
                  (condition-accessor exception-accessor)))
  (import (rename (rnrs) (with-exception-handler r6rs:with-exception-handler))
          (only (srfi 13) string-contains)
          (only (schemite internal common control) let/cc)
          (schemite internal guile optionals)
          (only (schemite internal guile printing) format))

  (define-record-type (&thrown make-thrown thrown?)
    (nongenerative schemite-guile-thrown)
    (parent &error)
    (fields (immutable key thrown-key) (immutable arguments thrown-arguments)))

  (define (thrown-part object)
    (and (condition? object) (find thrown? (simple-conditions object))))

  (define (throw key . arguments)
    (raise (condition (make-thrown key arguments)
                      (make-who-condition key)
                      (make-message-condition "nothing catches this throw")
                      (make-irritants-condition arguments))))

  (define (scm-error key who template arguments data)
    (raise (condition (make-thrown key (list who template arguments data))
                      (if who (make-who-condition who) (condition))
                      (make-message-condition (apply format #f template (or arguments '()))))))

  (define (message-of object)
    (if (message-condition? object) (condition-message object) ""))

  (define (exception-kind object)
    (define (says? text) (string-contains (message-of object) text))
    (cond ((thrown-part object) => thrown-key)
          ((undefined-violation? object) 'unbound-variable)
          ((syntax-violation? object) 'syntax-error)
          ((lexical-violation? object) 'read-error)
          ((i/o-error? object) 'system-error)
          ((error? object) 'misc-error)
          ((not (violation? object)) '%exception)
          ((says? "number of arguments") 'wrong-number-of-args)
          ((says? "by zero") 'numerical-overflow)
          ((or (says? "range") (says? "index")) 'out-of-range)
          (else 'wrong-type-arg)))

  (define (exception-args object)
    (cond ((thrown-part object) => thrown-arguments)
          ((eq? (exception-kind object) '%exception) (list object))
          (else (let ((irritants (if (irritants-condition? object)
                                     (condition-irritants object)
                                     '())))
                  (list (and (who-condition? object) (format #f "~a" (condition-who object)))
                        (apply string-append "~A" (map (lambda (irritant) " ~S") irritants))
                        (cons (message-of object) irritants)
                        #f)))))

  (define (make-type name parent fields)
    (make-record-type-descriptor name parent #f #f #f
                                 (list->vector (map (lambda (it) (list 'immutable it)) fields))))

  ;; The name of a type is a keyword here, so only a call can tell it from a descriptor.
  (define-syntax make-exception-type
    (lambda (form)
      (syntax-case form ()
        ((_ name parent fields)
         (and (identifier? #'parent) (memq (syntax->datum #'parent) '(&exception &error &warning)))
         #'(make-type name (record-type-descriptor parent) fields))
        ((_ name parent fields) #'(make-type name parent fields)))))

  (define (print-exception port frame key arguments)
    (if (and (list? arguments) (= (length arguments) 4) (string? (cadr arguments)))
        (format port "~@[In procedure ~a: ~]~?~%" (car arguments) (cadr arguments)
                (or (caddr arguments) '()))
        (format port "Throw to key `~a' with args `~s'.~%" key arguments)))

  (define (has-key? object key) (or (eq? key #t) (eq? key (exception-kind object))))

  (define (deliver object handler) (apply handler (exception-kind object) (exception-args object)))

  (define (with-throw-handler key thunk handler)
    (r6rs:with-exception-handler (lambda (object)
                                   (when (has-key? object key) (deliver object handler))
                                   (raise object))
                                 thunk))

  (define* (catch key thunk handler #:optional before-unwinding)
    (guard (object ((has-key? object key) (deliver object handler)))
      (if before-unwinding (with-throw-handler key thunk before-unwinding) (thunk))))

  (define-syntax false-if-exception
    (syntax-rules ()
      ((_ form) (guard (object (#t #f)) form))))

  (define* (raise-exception object #:key continuable?)
    (if continuable? (raise-continuable object) (raise object)))

  (define* (with-exception-handler handler thunk #:key unwind? (unwind-for-type #t))
    (define (wanted? object)
      (if (record-type-descriptor? unwind-for-type)
          ((condition-predicate unwind-for-type) object)
          (has-key? object unwind-for-type)))
    (if unwind?
        (guard (object ((wanted? object) (handler object))) (thunk))
        (r6rs:with-exception-handler handler thunk))))
