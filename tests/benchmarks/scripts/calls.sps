#!r6rs
;; Branching recursion on integers.
(import (rnrs))

(define (fib n)
  (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2)))))

(define (tak x y z)
  (if (< y x)
      (tak (tak (- x 1) y z) (tak (- y 1) z x) (tak (- z 1) x y))
      z))

(display (+ (fib 33) (tak 27 18 9)))
(newline)
