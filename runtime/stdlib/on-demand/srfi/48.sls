;; Intermediate format strings.
(library (srfi 48)
  (export format)
  (import (rnrs)
          (only (srfi 38) write/ss)
          (only (schemite internal format) pretty-print)
          (schemite internal arguments))

  (define help
    "(format [destination] template argument ...)
The destination is a port, #t for the current output port, or #f for a string.
~a  display          ~s  write              ~w  write with labels   ~y  pretty-print
~b  binary           ~o  octal              ~d  decimal             ~x  hexadecimal
~c  character        ~%  newline            ~&  newline if needed   ~t  tab
~_  space            ~~  tilde              ~h  this text
~?  a template and a list of its arguments (also ~k)
~w,dF  a string or a number padded to width w, with d digits after the point
")

  (define (text-of print object)
    (call-with-string-output-port (lambda (port) (print object port))))

  (define (padded text width filler)
    (string-append (make-string (max 0 (- width (string-length text))) filler) text))

  ;; The text of MAGNITUDE, which is exact, with DIGITS after the point.
  (define (positional magnitude digits)
    (let* ((text (padded (number->string (round (* magnitude (expt 10 digits)))) (+ digits 1) #\0))
           (point (- (string-length text) digits)))
      (string-append (substring text 0 point) "." (substring text point (string-length text)))))

  (define (fixed number digits)
    (cond ((not (real? number))
           (let ((imaginary (fixed (imag-part number) digits)))
             (string-append (fixed (real-part number) digits)
                            (if (char-numeric? (string-ref imaginary 0)) "+" "")
                            imaginary
                            "i")))
          ((not (finite? number)) (number->string number))
          ((or (negative? number) (eqv? number -0.0)) (string-append "-" (fixed (- number) digits)))
          ((and (inexact? number) (or (>= number 1e21) (< 0 number 1e-21)))
           (let* ((value (as-written number)) (exponent (decimal-exponent value)))
             (string-append (positional (/ value (expt 10 exponent)) digits)
                            "e"
                            (number->string exponent))))
          (else (positional (as-written number) digits))))

  (define (decimal-exponent value)
    (cond ((>= value 10) (+ (decimal-exponent (/ value 10)) 1))
          ((< value 1) (- (decimal-exponent (* value 10)) 1))
          (else 0)))

  ;; The exact value of the shortest text for a flonum, so that no noise follows its digits.
  (define (as-written number)
    (string->number (string-append "#e" (number->string number))))

  (define (field object width digits)
    (padded (cond ((string? object) object)
                  ((not (number? object))
                   (assertion-violation 'format "expected a number or a string" object))
                  (digits (fixed object digits))
                  (else (number->string object)))
            width
            #\space))

  ;; The text for the directive LETTER if it prints one argument, or #f.
  (define (printed letter next-argument!)
    (case letter
      ((#\a) (text-of display (next-argument!)))
      ((#\s) (text-of write (next-argument!)))
      ((#\w) (text-of write/ss (next-argument!)))
      ((#\y) (text-of pretty-print (next-argument!)))
      ((#\c) (string (next-argument!)))
      ((#\b) (number->string (next-argument!) 2))
      ((#\o) (number->string (next-argument!) 8))
      ((#\d) (number->string (next-argument!) 10))
      ((#\x) (number->string (next-argument!) 16))
      (else #f)))

  (define (ends-line? pieces)
    (and (pair? pieces)
         (let ((length (string-length (car pieces))))
           (if (zero? length)
               (ends-line? (cdr pieces))
               (char=? (string-ref (car pieces) (- length 1)) #\newline)))))

  ;; Adds to PIECES, which is the text so far, last first.
  (define (fill-in template arguments pieces)
    (define (fail message) (assertion-violation 'format message template))
    (define (next-argument!)
      (when (null? arguments) (fail "too few arguments for the format string"))
      (let ((argument (car arguments)))
        (set! arguments (cdr arguments))
        argument))
    (define (literal start index pieces)
      (cond ((= index (string-length template))
             (unless (null? arguments) (fail "too many arguments for the format string"))
             (cons (substring template start index) pieces))
            ((char=? (string-ref template index) #\~)
             (directive (+ index 1) '(#f) (cons (substring template start index) pieces)))
            (else (literal start (+ index 1) pieces))))
    ;; NUMBERS holds the width and then the digits, last first.
    (define (directive index numbers pieces)
      (when (= index (string-length template)) (fail "the format string ends in a directive"))
      (let ((letter (char-downcase (string-ref template index))) (next (+ index 1)))
        (define (emit text) (literal next next (cons text pieces)))
        (cond ((char<=? #\0 letter #\9)
               (let ((number (+ (* 10 (or (car numbers) 0)) (string->number (string letter)))))
                 (directive next (cons number (cdr numbers)) pieces)))
              ((and (char=? letter #\,) (null? (cdr numbers)))
               (directive next (cons 0 numbers) pieces))
              ((char=? letter #\f)
               (emit (if (null? (cdr numbers))
                         (field (next-argument!) (or (car numbers) 0) #f)
                         (field (next-argument!) (or (cadr numbers) 0) (car numbers)))))
              ((car numbers) (fail "only ~F takes a width"))
              ((printed letter next-argument!) => emit)
              ((assv letter '((#\~ . "~") (#\% . "\n") (#\t . "\t") (#\_ . " ")))
               => (lambda (entry) (emit (cdr entry))))
              ((char=? letter #\&) (emit (if (ends-line? pieces) "" "\n")))
              ((char=? letter #\h) (emit help))
              ((memv letter '(#\? #\k))
               (let ((inner (next-argument!)))
                 (literal next next (fill-in inner (next-argument!) pieces))))
              (else (fail (string-append "unknown directive ~" (string letter)))))))
    (check-string 'format template)
    (check-list 'format arguments)
    (literal 0 0 pieces))

  (define (format destination . rest)
    (if (or (string? destination) (null? rest))
        (apply string-append (reverse (fill-in destination rest '())))
        (let ((text (begin (check-string 'format (car rest)) (apply format rest))))
          (if destination
              (put-string (if (eq? destination #t) (current-output-port) destination) text)
              text)))))
