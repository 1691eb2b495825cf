(library (srfi 160 s32)
  (export)
  (import (schemite internal numeric-vectors libraries))

  (define-vector-library s32))
