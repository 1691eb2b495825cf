;; What Racket binds, and is too large to expand for every program.
(library (schemite internal racket reserve)
  (export (import (schemite internal racket regexps) (schemite internal racket streams)))
  (import))
