;; Guile's additions to the records of SRFI 9.
(library (srfi srfi-9 gnu)
  (export define-immutable-record-type set-field set-fields
          (rename (set-record-writer! set-record-type-printer!)))
  (import (rnrs)
          (only (schemite internal common notation) record-items set-record-writer!)
          (schemite internal common structures))

  ;; A copy of RECORD in which GET finds VALUE. The field is the one whose change GET can see.
  (define (with-field record get value)
    (let ((make (record-constructor (make-record-constructor-descriptor (record-rtd record) #f #f)))
          (items (record-items record)))
      (let ((changed (get (apply make items))))
        (apply make (map (lambda (item) (if (eq? item changed) value (cdr item))) items)))))

  (define-syntax set-field
    (syntax-rules ()
      ((_ record (get) value) (with-field record get value))
      ((_ record (get more ...) value)
       (let ((outer record)) (with-field outer get (set-field (get outer) (more ...) value))))))

  (define-syntax set-fields
    (syntax-rules ()
      ((_ record) record)
      ((_ record (path value) more ...) (set-fields (set-field record path value) more ...))))

  (define-syntax define-functional-setter
    (syntax-rules ()
      ((_ get) (begin))
      ((_ get set) (define (set record value) (with-field record get value)))))

  (define-syntax define-immutable-record-type
    (syntax-rules ()
      ((_ name constructor predicate (field get set ...) ...)
       (begin (define-structural-type name constructor predicate (field get) ...)
              (define-functional-setter get set ...) ...)))))
