#!r6rs
;; A call that the compiler works out must answer as the procedure does.
(import (rnrs) (rnrs r5rs) (check))

(define hiding-place (vector #f))
(define (hidden x) (vector-set! hiding-place 0 x) (vector-ref hiding-place 0))

;; Each CALL is written so that it can be folded. One that would raise is left out, since it is not.
(define-syntax check-folded
  (syntax-rules ()
    ((_ (f argument ...) ...)
     (check (list (f argument ...) ...) (list ((hidden f) argument ...) ...)))))

(define-syntax check-each
  (syntax-rules ()
    ((_ (f ...) arguments ...)
     (let-syntax ((check-one (syntax-rules () ((_ g) (check-folded (g . arguments) ...)))))
       (check-one f) ...))))

(check-each (+ - * / max min = < > <= >= eqv? equal?)
            (7 2) (-6 3) (0 5) (2 2.0) (0 -0.0) (0 +inf.0) (0.0 -0.0) (1.5 -2.0) (+nan.0 1)
            (+nan.0 +nan.0) (9007199254740993 9007199254740992.0) (1152921504606846975 2)
            (-1152921504606846976 -1) (1e-300 1e300))
(check-each (+ - * max eqv?) (5 0) (-0.0 0) (+inf.0 0))
(check-each (fx+ fx- fx* fxand fxior fxxor fxmax fxmin fx=? fx<? fx>=?) (7 2) (-6 3) (4 4))
(check-each (quotient remainder modulo div mod fxdiv fxmod) (7 2) (-7 2) (7 -2) (-7 -2) (0 5) (6 3))
(check-each (expt) (2 32) (2 60) (2 64) (-2 3) (0 0) (2 -1) (2.0 3) (1 100000000000))
(check-each (bitwise-arithmetic-shift bitwise-arithmetic-shift-left bitwise-arithmetic-shift-right)
            (1 32) (-5 1) (1 60) (-1 60) (3 62) (-7 100) (5 0))
(check-each (bitwise-arithmetic-shift fxarithmetic-shift) (-5 -1) (5 2))
(check-each (fxarithmetic-shift-left fxarithmetic-shift-right) (1 32) (-5 1) (-1 60))
(check-raises implementation-restriction-violation? (fxarithmetic-shift-left 1 60))
(check-raises assertion-violation? (fxarithmetic-shift-right 1 61))
(check-folded (fixnum-width) (least-fixnum) (greatest-fixnum) (char->integer #\x10FFFF))
(check-each (fl+ fl- fl* fl/ fl=? fl<? fl>=?) (1.5 -2.0) (0.0 -0.0) (+nan.0 1.0) (1.0 0.0))
(check-each (char=? char<? char>=?) (#\a #\b) (#\b #\b) (#\x10FFFF #\a))
(check-each (- zero? positive? negative?) (0) (3) (-0.0) (0.0) (+nan.0) (-1152921504606846976))
(check-each (not null? pair? number? real? flonum? fixnum? boolean? char? symbol? procedure?)
            (#f) (#t) ('()) (1) (1.0) (#\a))

;; Every NaN is eqv? to every other, whatever its bits.
(let ((nan (hidden (/ (hidden 0.0) 0.0))) (negated (hidden (- (hidden +nan.0)))))
  (check (list (eqv? nan +nan.0) (eqv? negated +nan.0) (equal? +nan.0 negated)) '(#t #t #t))
  (check (length (memv +nan.0 (list 1 negated))) 1)
  (check (case negated ((+nan.0) 'nan) (else 'other)) 'nan))

(report)
