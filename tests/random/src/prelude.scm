#!r6rs
(import (rnrs) (rnrs mutable-pairs) (only (rnrs r5rs) quotient remainder modulo))

(define-record-type point (fields (mutable x) (mutable y) tag))
(define-record-type spot (parent point) (fields label))

(define the-vector (make-vector 3))
(define the-flonums (make-vector 3))
(define the-bytes (make-bytevector 16))
(define the-pair (cons 0 0))
(define the-point (make-spot 0 0.0 1 'a))

;; Gives X, in a way that no optimiser sees through.
(define hiding-place (vector #f))
(define (hide x)
  (vector-set! hiding-place 0 x)
  (vector-ref hiding-place (- (vector-length hiding-place) 1)))

;; These keep values small, and away from what the standard leaves open.
(define (clip n) (if (or (flonum? n) (< (abs n) (expt 2 200))) n (mod n (- (expt 2 89) 1))))
(define (nonzero n) (if (eqv? n 0) 1 n))
(define (finite x) (if (flfinite? x) x 0.5))
(define (bounded x) (if (< (abs x) 1e19) x 2.5))
(define (trim items) (if (> (length items) 7) (trim (cddr items)) items))
(define (shorten text) (if (> (string-length text) 20) (substring text 5 15) text))

;; Chez rounds a small negative flonum to 0.0, and IEEE 754 to -0.0.
(define (unsigned-zero x) (if (flzero? x) 0.0 x))

(define (flonum-bits x)
  (let ((bytes (make-bytevector 8)))
    (bytevector-ieee-double-native-set! bytes 0 x)
    (bytevector-u64-native-ref bytes 0)))

;; X as a datum that every implementation displays alike.
(define (plain x)
  (cond ((flonum? x) (if (flnan? x) 'nan (list 'flonum (flonum-bits x))))
        ((char? x) (list 'char (char->integer x)))
        ((string? x) (cons 'string (map char->integer (string->list x))))
        ((symbol? x) (list 'symbol (plain (symbol->string x))))
        ((pair? x) (cons (plain (car x)) (plain (cdr x))))
        ((vector? x) (vector-map plain x))
        ((bytevector? x) (cons 'bytes (bytevector->u8-list x)))
        ((point? x) (list (spot? x) (point-x x) (plain (point-y x)) (point-tag x)))
        ((procedure? x) 'procedure)
        ((condition? x) (if (violation? x) 'violation 'error))
        (else x)))

(define (note x)
  (display " ")
  (display (plain x)))

(define (run seed . parts)
  (vector-fill! the-vector 9)
  (vector-fill! the-flonums 1.5)
  (bytevector-fill! the-bytes 1)
  (set-car! the-pair 2)
  (set-cdr! the-pair 3)
  (point-x-set! the-point 4)
  (point-y-set! the-point 5.0)
  (display seed)
  (for-each (lambda (part) (note (guard (raised (#t (display " raised") raised)) (part)))) parts)
  (newline))
