#!r6rs
;; Nested arrays: products of matrices of integers.
(import (rnrs))

(define size 120)

(define (tabulate entry)
  (let ((rows (make-vector size)))
    (do ((i 0 (+ i 1))) ((= i size) rows)
      (let ((row (make-vector size)))
        (vector-set! rows i row)
        (do ((j 0 (+ j 1))) ((= j size))
          (vector-set! row j (entry i j)))))))

(define (product a b)
  (tabulate
   (lambda (i j)
     (let ((row (vector-ref a i)))
       (do ((k 0 (+ k 1))
            (sum 0 (+ sum (* (vector-ref row k) (vector-ref (vector-ref b k) j)))))
           ((= k size) (mod sum 1009)))))))

(define base (tabulate (lambda (i j) (+ (* i 7) j))))

(display (do ((turn 0 (+ turn 1))
              (power base (product power base)))
             ((= turn 20) (vector-ref (vector-ref power 3) 5))))
(newline)
