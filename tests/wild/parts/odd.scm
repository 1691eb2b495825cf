;; It imports the module that imports it.
(define-module (parts odd)
  #:use-module (parts even)
  #:export (is-odd?))

(define (is-odd? n) (and (positive? n) (is-even? (- n 1))))
