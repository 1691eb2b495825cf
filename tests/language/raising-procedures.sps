#!r6rs
;; Code after a call that is sure to raise is dropped, and no other code is.
(import (rnrs) (prefix (only (scheme base) error) r7rs:))

(define (complain who . irritants)
  (display "complaint ")
  (apply assertion-violation who "bad argument" irritants))

(define (complain-twice who item)
  (if (pair? item) (complain who (car item)) (r7rs:error "not a pair" item)))

(define (object-mildly item . more)
  (display "objection ")
  (raise-continuable (cons item more)))

(define (complain-if-odd n . more)
  (when (odd? n) (apply complain 'odd n more))
  (display "even "))

(define (checked a b c d e)
  (define (refuse . irritants)
    (display "refusal ")
    (raise irritants))
  (unless (number? a) (complain 'checked a b c d e))
  (let-values (((x y) (if (number? b) (values a b) (complain-twice 'checked b))))
    (if (or (number? c) (refuse c d))
        (list x y (+ c (if (number? d) d (refuse d e))))
        'unreached)))

(define (goes-on item)
  (let ((answer (object-mildly item)))
    (complain-if-odd answer)
    (list item answer)))

(define (show job . arguments)
  (write (guard (raised ((non-continuable-violation? raised) 'non-continuable)
                        ((irritants-condition? raised) (condition-irritants raised))
                        (else raised))
           (apply job arguments)))
  (newline))

(define (answering answer job)
  (lambda arguments
    (with-exception-handler
     (lambda (raised) (if (pair? raised) answer (raise raised)))
     (lambda () (apply job arguments)))))

(show checked 1 2 3 4 5)
(show checked 'a 2 3 4 5)
(show checked 1 '(b) 3 4 5)
(show checked 1 'b 3 4 5)
(show checked 1 2 'c 4 5)
(show checked 1 2 3 'd 5)
(show (answering 0 checked) 1 2 'c 4 5)
(show (answering 2 goes-on) 'item)
(show (answering 3 goes-on) 'item)
