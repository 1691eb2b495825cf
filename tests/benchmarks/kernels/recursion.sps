#!r6rs
;; Branching recursion on integers: Fibonacci numbers, and the ways to split a number into parts.
(import (rnrs))

(define (fib n)
  (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2)))))

(define (partitions n largest)
  (cond ((= n 0) 1)
        ((or (< n 0) (= largest 0)) 0)
        (else (+ (partitions (- n largest) largest) (partitions n (- largest 1))))))

(display (list (fib 39) (partitions 75 75)))
(newline)
