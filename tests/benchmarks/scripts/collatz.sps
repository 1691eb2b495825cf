#!r6rs
;; Loops on integers: the longest Collatz chain.
(import (rnrs))

(define (steps start)
  (let next ((n start) (count 0))
    (cond ((= n 1) count)
          ((even? n) (next (div n 2) (+ count 1)))
          (else (next (+ (* 3 n) 1) (+ count 1))))))

(define (longest limit)
  (do ((n 1 (+ n 1))
       (best 0 (max best (steps n))))
      ((> n limit) best)))

(display (longest 200000))
(newline)
