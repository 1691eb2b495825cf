(library (srfi 160 c64)
  (export)
  (import (schemite internal numeric-vectors libraries))

  (define-vector-library c64))
