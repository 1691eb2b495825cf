(library (inlining)
  (export area)
  (import (rnrs))

  (define (square x) (* x x))
  (define (area side) (* (square 3) (square side))))
