;; Racket's structures, which are records. Those that are not transparent hide their fields.
(library (schemite internal racket structs)
  (export struct define-struct struct-copy transparent?)
  (import (rnrs)
          (only (schemite) make-weak-eq-hashtable)
          (only (schemite syntax) export)
          (only (schemite primitives) %compare-by-fields!)
          (only (schemite internal common control) join-names)
          (only (schemite internal common match compiler) word?)
          (only (schemite internal common notation) record-items))

  (define transparent-types (make-weak-eq-hashtable))

  (define (transparent? object)
    (and (record? object) (hashtable-contains? transparent-types (record-rtd object))))

  (define (make-transparent! type)
    (hashtable-set! transparent-types type #t)
    (%compare-by-fields! type))

  ;; The descriptor of the type NAME is struct:NAME, and the macro export:NAME exports its names.
  (define-syntax define-type
    (lambda (form)
      (define (has? words . wanted) (exists (lambda (word) (apply word? word wanted)) words))
      (syntax-case form ()
        ((_ name make base (field ...) option ...)
         (let ((type (join-names #'name "struct:" #'name))
               (fields (map (lambda (it)
                              (syntax-case it () ((part ...) #'(part ...)) (_ (list it))))
                            #'(field ...))))
           (define (definitions fields index)
             (if (null? fields)
                 '()
                 (let ((field (caar fields)))
                   #`((define #,(join-names #'name #'name "-" field)
                        (record-accessor #,type #,index))
                      #,(if (has? (append (car fields) #'(option ...)) '#:mutable)
                            #`(define #,(join-names #'name "set-" #'name "-" field "!")
                                (record-mutator #,type #,index))
                            #'(begin))
                      #,@(definitions (cdr fields) (+ index 1))))))
           #`(begin
               (define #,type
                 (make-record-type-descriptor
                  'name #,(and (identifier? #'base) (join-names #'base "struct:" #'base)) #f #f #f
                  '#,(list->vector (map (lambda (field) #`(mutable #,(car field))) fields))))
               (define make (record-constructor (make-record-constructor-descriptor #,type #f #f)))
               (define #,(join-names #'name #'name "?") (record-predicate #,type))
               #,@(definitions fields 0)
               (define-syntax #,(join-names #'name "export:" #'name)
                 (syntax-rules ()
                   ((_) (export #,type make #,(join-names #'name #'name "?")
                                #,@(map (lambda (it) (join-names #'name #'name "-" (car it))) fields)
                                #,@(map (lambda (it) (join-names #'name "set-" #'name "-" (car it) "!"))
                                        fields)))))
               (define ignored
                 (when #,(has? #'(option ...) '#:transparent '#:prefab)
                   (make-transparent! #,type)))))))))

  (define-syntax struct
    (syntax-rules ()
      ((_ name (field ...) option ...) (define-type name name #f (field ...) option ...))
      ((_ name base fields option ...) (define-type name name base fields option ...))))

  (define (changed-copy record changes)
    (apply (record-constructor (make-record-constructor-descriptor (record-rtd record) #f #f))
           (map (lambda (item) (cdr (or (assq (car item) changes) item))) (record-items record))))

  (define-syntax struct-copy
    (syntax-rules ()
      ((_ name record (field value) ...) (changed-copy record (list (cons 'field value) ...)))))

  (define-syntax define-struct
    (lambda (form)
      (syntax-case form ()
        ((_ (name base) . rest)
         #`(define-type name #,(join-names #'name "make-" #'name) base . rest))
        ((_ name . rest) #'(define-struct (name #f) . rest))))))
