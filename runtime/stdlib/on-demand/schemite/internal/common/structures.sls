;; Record types whose records equal? compares field by field.
(library (schemite internal common structures)
  (export compare-by-fields define-structural-type)
  (import (rnrs base)
          (only (scheme base) define-record-type)
          (only (schemite primitives) %compare-by-fields!))

  ;; It is a definition, so that more may follow it.
  (define-syntax compare-by-fields
    (syntax-rules ()
      ((_ type) (define ignored (%compare-by-fields! type)))))

  ;; The syntax is that of SRFI 9.
  (define-syntax define-structural-type
    (syntax-rules ()
      ((_ name . rest) (begin (define-record-type name . rest) (compare-by-fields name))))))
