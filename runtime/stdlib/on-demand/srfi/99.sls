;; ERR5RS records, which are those of R6RS.
(library (srfi 99)
  (export make-rtd rtd-constructor rtd-accessor rtd-mutator record? record-rtd rtd-field-names
          rtd-all-field-names rtd-field-mutable? define-record-type
          (rename (record-type-descriptor? rtd?) (record-predicate rtd-predicate)
                  (record-type-name rtd-name) (record-type-parent rtd-parent)))
  (import (except (rnrs) define-record-type)
          (only (srfi 1) list-index)
          (schemite internal arguments)
          (only (schemite internal common control) join-names))

  (define* (make-rtd name fields (parent #f))
    (make-record-type-descriptor
     name parent #f #f #f
     (vector-map (lambda (field) (if (symbol? field) (list 'mutable field) field)) fields)))

  (define (rtd-field-names type) (record-type-field-names type))

  (define (all-names type)
    (if type
        (append (all-names (record-type-parent type)) (vector->list (rtd-field-names type)))
        '()))

  (define (rtd-all-field-names type) (list->vector (all-names type)))

  ;; Gives USE the nearest type that has the field NAME, and its index there.
  (define (with-field type name use)
    (cond ((not type) (assertion-violation #f "the record type has no such field" name))
          ((list-index (lambda (field) (eq? field name)) (vector->list (rtd-field-names type)))
           => (lambda (index) (use type index)))
          (else (with-field (record-type-parent type) name use))))

  (define (rtd-accessor type name) (with-field type name record-accessor))
  (define (rtd-mutator type name) (with-field type name record-mutator))
  (define (rtd-field-mutable? type name) (with-field type name record-field-mutable?))

  (define* (rtd-constructor type (names #f))
    (define (place name)
      (with-field type name
                  (lambda (owner index) (+ (length (all-names (record-type-parent owner))) index))))
    (let ((make (record-constructor (make-record-constructor-descriptor type #f #f))))
      (if names
          (let ((places (map place (vector->list names))) (size (length (all-names type))))
            (lambda arguments
              (let ((contents (make-vector size #f)))
                (for-each (lambda (place value) (vector-set! contents place value)) places
                          arguments)
                (apply make (vector->list contents)))))
          make)))

  (define-syntax define-record-type
    (lambda (form)
      (define (definitions name parent constructor predicate fields)
        (define (named word . default)
          (if (eq? (syntax->datum word) #t) (apply join-names name default) word))
        (define (define-as word value) (if (identifier? word) #`(define #,word #,value) #'(begin)))
        (define (in-full field)
          (syntax-case field ()
            ((it)
             #`(it #,(join-names name name "-" #'it) #,(join-names name name "-" #'it "-set!")))
            ((it get) #'(it get #f))
            ((it get set) field)
            (it #`(it #,(join-names name name "-" #'it) #f))))
        (with-syntax ((((field get set) ...) (map in-full fields)))
          #`(begin
              (define #,name
                (make-rtd '#,name
                          (vector #,@(map (lambda (field set)
                                            (if (identifier? set)
                                                #`'#,field
                                                #`'(immutable #,field)))
                                          #'(field ...)
                                          #'(set ...)))
                          #,parent))
              #,(syntax-case constructor ()
                  ((make given ...) #`(define make (rtd-constructor #,name '#(given ...))))
                  (make (define-as (named #'make "make-" name) #`(rtd-constructor #,name))))
              #,(define-as (named predicate name "?") #`(record-predicate #,name))
              (define get (rtd-accessor #,name 'field)) ...
              #,@(map (lambda (field set) (define-as set #`(rtd-mutator #,name '#,field)))
                      #'(field ...)
                      #'(set ...)))))
      (syntax-case form ()
        ((_ (name parent) constructor predicate field ...)
         (definitions #'name #'parent #'constructor #'predicate #'(field ...)))
        ((_ name . rest) #'(define-record-type (name #f) . rest))))))
