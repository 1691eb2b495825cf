(library (srfi 160 s16)
  (export)
  (import (schemite internal numeric-vectors libraries))

  (define-vector-library s16))
