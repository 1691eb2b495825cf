;; Tables with the default comparator take amortised constant time, whatever the keys: hardly any
;; two keys are compared.
(import (scheme base) (scheme write) (scheme complex) (srfi 125) (srfi 128))
(define-record-type point (make-point x) point? (x point-x))
(define (fill key)
  (define default (make-default-comparator))
  (define comparisons 0)
  (define (same? a b)
    (set! comparisons (+ comparisons 1))
    (=? default a b))
  (let ((table (make-hash-table (make-comparator #t same? #f default-hash))))
    (do ((i 0 (+ i 1))) ((= i 100) (list (hash-table-size table) (< comparisons 5)))
      (hash-table-set! table (key i) i))))
(write (map fill (list make-point
                       (lambda (i) (+ i (expt 2 80)))
                       (lambda (i) (make-rectangular 0 i)))))
(newline)
