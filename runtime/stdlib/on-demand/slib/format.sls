;; SLIB's format, as Snow packages it.
(library (slib format)
  (export format)
  (import (rnrs base) (scheme write) (schemite internal common format))

  (define (format . arguments) (apply (make-format display write) arguments)))
