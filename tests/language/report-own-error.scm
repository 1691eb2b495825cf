;; A call that is sure to raise still leaves its caller in the backtrace.
(import (scheme base))

(define (fail . irritants)
  (for-each (lambda (irritant) (write-string (number->string irritant))) irritants)
  (newline)
  (apply error "cannot halve" irritants))

(define (halve n)
  (unless (even? n)
    (fail n))
  (quotient n 2))

(vector-length (vector-map halve (vector 2 3)))
