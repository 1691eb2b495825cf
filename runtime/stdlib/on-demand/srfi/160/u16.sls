(library (srfi 160 u16)
  (export)
  (import (schemite internal numeric-vectors libraries))

  (define-vector-library u16))
