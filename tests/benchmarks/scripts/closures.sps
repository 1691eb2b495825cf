#!r6rs
;; Closures that are made, composed and called.
(import (rnrs))

(define (make-counter step)
  (let ((count 0))
    (lambda () (set! count (+ count step)) count)))

(define (adder n) (lambda (x) (+ x n)))
(define (compose f g) (lambda (x) (f (g x))))

(define (tally n)
  (let ((next (make-counter n))
        (shift (compose (adder 1) (adder n))))
    (do ((turn 0 (+ turn 1))
         (sum 0 (+ sum (shift (next)))))
        ((= turn 10) sum))))

(display (do ((n 0 (+ n 1))
              (total 0 (+ total (tally n))))
             ((= n 300000) total)))
(newline)
