;; Chez Scheme's arithmetic, which takes any number of operands where R6RS takes two.
(library (schemite internal chez numbers)
  (export = < > <= >= fx+ fx- fx* fx/ fx1+ fx1- fxabs fxquotient fxremainder fxmodulo fxsrl
          fxlogtest fxlogbit? logbit0 logbit1 isqrt expt-mod bignum? ratnum? nonnegative?
          nonpositive? flonum->fixnum sinh cosh tanh asinh acosh atanh fxnonnegative?
          fxnonpositive? flnonnegative? magnitude-squared conjugate)
  (import (except (rnrs) = < > <= >= fx+ fx- fx*)
          (prefix (only (rnrs) = < > <= >= fx+ fx- fx*) r6rs:)
          (only (rnrs r5rs) modulo quotient remainder))

  ;; The clause for two operands is small enough to be inlined.
  (define-syntax define-comparison
    (syntax-rules ()
      ((_ name compare)
       (define name
         (case-lambda
           ((a b) (compare a b))
           ((a) (compare a a) #t)
           ((a . more) (apply compare a more)))))))

  (define-comparison = r6rs:=)
  (define-comparison < r6rs:<)
  (define-comparison > r6rs:>)
  (define-comparison <= r6rs:<=)
  (define-comparison >= r6rs:>=)

  (define-syntax define-fold
    (syntax-rules ()
      ((_ name combine unit)
       (define name
         (case-lambda
           ((a b) (combine a b))
           (() unit)
           ((a) (combine unit a))
           ((a . more) (fold-left combine a more)))))))

  (define-fold fx+ r6rs:fx+ 0)
  (define-fold fx- r6rs:fx- 0)
  (define-fold fx* r6rs:fx* 1)

  (define (fxquotient a b) (fxior (quotient a b) 0))
  (define (fxremainder a b) (fxior (remainder a b) 0))
  (define (fxmodulo a b) (fxior (modulo a b) 0))
  (define (fx/ a b) (fxquotient a b))
  (define (fx1+ n) (r6rs:fx+ n 1))
  (define (fx1- n) (r6rs:fx- n 1))
  (define (fxabs n) (if (fxnegative? n) (r6rs:fx- n) n))

  (define (fxsrl n count)
    (if (fxzero? count) n (bitwise-arithmetic-shift-right (mod n (expt 2 (fixnum-width))) count)))

  (define (fxlogtest a b) (not (fxzero? (fxand a b))))
  (define (fxlogbit? index n) (bitwise-bit-set? n index))
  (define (logbit0 index n) (bitwise-copy-bit n index 0))
  (define (logbit1 index n) (bitwise-copy-bit n index 1))

  (define (isqrt n)
    (let-values (((root rest) (exact-integer-sqrt n))) root))

  (define (expt-mod base power modulus)
    (do ((power power (div power 2))
         (base (mod base modulus) (mod (* base base) modulus))
         (result (mod 1 modulus) (if (odd? power) (mod (* result base) modulus) result)))
        ((not (positive? power)) result)))

  (define (bignum? object) (and (integer? object) (exact? object) (not (fixnum? object))))
  (define (ratnum? object) (and (rational? object) (exact? object) (not (integer? object))))
  (define (nonnegative? x) (r6rs:>= x 0))
  (define (nonpositive? x) (r6rs:<= x 0))
  (define (flonum->fixnum x) (exact (fltruncate x)))

  (define (sinh z) (/ (- (exp z) (exp (- z))) 2))
  (define (cosh z) (/ (+ (exp z) (exp (- z))) 2))
  (define (tanh z) (- 1 (/ 2 (+ (exp (* 2 z)) 1))))

  (define (asinh z) (log (+ z (sqrt (+ (* z z) 1)))))
  (define (acosh z) (log (+ z (* (sqrt (+ z 1)) (sqrt (- z 1))))))
  (define (atanh z) (/ (- (log (+ 1 z)) (log (- 1 z))) 2))

  (define (fxnonnegative? n) (fx>=? n 0))
  (define (fxnonpositive? n) (fx<=? n 0))
  (define (flnonnegative? x) (fl>=? x 0.0))
  (define (conjugate z) (make-rectangular (real-part z) (- (imag-part z))))
  (define (magnitude-squared z) (real-part (* z (conjugate z)))))
