(library (srfi 160 u32)
  (export)
  (import (schemite internal numeric-vectors libraries))

  (define-vector-library u32))
