(library (arithmetic)
  (export average)
  (import (rnrs))

  (define (average a b) (/ (+ a b) 2)))
