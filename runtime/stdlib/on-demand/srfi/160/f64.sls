(library (srfi 160 f64)
  (export)
  (import (schemite internal numeric-vectors libraries))

  (define-vector-library f64))
