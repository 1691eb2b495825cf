;; Keys that differ little have different hashes, and equal keys the same, however large they are.
(import (rnrs) (rnrs mutable-pairs) (only (schemite) collect) (only (srfi 1) iota)
        (only (srfi 69) hash-by-identity) (only (srfi 113) set set-comparator) (srfi 128) (check))

(define-record-type cell (fields (mutable content)))

(define (nested depth object)
  (if (zero? depth) object (nested (- depth 1) (list object))))

(define (all-differ? hash key)
  (let ((hashes (make-eqv-hashtable)))
    (for-each (lambda (i) (hashtable-set! hashes (hash (key i)) #t)) (iota 8))
    (= (hashtable-size hashes) 8)))

(define small-keys
  (list (lambda (i) (make-cell 0))
        (lambda (i) (list (make-cell 0)))
        (lambda (i) (lambda () i))
        (lambda (i) (make-eq-hashtable))
        (lambda (i) (+ i (expt 2 80)))
        (lambda (i) (+ 1 (/ i (expt 3 50))))
        (lambda (i) (make-rectangular 0 i))
        (lambda (i) (list i (- 8 i)))
        (lambda (i) (nested 60 i))))

(define long-keys
  (list (lambda (i) (append (vector->list (make-vector 2000 0)) (list i)))
        (lambda (i) (let ((key (make-vector 2000 0))) (vector-set! key 1999 i) key))))

(define (colliding hash keys) (remp (lambda (key) (all-differ? hash key)) keys))

(check (colliding equal-hash (append small-keys long-keys)) '())
(check (colliding default-hash small-keys) '())
(check (all-differ? (comparator-hash-function set-comparator)
                    (lambda (i) (set (make-default-comparator) i (- 20 i))))
       #t)

;; The same tree with and without sharing, one that has 2^200 leaves, and two turns of one cycle.
(define (doubled depth join)
  (if (zero? depth) "leaf" (let ((half (doubled (- depth 1) join))) (join half half))))
(define (copied tree) (if (pair? tree) (cons (copied (car tree)) (copied (cdr tree))) tree))
(define (ring . items)
  (set-cdr! (list-tail items (- (length items) 1)) items)
  items)

(check (equal-hash (doubled 10 cons)) (equal-hash (copied (doubled 10 cons))))
(check (equal-hash (doubled 200 vector)) (equal-hash (doubled 200 vector)))
(check (equal-hash (nested 3 (ring 1 2))) (equal-hash (nested 3 (cons 1 (ring 2 1 2 1)))))

;; A hash survives a change to its object, and a move.
(let* ((cell (make-cell 0)) (hashes (list (equal-hash (list cell)) (hash-by-identity cell))))
  (cell-content-set! cell 1)
  (collect)
  (check (list (equal-hash (list cell)) (hash-by-identity cell)) hashes))

(report)
