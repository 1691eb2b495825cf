(library (srfi 160 u8)
  (export)
  (import (schemite internal numeric-vectors libraries))

  (define-vector-library u8))
