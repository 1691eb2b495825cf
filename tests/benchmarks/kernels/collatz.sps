#!r6rs
;; Loops on integers, across small procedures: the longest Collatz chain below a limit.
(import (rnrs))

(define (next n)
  (if (even? n) (div n 2) (+ (* 3 n) 1)))

(define (chain-length start)
  (let loop ((n start) (steps 1))
    (if (= n 1) steps (loop (next n) (+ steps 1)))))

(define (longest-chain limit)
  (let loop ((start 1) (best 1) (most 1))
    (if (>= start limit)
        (list best most)
        (let ((steps (chain-length start)))
          (if (> steps most)
              (loop (+ start 1) start steps)
              (loop (+ start 1) best most))))))

(display (longest-chain 1500000))
(newline)
