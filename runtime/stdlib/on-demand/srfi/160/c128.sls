(library (srfi 160 c128)
  (export)
  (import (schemite internal numeric-vectors libraries))

  (define-vector-library c128))
