#!mit-gnu
;; What this prints is what MIT/GNU Scheme 12 prints.
(define (noted object) (display object) object)
(define total 0)
(define (add! n) (set! total (+ total n)) total)
(write-line (list (noted 1) (noted 2) (cons (noted 3) (noted 4))))
(write-line (let ((a (noted 1)) (b (noted 2))) (let* ((c (noted 3)) (d (noted 4))) (+ a b c d))))
(write-line (list total (add! 1) total))
(write-line '(1e-7 -6.103515625e-5 1e-20 .05 .012345678901234567))
(set! total)
(set! total 5)
(write-line total)
(write-line (list (without-interrupts (lambda () 1)) (exact-integer? (real-time-clock))
                  (> (get-universal-time) 3900000000)))
