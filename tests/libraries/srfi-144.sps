(import (rnrs) (check) (srfi 144))

(define (check-all-close actual expected)
  (for-each (lambda (actual expected) (check-close actual expected)) actual expected))

(define pi (acos -1))
(define phi (/ (+ 1 (sqrt 5)) 2))
(check-all-close (list fl-e fl-1/e fl-e-2 fl-e-pi/4 fl-log2-e fl-log10-e fl-log-2 fl-1/log-2
                       fl-log-3
                       fl-log-pi fl-log-10 fl-1/log-10 fl-phi fl-log-phi fl-1/log-phi fl-e-euler)
                 (list (exp 1) (exp -1) (exp 2) (exp (/ pi 4)) (/ (log 2)) (/ (log 10)) (log 2)
                       (/ (log 2))
                       (log 3) (log pi) (log 10) (/ (log 10)) phi (log phi) (/ (log phi))
                       (exp fl-euler)))
(check-all-close (list fl-pi fl-1/pi fl-2pi fl-pi/2 fl-pi/4 fl-pi-squared fl-degree fl-2/pi
                       fl-2/sqrt-pi
                       fl-sin-1 fl-cos-1 fl-gamma-1/2 fl-gamma-1/3 fl-gamma-2/3)
                 (list pi (/ pi) (* 2 pi) (/ pi 2) (/ pi 4) (* pi pi) (/ pi 180) (/ 2 pi)
                       (/ 2 (sqrt pi))
                       (sin 1) (cos 1) (flgamma 0.5) (flgamma (flonum 1/3)) (flgamma (flonum 2/3))))
(check-all-close (map expt
                      (list fl-sqrt-2 fl-sqrt-3 fl-sqrt-5 fl-sqrt-10 fl-1/sqrt-2 fl-cbrt-2 fl-cbrt-3
                            fl-4thrt-2)
                      '(2 2 2 2 -2 3 3 4))
                 '(2 3 5 10 2 2 3 2))
(check (list (fladjacent fl-greatest +inf.0) (fladjacent fl-least 0.0) (- (fladjacent 1.0 2.0) 1)
             fl-fast-fl+*)
       (list +inf.0 0.0 fl-epsilon #f))
(check (map flinteger-exponent '(0.0 +nan.0 0.3 8.0))
       (list fl-integer-exponent-zero fl-integer-exponent-nan -2 3))
(check (list (flcopysign 1.0 -0.0) (make-flonum 1.5 2) (flexponent 5.0) (flsign-bit -0.0)
             (flsgn -3.0)
             (flunordered? 1.0 +nan.0) (flnormalized? fl-least) (fldenormalized? fl-least) (flmax)
             (flmin 1.0 2.0))
       '(-1.0 6.0 2.0 1 -1.0 #t #f #t -inf.0 1.0))
(check (list (fl+* 0.1 10.0 -1.0) (flabsdiff 1.0 3.0) (flposdiff 1.0 3.0) (flexp2 3.0)
             (flsquare 3.0) (flcbrt -27.0)
             (flhypot 3.0 4.0) (fllog2 8.0) (fllog10 1e3) ((make-fllog-base 3.0) 9.0)
             (flquotient -7.0 2.0)
             (flremainder -7.0 2.0) (flgamma 5.0) (flexp-1 1e-20) (fllog1+ 1e-20))
       '(5.551115123125783e-17 2.0 0.0 8.0 9.0 -3.0 5.0 3.0 3.0 2.0 -3.0 -1.0 24.0 1e-20 1e-20))
(check-values (flinteger-fraction -2.5) -2.0 -0.5)
(check-values (flnormalized-fraction-exponent 8.0) 0.5 4)
(check-values (flremquo 7.0 2.0) -1.0 4)
(check-values (flloggamma 1.0) 0.0 1.0)
(check-all-close (list (flasinh (flsinh -0.5)) (flacosh (flcosh 2.0)) (flatanh (fltanh 0.5))
                       (flgamma -0.5)
                       (flerf 1.0) (* 1e5 (flerfc 3.0)) (flfirst-bessel 1 2.0)
                       (flsecond-bessel 1 2.0))
                 '(-0.5 2 0.5 -3.544907701811032 0.8427007929497149 2.209049699858544
                   0.5767248077568734
                   -0.10703243154093754))
(report)
