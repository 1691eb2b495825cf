(import (rnrs) (srfi 128) (check))

(define reals (make-comparator real? #t < number-hash))
(define unordered (make-comparator #t eq? #f #f))
(define default (make-default-comparator))
(define (relations comparator . objects)
  (map (lambda (related?) (apply related? comparator objects)) (list =? <? >? <=? >=?)))

(check (map (lambda (is?) (map is? (list reals (make-pair-comparator reals unordered))))
            (list comparator? comparator-ordered? comparator-hashable?))
       '((#t #t) (#t #f) (#t #f)))
(check (map (lambda (part) (part reals))
            (list comparator-type-test-predicate comparator-ordering-predicate
                  comparator-hash-function))
       (list real? < number-hash))
(check ((comparator-equality-predicate reals) 1 1.0) #t)
(check (list (comparator-test-type reals 'a) (comparator-check-type reals 1)) '(#f #t))
(check (relations reals 1 2 2) '(#f #f #f #t #f))
(check (relations (make-pair-comparator reals reals) '(1 . 3) '(1 . 2)) '(#f #f #t #f #t))
(check (relations (make-list-comparator reals list? null? car cdr) '(1 9) '(2)) '(#f #t #f #t #f))
(check (relations (make-vector-comparator reals vector? vector-length vector-ref) '#(1 9) '#(2))
       '(#f #f #t #f #t))
(check (map (lambda (make) (=? (make) (list 1) (list 1)))
            (list make-eq-comparator make-eqv-comparator make-equal-comparator))
       '(#f #f #t))
(check (<? default '() '(1) '(1 2) #f #t #\a "a" "b" 'a 1 1+i 2.5 '#(1) #vu8(0)) #t)
(check (list (comparator-if<=> "a" "b" 1 2 3) (comparator-if<=> reals 2 2.0 1 2 3)) '(1 2))

(check (list (default-hash '(1 #(1/2))) (comparator-hash reals 3) (char-ci-hash #\A)
             (boolean-hash #t))
       (list (default-hash '(1.0 #(0.5))) (number-hash 3.0) (char-hash #\a) (default-hash #t)))
(check (list (default-hash "a") (default-hash 'a) (string-ci-hash "A"))
       (list (string-hash "a") (symbol-hash 'a) (string-ci-hash "a")))
(check (< 0 (hash-salt) (hash-bound)) #t)

(define-record-type card (fields rank))
(comparator-register-default!
 (make-comparator card? #t (lambda (a b) (< (card-rank a) (card-rank b))) card-rank))
(check (relations default (make-card 1) (make-card 1)) '(#t #f #f #t #t))

(check-raises assertion-violation? (<? unordered 1 2))
(check-raises assertion-violation? (comparator-hash unordered 1))
(check-raises assertion-violation? (comparator-check-type reals 'a))

(check (map number-hash (list 0 -3 (expt 2 80) 1/2 1+2i))
       (map number-hash (list -0.0 -3.0+0.0i (expt 2.0 80) 0.5 1.0+2.0i)))
(check (<? default '((1) . #(1 2)) '((1) . #(1 3)) '((1) . #(0 0 0)) '((2))) #t)

(report)
