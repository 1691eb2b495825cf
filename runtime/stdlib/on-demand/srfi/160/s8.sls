(library (srfi 160 s8)
  (export)
  (import (schemite internal numeric-vectors libraries))

  (define-vector-library s8))
