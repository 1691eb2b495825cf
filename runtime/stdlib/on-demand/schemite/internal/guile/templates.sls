;; What the expander calls for a template of Guile's.
(library (schemite internal guile templates)
  (export unwrapped)
  (import (rnrs))

  ;; FORM as pairs, with syntax objects only at the leaves.
  (define (unwrapped form)
    (syntax-case form ()
      ((first . rest) (cons (unwrapped #'first) (unwrapped #'rest)))
      (() '())
      (_ form))))
