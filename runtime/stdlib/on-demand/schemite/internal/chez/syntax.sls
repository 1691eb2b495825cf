;; Chez Scheme's own forms.
(library (schemite internal chez syntax)
  (export define-syntax define-property case exclusive-cond record-case rec datum with-implicit
          syntax->list syntax->vector syntax-error eval-when meta-cond critical-section
          define-record define-structure type-descriptor indirect-export implicit-exports)
  (import (rename (rnrs) (define-syntax r6rs:define-syntax) (case r6rs:case))
          (only (schemite compile-time) compile-time-value)
          (only (schemite internal common control) join-names))

  ;; A list of a name, a key and a value for each property.
  (define properties '())

  (define (with-property name key value)
    (set! properties (cons (list name key value) properties))
    (lambda (form) #f))

  (define look-up
    (case-lambda
      ((name) (compile-time-value name))
      ((name key)
       (exists (lambda (entry)
                 (and (free-identifier=? (car entry) name)
                      (free-identifier=? (cadr entry) key)
                      (caddr entry)))
               properties))))

  ;; A transformer may give a procedure in place of its output, to be handed look-up.
  (define (with-look-up transformer)
    (lambda (form)
      (let ((output (transformer form)))
        (if (procedure? output) (output look-up) output))))

  (r6rs:define-syntax define-syntax
    (syntax-rules (lambda)
      ((_ (name form) body ...) (define-syntax name (lambda (form) body ...)))
      ((_ name (lambda . rest)) (r6rs:define-syntax name (with-look-up (lambda . rest))))
      ((_ name transformer) (r6rs:define-syntax name transformer))))

  (r6rs:define-syntax define-property
    (syntax-rules ()
      ((_ name key value) (r6rs:define-syntax holder (with-property #'name #'key value)))))

  ;; A clause may have one datum in place of a list.
  (r6rs:define-syntax case
    (lambda (form)
      (define (standard clause)
        (syntax-case clause (else)
          ((else . body) clause)
          (((datum ...) . body) clause)
          ((datum . body) #'((datum) . body))))
      (syntax-case form ()
        ((_ key clause ...) #`(r6rs:case key #,@(map standard #'(clause ...)))))))

  (r6rs:define-syntax exclusive-cond
    (syntax-rules ()
      ((_ clause ...) (cond clause ...))))

  (r6rs:define-syntax record-case
    (syntax-rules (else)
      ((_ value (tags formals body ...) ... (else other ...))
       (let ((items value))
         (case (car items)
           (tags (apply (lambda formals body ...) (cdr items))) ...
           (else other ...))))
      ((_ value clause ...) (record-case value clause ... (else (if #f #f))))))

  (r6rs:define-syntax rec
    (syntax-rules ()
      ((_ name value) (letrec ((name value)) name))))

  (r6rs:define-syntax datum
    (syntax-rules ()
      ((_ template) (syntax->datum #'template))))

  (r6rs:define-syntax with-implicit
    (syntax-rules ()
      ((_ (model name ...) body ...)
       (with-syntax ((name (datum->syntax #'model 'name)) ...) body ...))))

  (define (syntax->list items)
    (syntax-case items ()
      ((item ...) #'(item ...))))

  (define (syntax->vector items)
    (syntax-case items ()
      (#(item ...) (list->vector #'(item ...)))))

  (define (syntax-error form . words)
    (syntax-violation #f (if (null? words) "invalid syntax" (apply string-append words)) form))

  ;; A macro can always reach what its library or module defines.
  (r6rs:define-syntax indirect-export
    (syntax-rules ()
      ((_ name ...) (begin))))

  (r6rs:define-syntax implicit-exports
    (syntax-rules ()
      ((_ is-on) (begin))))

  ;; A program is run as if from its source.
  (r6rs:define-syntax eval-when
    (lambda (form)
      (syntax-case form ()
        ((_ situations body ...)
         (if (exists (lambda (it) (memq it '(eval load visit revisit))) (datum situations))
             #'(begin body ...)
             #'(begin))))))

  (r6rs:define-syntax meta-cond
    (syntax-rules ()
      ((_ (test form ...) ...)
       (let-syntax ((chosen (lambda (use) (cond (test #'(begin form ...)) ... ))))
         (chosen)))))

  (r6rs:define-syntax critical-section
    (syntax-rules ()
      ((_ body ...) (let () body ...))))

  (r6rs:define-syntax type-descriptor
    (syntax-rules ()
      ((_ name) (record-type-descriptor name))))

  ;; The older records. A field is a name, or a list that ends in one; those in the second list
  ;; have initial values.
  (r6rs:define-syntax define-record
    (lambda (form)
      (define (name-of field)
        (syntax-case field () ((word ... name) #'name) (name #'name)))
      (define (definition name clauses given computed)
        (define (slot field)
          #`(mutable #,field
                     #,(join-names name name "-" field)
                     #,(join-names name "set-" name "-" field "!")))
        (with-syntax (((given ...) (map name-of given)) (((field value) ...) computed))
          (with-syntax (((computed ...) (map name-of #'(field ...))))
            #`(define-record-type #,name
                #,@clauses
                (fields #,@(map slot #'(given ... computed ...)))
                #,@(if (null? clauses)
                       #'((protocol (lambda (new)
                                      (lambda (given ...)
                                        (let* ((computed value) ...)
                                          (new given ... computed ...))))))
                       '())))))
      (syntax-case form ()
        ((_ name base (field ...))
         (identifier? #'base)
         (definition #'name (list #'(parent base)) #'(field ...) '()))
        ((_ name (field ...)) (definition #'name '() #'(field ...) '()))
        ((_ name (field ...) computed) (definition #'name '() #'(field ...) #'computed)))))

  ;; A structure is a vector that starts with its name.
  (r6rs:define-syntax define-structure
    (lambda (form)
      (syntax-case form ()
        ((_ (name given ...)) #'(define-structure (name given ...) ()))
        ((_ (name given ...) ((computed value) ...))
         (let ((fields #'(given ... computed ...)))
           (define (accessors field index)
             #`(begin (define (#,(join-names #'name #'name "-" field) it) (vector-ref it #,index))
                      (define (#,(join-names #'name "set-" #'name "-" field "!") it new)
                        (vector-set! it #,index new))))
           #`(begin
               (define (#,(join-names #'name "make-" #'name) given ...)
                 (let* ((computed value) ...) (vector 'name #,@fields)))
               (define (#,(join-names #'name #'name "?") it)
                 (and (vector? it)
                      (= (vector-length it) #,(+ (length fields) 1))
                      (eq? (vector-ref it 0) 'name)))
               #,@(let number ((fields fields) (index 1))
                    (if (null? fields)
                        '()
                        (cons (accessors (car fields) index)
                              (number (cdr fields) (+ index 1))))))))))))
