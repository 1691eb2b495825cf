;; The transcendental functions of SRFI 144 that R6RS lacks.
(library (schemite internal flonums functions)
  (export flexp-1 fllog1+ flsinh flcosh fltanh flasinh flacosh flatanh flgamma flloggamma
          flfirst-bessel flsecond-bessel flerf flerfc)
  (import (rnrs))

  (define pi 3.141592653589793)

  ;; In these two the rounding of the intermediate value cancels out.
  (define (fllog1+ x)
    (let ((sum (fl+ 1.0 x)))
      (if (or (fl=? sum 1.0) (fl=? x +inf.0)) x (fl* (fllog sum) (fl/ x (fl- sum 1.0))))))

  (define (flexp-1 x)
    (let ((power (flexp x)))
      (cond ((fl=? power 1.0) x)
            ((fl<? (flabs x) 1.0) (fl/ (fl* (fl- power 1.0) x) (fllog power)))
            (else (fl- power 1.0)))))

  ;; Extends F, which is given only non-negative numbers, as an odd function.
  (define (odd f x) (if (flnegative? x) (fl- (f (fl- x))) (f x)))

  (define (flsinh x) (fl/ (fl- (flexp-1 x) (flexp-1 (fl- x))) 2.0))
  (define (flcosh x) (fl/ (fl+ (flexp x) (flexp (fl- x))) 2.0))
  (define (fltanh x) (odd (lambda (x) (if (fl>? x 20.0) 1.0 (fl/ (flsinh x) (flcosh x)))) x))
  (define (flatanh x) (fl/ (fl- (fllog1+ x) (fllog1+ (fl- x))) 2.0))
  (define (flacosh x) (fllog (fl+ x (fl* (flsqrt (fl- x 1.0)) (flsqrt (fl+ x 1.0))))))

  (define (flasinh x)
    (odd (lambda (x)
           (if (fl>? x 1e8)
               (fl+ (fllog x) (fllog 2.0))
               (fllog1+ (fl+ x (fl/ (fl* x x) (fl+ 1.0 (flsqrt (fl+ 1.0 (fl* x x)))))))))
         x))

  ;; Stirling's series, after the argument has been raised to where that is accurate.
  (define (positive-log-gamma x)
    (if (< x 15)
        (- (positive-log-gamma (+ x 1)) (fllog x))
        (+ (* (- x 0.5) (fllog x))
           (- x)
           (/ (fllog (* 2 pi)) 2)
           (/ (fold-right (lambda (term rest) (+ term (/ rest (* x x))))
                          0
                          '(1/12 -1/360 1/1260 -1/1680 1/1188))
              x))))

  (define (flloggamma x)
    (cond ((or (flinfinite? x) (and (flinteger? x) (<= x 0))) (values +inf.0 1.0))
          ((memv x '(1.0 2.0)) (values 0.0 1.0))
          ((negative? x)
           (let ((sine (flsin (* pi x))))
             (values (- (fllog (/ pi (abs sine))) (positive-log-gamma (- 1 x)))
                     (if (negative? sine) -1.0 1.0))))
          (else (values (positive-log-gamma x) 1.0))))

  (define (flgamma x)
    (cond ((flzero? x) (fl/ x))
          ((and (negative? x) (fl=? x (flfloor x))) +nan.0)
          ((and (flinteger? x) (< x 172))
           (do ((n 1 (+ n 1)) (product 1 (* product n))) ((= n x) (inexact product))))
          (else (let-values (((size sign) (flloggamma x))) (* sign (flexp size))))))

  ;; Simpson's rule.
  (define (integral f end steps)
    (do ((step 1 (+ step 1))
         (sum (+ (f 0.0) (f end)) (+ sum (* (if (odd? step) 4 2) (f (/ (* end step) steps))))))
        ((= step steps) (/ (* sum end) (* 3 steps)))))

  ;; Each is Bessel's integral, with steps enough for the oscillations of its integrand.
  (define (oscillation wave order x)
    (integral (lambda (t) (wave (- (* x (flsin t)) (* order t))))
              pi
              (* 2 (+ 4000 (* 20 (exact (ceiling (+ (abs x) (abs order)))))))))

  (define (flfirst-bessel order x)
    (if (flfinite? x) (/ (oscillation flcos order x) pi) (fl/ x)))

  (define (flsecond-bessel order x)
    (define (decay t)
      (let ((damping (* x (flsinh t))))
        (+ (flexp (- (* order t) damping))
           (* (expt -1 order) (flexp (- (* (- order) t) damping))))))
    (cond ((flzero? x) -inf.0)
          ((flnegative? x) +nan.0)
          ((not (flfinite? x)) (fl/ x))
          (else (/ (- (oscillation flsin order x)
                      (integral decay (flasinh (/ (+ 50 (* 20 (abs order))) x)) 8000))
                   pi))))

  ;; A series of positive terms near zero, and a continued fraction further out.
  (define (flerf x)
    (odd (lambda (x)
           (if (fl<? x 2.0)
               (do ((n 3 (+ n 2)) (term x (/ (* term 2 x x) n)) (sum 0.0 (+ sum term)))
                   ((> n 100) (/ (* 2 sum (flexp (- (* x x)))) (flsqrt pi))))
               (fl- 1.0 (flerfc x))))
         x))

  (define (flerfc x)
    (if (fl<? x 2.0)
        (fl- 1.0 (flerf x))
        (do ((n 200 (- n 1)) (rest x (+ x (/ (/ n 2) rest))))
            ((zero? n) (/ (flexp (- (* x x))) (* rest (flsqrt pi))))))))
