(library (srfi 160 f32)
  (export)
  (import (schemite internal numeric-vectors libraries))

  (define-vector-library f32))
