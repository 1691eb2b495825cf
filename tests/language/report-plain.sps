#!r6rs
(import (rnrs))

(define (fill! items index depth)
  (if (= depth 0)
      (vector-set! items index 1)
      (fill! items index (- depth 1)))
  (vector-set! items 0 depth))

(define (fill-all! items)
  (do ((index 0 (+ index 1))) ((= index 5))
    (fill! items index 2)))

(display "filling\n")
(fill-all! (make-vector 3 0))
(newline)
