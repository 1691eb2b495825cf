#!r6rs
;; Fields of records: particles that bounce in a box.
(import (rnrs))

(define-record-type particle
  (fields (mutable x) (mutable y) (mutable dx) (mutable dy) (mutable bounces)))

(define (move! p)
  (particle-dy-set! p (- (particle-dy p) 0.125))
  (particle-x-set! p (+ (particle-x p) (particle-dx p)))
  (particle-y-set! p (+ (particle-y p) (particle-dy p)))
  (when (or (< (particle-x p) 0.0) (> (particle-x p) 100.0))
    (particle-dx-set! p (- (particle-dx p))))
  (when (< (particle-y p) 0.0)
    (particle-y-set! p 0.0)
    (particle-dy-set! p 3.0)
    (particle-bounces-set! p (+ (particle-bounces p) 1))))

(define particles
  (do ((n 1 (+ n 1))
       (all '() (cons (make-particle 50.0 (* n 0.25) (* n 0.0625) 0.0 0) all)))
      ((> n 200) all)))

(do ((frame 0 (+ frame 1))) ((= frame 20000))
  (for-each move! particles))

(display (fold-left + 0 (map particle-bounces particles)))
(newline)
