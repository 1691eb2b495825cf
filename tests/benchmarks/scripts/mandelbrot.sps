#!r6rs
;; Loops on floats: the points of a grid that stay in the Mandelbrot set.
(import (rnrs))

(define (stays? cx cy)
  (let next ((x 0.0) (y 0.0) (turn 0))
    (let ((xx (* x x)) (yy (* y y)))
      (cond ((> (+ xx yy) 4.0) #f)
            ((= turn 100) #t)
            (else (next (+ (- xx yy) cx) (+ (* 2.0 x y) cy) (+ turn 1)))))))

(define (count size)
  (do ((row 0 (+ row 1))
       (total 0 (do ((column 0 (+ column 1))
                     (total total (if (stays? (- (/ (* 3.0 column) size) 2.0)
                                              (- (/ (* 2.0 row) size) 1.0))
                                      (+ total 1)
                                      total)))
                    ((= column size) total))))
      ((= row size) total)))

(display (count 700))
(newline)
