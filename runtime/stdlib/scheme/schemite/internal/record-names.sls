#!r6rs
;; A record name is a macro that tells other macros about its type:
;;
;;   (name (record-query receiver argument ...)) => (receiver type descriptor layout argument ...)
;;
;; TYPE and DESCRIPTOR are expressions for the record-type and constructor descriptors. LAYOUT is
;; #f if an ancestor is not known until run time. Otherwise it is (count level ...), with the
;; number of all fields, and a level (protocol own-field-count base?) for the type and each
;; ancestor in turn, up to the first without a protocol.
(library (schemite internal record-names)
  (export define-record-name record-query record-type-descriptor record-constructor-descriptor)
  (import (rnrs base) (rnrs syntax-case))

  ;; This is expanded only if what it was handed to is not a record name.
  (define-syntax record-query
    (lambda (query)
      (syntax-case query ()
        ((_ receiver name . arguments) (syntax-violation #f "not a record name" #'name)))))

  (define-syntax define-record-name
    (syntax-rules ()
      ((_ name type descriptor layout)
       (define-syntax name
         (syntax-rules (record-query)
           ((_ (record-query receiver . arguments))
            (receiver type descriptor layout . arguments))
           (%alone type))))))

  (define-syntax take-type
    (syntax-rules ()
      ((_ type descriptor layout name) type)))

  (define-syntax take-descriptor
    (syntax-rules ()
      ((_ type descriptor layout name) descriptor)))

  (define-syntax record-type-descriptor
    (syntax-rules ()
      ((_ name) (name (record-query take-type name)))))

  (define-syntax record-constructor-descriptor
    (syntax-rules ()
      ((_ name) (name (record-query take-descriptor name))))))
