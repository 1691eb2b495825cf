(library (raw-vector)
  (export last-square)
  (import (rnrs))

  (define (last-square count)
    (let ((squares (make-vector count 0.0)))
      (do ((index 0 (+ index 1))) ((= index count) (vector-ref squares (- count 1)))
        (let ((x (fixnum->flonum index)))
          (vector-set! squares index (* x x)))))))
