;; The basic procedures on every kind of homogeneous numeric vector.
(library (srfi 160 base)
  (export)
  (import (schemite internal numeric-vectors libraries))

  (define-base-library u8 s8 u16 s16 u32 s32 u64 s64 f32 f64 c64 c128))
