#!r6rs
;; A sieve of Eratosthenes in a bytevector.
(import (rnrs))

(define (count-primes limit)
  (let ((composite (make-bytevector (+ limit 1) 0)))
    (let loop ((n 2) (count 0))
      (cond ((> n limit) count)
            ((zero? (bytevector-u8-ref composite n))
             (do ((multiple (* n n) (+ multiple n))) ((> multiple limit))
               (bytevector-u8-set! composite multiple 1))
             (loop (+ n 1) (+ count 1)))
            (else (loop (+ n 1) count))))))

(display (do ((round 0 (+ round 1))
              (total 0 (+ total (count-primes (+ 1000000 round)))))
             ((= round 80) total)))
(newline)
