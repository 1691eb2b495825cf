#!r6rs
(library (scheme lazy)
  (export delay delay-force force make-promise promise?)
  (import (schemite internal promises)))
