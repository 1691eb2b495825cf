;; Guile's procedural records.
(library (schemite internal guile records)
  (export make-record-type record-constructor record-accessor record-modifier record-type-fields
          record-type-name make-struct/no-tail struct-ref struct-set!
          (rename (record-type-descriptor? record-type?) (record-rtd record-type-descriptor)
                  (record-rtd struct-vtable) (record? struct?)))
  (import (except (rnrs) record-constructor record-accessor)
          (prefix (only (rnrs) record-constructor record-accessor) r6rs:)
          (only (schemite primitives) %compare-by-fields!)
          (only (srfi 1) list-index)
          (schemite internal arguments)
          (only (schemite internal common notation) set-record-writer!))

  (define* (make-record-type name fields (writer #f))
    (let ((type (make-record-type-descriptor
                 (if (string? name) (string->symbol name) name) #f #f #f #f
                 (list->vector (map (lambda (field) (if (pair? field) field (list 'mutable field)))
                                    fields)))))
      (%compare-by-fields! type)
      (when (procedure? writer) (set-record-writer! type writer))
      type))

  (define (record-type-fields type) (vector->list (record-type-field-names type)))

  (define (field-index type name)
    (or (list-index (lambda (field) (eq? field name)) (record-type-fields type))
        (assertion-violation #f "the record type has no such field" name)))

  ;; With NAMES it takes only those fields, and the others are #f.
  (define* (record-constructor type (names #f))
    (let ((make (r6rs:record-constructor (make-record-constructor-descriptor type #f #f))))
      (if names
          (lambda contents
            (let ((given (map cons names contents)))
              (apply make (map (lambda (field) (cond ((assq field given) => cdr) (else #f)))
                               (record-type-fields type)))))
          make)))

  (define (record-accessor type name) (r6rs:record-accessor type (field-index type name)))
  (define (record-modifier type name) (record-mutator type (field-index type name)))

  (define (make-struct/no-tail type . contents) (apply (record-constructor type) contents))
  (define (struct-ref record index) ((r6rs:record-accessor (record-rtd record) index) record))

  (define (struct-set! record index content)
    ((record-mutator (record-rtd record) index) record content)))
