#!r6rs
;; Loops over an array: the sieve of Eratosthenes.
(import (rnrs))

(define (count-primes limit)
  (let ((composite (make-vector (+ limit 1) #f)))
    (let next ((n 2) (count 0))
      (cond ((> n limit) count)
            ((vector-ref composite n) (next (+ n 1) count))
            (else
             (do ((multiple (* n n) (+ multiple n)))
                 ((> multiple limit))
               (vector-set! composite multiple #t))
             (next (+ n 1) (+ count 1)))))))

(display (do ((round 0 (+ round 1))
              (total 0 (+ total (count-primes 50000))))
             ((= round 200) total)))
(newline)
