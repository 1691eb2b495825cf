(library (srfi 160 u64)
  (export)
  (import (schemite internal numeric-vectors libraries))

  (define-vector-library u64))
