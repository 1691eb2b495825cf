#!r6rs
;; Products of matrices, which are vectors of rows.
(import (rnrs))

(define (make-matrix size)
  (let ((rows (make-vector size)))
    (do ((i 0 (+ i 1))) ((= i size) rows)
      (vector-set! rows i (make-vector size 0.0)))))

(define (entry matrix i j) (vector-ref (vector-ref matrix i) j))
(define (entry-set! matrix i j x) (vector-set! (vector-ref matrix i) j x))

(define (hilbert size)
  (let ((matrix (make-matrix size)))
    (do ((i 0 (+ i 1))) ((= i size) matrix)
      (do ((j 0 (+ j 1))) ((= j size))
        (entry-set! matrix i j (/ 1.0 (+ i j 1)))))))

(define (multiply a b)
  (let* ((size (vector-length a))
         (product (make-matrix size)))
    (do ((i 0 (+ i 1))) ((= i size) product)
      (do ((j 0 (+ j 1))) ((= j size))
        (do ((k 0 (+ k 1))
             (sum 0.0 (+ sum (* (entry a i k) (entry b k j)))))
            ((= k size) (entry-set! product i j sum)))))))

(define (power matrix exponent)
  (if (= exponent 1) matrix (multiply matrix (power matrix (- exponent 1)))))

(display (exact (round (entry (power (hilbert 200) 30) 0 0))))
(newline)
