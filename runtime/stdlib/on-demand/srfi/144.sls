;; Flonums.
(library (srfi 144)
  (export fl-e fl-1/e fl-e-2 fl-e-pi/4 fl-log2-e fl-log10-e fl-log-2 fl-1/log-2 fl-log-3 fl-log-pi
          fl-log-10 fl-1/log-10 fl-pi fl-1/pi fl-2pi fl-pi/2 fl-pi/4 fl-pi-squared fl-degree fl-2/pi
          fl-2/sqrt-pi fl-sqrt-2 fl-sqrt-3 fl-sqrt-5 fl-sqrt-10 fl-1/sqrt-2 fl-cbrt-2 fl-cbrt-3
          fl-4thrt-2 fl-phi fl-log-phi fl-1/log-phi fl-euler fl-e-euler fl-sin-1 fl-cos-1
          fl-gamma-1/2 fl-gamma-1/3 fl-gamma-2/3 fl-greatest fl-least fl-epsilon fl-fast-fl+*
          fl-integer-exponent-zero fl-integer-exponent-nan
          flonum fladjacent flcopysign make-flonum flinteger-fraction flexponent flinteger-exponent
          flnormalized-fraction-exponent flsign-bit flonum? fl=? fl<? fl>? fl<=? fl>=? flunordered?
          flinteger? flzero? flpositive? flnegative? flodd? fleven? flfinite? flinfinite? flnan?
          flnormalized? fldenormalized? flmax flmin fl+ fl* fl+* fl- fl/ flabs flabsdiff flposdiff
          flsgn flnumerator fldenominator flfloor flceiling flround fltruncate flexp flexp2 flexp-1
          flsquare flsqrt flcbrt flhypot flexpt fllog fllog1+ fllog2 fllog10 make-fllog-base flsin
          flcos fltan flasin flacos flatan flsinh flcosh fltanh flasinh flacosh flatanh flquotient
          flremainder flremquo flgamma flloggamma flfirst-bessel flsecond-bessel flerf flerfc)
  (import (except (rnrs) flmax flmin) (schemite internal flonums functions))

  (define fl-e 2.718281828459045)
  (define fl-1/e 0.36787944117144233)
  (define fl-e-2 7.38905609893065)
  (define fl-e-pi/4 2.1932800507380152)
  (define fl-log2-e 1.4426950408889634)
  (define fl-log10-e 0.4342944819032518)
  (define fl-log-2 0.6931471805599453)
  (define fl-1/log-2 fl-log2-e)
  (define fl-log-3 1.0986122886681098)
  (define fl-log-pi 1.1447298858494002)
  (define fl-log-10 2.302585092994046)
  (define fl-1/log-10 fl-log10-e)
  (define fl-pi 3.141592653589793)
  (define fl-1/pi 0.3183098861837907)
  (define fl-2pi (* fl-pi 2))
  (define fl-pi/2 (/ fl-pi 2))
  (define fl-pi/4 (/ fl-pi 4))
  (define fl-pi-squared 9.869604401089358)
  (define fl-degree 0.017453292519943295)
  (define fl-2/pi (* fl-1/pi 2))
  (define fl-2/sqrt-pi 1.1283791670955126)
  (define fl-sqrt-2 (flsqrt 2.0))
  (define fl-sqrt-3 (flsqrt 3.0))
  (define fl-sqrt-5 (flsqrt 5.0))
  (define fl-sqrt-10 (flsqrt 10.0))
  (define fl-1/sqrt-2 (/ fl-sqrt-2 2))
  (define fl-cbrt-2 1.2599210498948732)
  (define fl-cbrt-3 1.4422495703074083)
  (define fl-4thrt-2 1.189207115002721)
  (define fl-phi 1.618033988749895)
  (define fl-log-phi 0.48121182505960347)
  (define fl-1/log-phi 2.0780869212350277)
  (define fl-euler 0.5772156649015329)
  (define fl-e-euler 1.781072417990198)
  (define fl-sin-1 0.8414709848078965)
  (define fl-cos-1 0.5403023058681398)
  (define fl-gamma-1/2 1.772453850905516)
  (define fl-gamma-1/3 2.6789385347077475)
  (define fl-gamma-2/3 1.3541179394264005)
  (define fl-greatest 1.7976931348623157e308)
  (define fl-least 5e-324)
  (define fl-epsilon 2.220446049250313e-16)
  (define fl-fast-fl+* #f)
  (define fl-integer-exponent-zero (- (expt 2 31)))
  (define fl-integer-exponent-nan (- (expt 2 31) 1))

  (define (flonum z) (if (real? z) (real->flonum z) +nan.0))

  (define (bits-of x)
    (let ((bytes (make-bytevector 8)))
      (bytevector-ieee-double-native-set! bytes 0 x)
      (bytevector-u64-native-ref bytes 0)))

  (define (from-bits bits)
    (let ((bytes (make-bytevector 8)))
      (bytevector-u64-native-set! bytes 0 bits)
      (bytevector-ieee-double-native-ref bytes 0)))

  (define (flsign-bit x) (bitwise-arithmetic-shift-right (bits-of x) 63))
  (define (flcopysign x sign) (if (= (flsign-bit sign) 1) (fl- (flabs x)) (flabs x)))
  (define (flsgn x) (flcopysign 1.0 x))
  (define (ordinary? x) (and (flfinite? x) (not (flzero? x))))
  (define (flunordered? x y) (or (flnan? x) (flnan? y)))
  (define (flnormalized? x) (fl<=? 2.2250738585072014e-308 (flabs x) fl-greatest))
  (define (fldenormalized? x) (and (ordinary? x) (not (flnormalized? x))))

  (define (fladjacent x toward)
    (cond ((flunordered? x toward) +nan.0)
          ((fl=? x toward) x)
          ((flzero? x) (flcopysign fl-least toward))
          (else (from-bits (+ (bits-of x) (if (eq? (fl<? x toward) (flpositive? x)) 1 -1))))))

  (define (make-flonum x power)
    (if (ordinary? x)
        (flcopysign (inexact (* (exact x) (expt 2 (max -2200 (min power 2200))))) x)
        x))

  (define (flinteger-fraction x)
    (values (fltruncate x) (flcopysign (if (flinfinite? x) 0.0 (fl- x (fltruncate x))) x)))

  (define (flinteger-exponent x)
    (cond ((ordinary? x)
           (let ((size (exact (flabs x))))
             (- (bitwise-length (numerator size)) (bitwise-length (denominator size)))))
          (else (if (flzero? x) fl-integer-exponent-zero fl-integer-exponent-nan))))

  (define (flexponent x)
    (if (ordinary? x) (inexact (flinteger-exponent x)) (fllog (flabs x))))

  (define (flnormalized-fraction-exponent x)
    (let ((power (if (ordinary? x) (+ (flinteger-exponent x) 1) 0)))
      (values (make-flonum x (- power)) power)))

  (define (flmax . xs) (fold-left (lambda (best x) (if (fl>? x best) x best)) -inf.0 xs))
  (define (flmin . xs) (fold-left (lambda (best x) (if (fl<? x best) x best)) +inf.0 xs))

  (define (fl+* x y z)
    (if (and (ordinary? x) (ordinary? y) (flfinite? z))
        (inexact (+ (* (exact x) (exact y)) (exact z)))
        (fl+ (fl* x y) z)))

  (define (flabsdiff x y) (flabs (fl- x y)))
  (define (flposdiff x y) (if (fl<? x y) 0.0 (fl- x y)))
  (define (flsquare x) (fl* x x))
  (define (flexp2 x) (flexpt 2.0 x))
  (define (flhypot x y) (magnitude (make-rectangular x y)))

  (define (flcbrt x)
    (let ((root (flcopysign (flexpt (flabs x) (fl/ 3.0)) x)))
      (if (ordinary? x) (fl- root (fl/ (fl- root (fl/ x (flsquare root))) 3.0)) x)))

  ;; The logarithm of a power of the base is whole.
  (define (make-fllog-base base)
    (lambda (x)
      (let ((power (fllog x base)))
        (if (fl=? (flexpt base (flround power)) x) (flround power) power))))

  (define (fllog2 x) ((make-fllog-base 2.0) x))
  (define (fllog10 x) ((make-fllog-base 10.0) x))

  (define (flquotient x y) (fltruncate (fl/ x y)))

  (define (flremainder x y)
    (cond ((and (flfinite? x) (ordinary? y))
           (flcopysign (inexact (mod (exact (flabs x)) (exact y))) x))
          (else (if (and (flfinite? x) (flinfinite? y)) x +nan.0))))

  (define (flremquo x y)
    (let ((quotient (round (/ (exact x) (exact y)))))
      (values (inexact (- (exact x) (* quotient (exact y)))) quotient))))
