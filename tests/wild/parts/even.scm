(define-module (parts even)
  #:use-module (parts odd)
  #:export (is-even? odd-one))

(define (is-even? n) (or (zero? n) (is-odd? (- n 1))))
(define odd-one is-odd?)
(defmacro-public twice! (form) `(* 2 ,form))
