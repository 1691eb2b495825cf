;; Homogeneous numeric vectors.
(library (srfi 4)
  (export)
  (import (schemite internal numeric-vectors libraries))

  (pass-on-base u8) (pass-on-base u16) (pass-on-base u32) (pass-on-base u64) (pass-on-base f32)
  (pass-on-base s8) (pass-on-base s16) (pass-on-base s32) (pass-on-base s64) (pass-on-base f64))
