(library (srfi 160 s64)
  (export)
  (import (schemite internal numeric-vectors libraries))

  (define-vector-library s64))
