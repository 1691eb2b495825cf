#!r6rs
;; A stencil on vectors of flonums: heat spreads over a square plate from one hot edge.
(import (rnrs))

(define (make-plate size)
  (let ((plate (make-vector (* size size) 0.0)))
    (do ((x 0 (+ x 1))) ((= x size) plate)
      (vector-set! plate x 100.0))))

(define (relax! from to size)
  (do ((y 1 (+ y 1))) ((= y (- size 1)))
    (do ((x 1 (+ x 1))) ((= x (- size 1)))
      (let ((at (+ (* y size) x)))
        (vector-set! to at (* 0.25 (+ (vector-ref from (- at 1))
                                      (vector-ref from (+ at 1))
                                      (vector-ref from (- at size))
                                      (vector-ref from (+ at size)))))))))

(define (total plate)
  (do ((i 0 (+ i 1)) (sum 0 (+ sum (vector-ref plate i))))
      ((= i (vector-length plate)) sum)))

(define (heat size steps)
  (let loop ((step 0) (from (make-plate size)) (to (make-plate size)))
    (cond ((= step steps) (total from))
          (else (relax! from to size)
                (loop (+ step 1) to from)))))

(display (exact (round (heat 200 10000))))
(newline)
