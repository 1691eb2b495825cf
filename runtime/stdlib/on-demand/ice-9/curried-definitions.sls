;; A definition may be curried anyway.
(library (ice-9 curried-definitions)
  (export define define* define-public)
  (import (only (guile) define define* define-public)))
