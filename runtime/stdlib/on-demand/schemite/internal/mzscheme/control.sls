;; MzScheme's exceptions, which are R6RS conditions, and the forms that its programs lean on.
(library (schemite internal mzscheme control)
  (export with-handlers error exn-message exn:fail:contract? exn:fail:contract:arity?
          exn:fail:contract:variable? exn:fail:read? exn:fail:filesystem?
          exn:fail:contract exn:fail:contract:arity exn:fail:read
          letrec letrec-values define-struct begin0 let/cc set!-values
          (rename (serious-condition? exn?) (serious-condition? exn:fail?) (let/cc let/ec)
                  (call/cc call/ec) (call/cc call-with-escape-continuation)))
  (import (except (rnrs) error letrec)
          (only (schemite internal common control) begin0 join-names let/cc)
          (only (schemite internal mzscheme objects) undefined)
          (only (schemite internal mzscheme ports) format))

  (define-syntax set!-values
    (lambda (form)
      (syntax-case form ()
        ((_ (name ...) expression)
         (with-syntax (((new ...) (generate-temporaries #'(name ...))))
           #'(let-values (((new ...) expression)) (set! name new) ... (if #f #f)))))))

  (define (call-with-handlers clauses thunk)
    (guard (object ((find (lambda (clause) ((car clause) object)) clauses)
                    => (lambda (clause) ((cdr clause) object))))
      (thunk)))

  (define-syntax with-handlers
    (syntax-rules ()
      ((_ ((predicate handler) ...) body ...)
       (call-with-handlers (list (cons predicate handler) ...) (lambda () body ...)))))

  (define (with-written text objects)
    (fold-left (lambda (text object) (format "~a ~s" text object)) text objects))

  (define (error first . rest)
    (raise (condition (make-error)
                      (make-message-condition
                       (cond ((string? first) (with-written first rest))
                             ((null? rest) (format "error: ~a" first))
                             (else (format "~a: ~a" first (apply format rest))))))))

  (define (exn-message exception)
    (with-written (string-append (if (who-condition? exception)
                                     (format "~a: " (condition-who exception))
                                     "")
                                 (condition-message exception))
                  (if (irritants-condition? exception) (condition-irritants exception) '())))

  (define arity-message "wrong number of arguments")

  (define-record-type (&arity make-arity-violation is-arity-violation?)
    (nongenerative schemite-mzscheme-arity-violation)
    (parent &assertion))

  (define (exn:fail:contract? object)
    (or (assertion-violation? object) (implementation-restriction-violation? object)))

  (define (exn:fail:contract:arity? object)
    (or ((condition-predicate (record-type-descriptor &arity)) object)
        (and (assertion-violation? object)
             (message-condition? object)
             (equal? (condition-message object) arity-message))))

  (define (exn:fail:contract:variable? object) (undefined-violation? object))
  (define (exn:fail:read? object) (lexical-violation? object))
  (define (exn:fail:filesystem? object) (i/o-filename-error? object))

  (define-syntax define-constructor
    (syntax-rules ()
      ((_ name make)
       (define (name message . other-fields) (condition (make) (make-message-condition message))))))

  (define-constructor exn:fail:contract make-assertion-violation)
  (define-constructor exn:fail:contract:arity make-arity-violation)
  (define-constructor exn:fail:read make-lexical-violation)

  ;; Procedures are bound as usual. Any other variable is undefined until it is given its value.
  (define-syntax letrec-values
    (lambda (form)
      (define (procedure-binding? binding)
        (syntax-case binding (lambda case-lambda)
          (((name) (lambda . rest)) #t)
          (((name) (case-lambda . rest)) #t)
          (_ #f)))
      (syntax-case form ()
        ((_ (binding ...) body ...)
         (let-values (((procedures others) (partition procedure-binding? #'(binding ...))))
           (with-syntax (((((procedure) code) ...) procedures)
                         ((((name ...) value) ...) others))
             (with-syntax ((((new ...) ...) (map generate-temporaries #'((name ...) ...))))
               #'(let ((name undefined) ... ...)
                   (letrec* ((procedure code) ...)
                     (let-values (((new ...) value)) (set! name new) ... (values)) ...
                     (let () body ...))))))))))

  (define-syntax letrec
    (syntax-rules ()
      ((_ ((name value) ...) body ...) (letrec-values (((name) value) ...) body ...))))

  (define-syntax define-struct
    (lambda (form)
      (define (definitions name supertype names)
        (define (slot field)
          #`(mutable #,field
                     #,(join-names name name "-" field)
                     #,(join-names name "set-" name "-" field "!")))
        #`(define-record-type (#,name #,(join-names name "make-" name) #,(join-names name name "?"))
            #,@(if supertype #`((parent #,supertype)) '())
            (fields #,@(map slot names))))
      (syntax-case form ()
        ((_ (name supertype) (field ...) inspector ...)
         (definitions #'name #'supertype #'(field ...)))
        ((_ name (field ...) inspector ...) (definitions #'name #f #'(field ...)))))))
