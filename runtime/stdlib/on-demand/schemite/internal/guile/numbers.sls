;; Guile's other procedures on numbers.
(library (schemite internal guile numbers)
  (export most-positive-fixnum most-negative-fixnum inf nan log10 bit-extract random:uniform
          random:normal)
  (import (rnrs) (only (schemite internal common lists) random))

  (define most-positive-fixnum (greatest-fixnum))
  (define most-negative-fixnum (least-fixnum))
  (define (inf) +inf.0)
  (define (nan) +nan.0)
  (define (bit-extract n start end) (bitwise-bit-field n start end))

  ;; The quotient of two logarithms may miss a power of ten by a little.
  (define (log10 z)
    (let ((power (log (inexact z) 10)))
      (if (and (real? power) (finite? power) (= (expt 10. (round power)) z)) (round power) power)))

  (define (random:uniform . state) (random 1.0))

  ;; By the method of Box and Muller.
  (define (random:normal . state)
    (* (sqrt (* -2 (log (- 1 (random 1.0))))) (cos (* 2 (acos -1) (random 1.0))))))
