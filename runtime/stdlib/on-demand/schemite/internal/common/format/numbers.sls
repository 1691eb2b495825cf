;; The text of numbers, for the directives of format.
(library (schemite internal common format numbers)
  (export integer-text fixed-text exponent-text cardinal-text ordinal-text roman-text)
  (import (rnrs))

  (define (sign-text number shows-plus?)
    (cond ((negative? number) "-") (shows-plus? "+") (else "")))

  ;; SEPARATOR, unless it is #f, goes between each group of so many digits.
  (define (integer-text integer radix shows-plus? separator group)
    (let split ((digits (number->string (abs integer) radix)) (rest ""))
      (let ((cut (- (string-length digits) group)))
        (if (and separator (positive? cut))
            (split (substring digits 0 cut)
                   (string-append (string separator) (substring digits cut (+ cut group)) rest))
            (string-append (sign-text integer shows-plus?) digits rest)))))

  ;; The rational that the shortest decimal for NUMBER spells, so that 2.675 is rounded as written.
  (define (as-written number)
    (if (exact? number) number (string->number (string-append "#e" (number->string number)))))

  (define (places-needed rational)
    (do ((scaled rational (* scaled 10)) (places 0 (+ places 1)))
        ((integer? scaled) (max places 1))))

  ;; PLACES may be #f, for as many as there are. There are at least WHOLE digits before the point.
  (define (fixed-text number places whole shows-plus?)
    (let* ((size (abs (as-written (if places number (inexact number)))))
           (places (or places (places-needed size)))
           (digits (number->string (floor (+ (* size (expt 10 places)) 1/2))))
           (zeros (make-string (max 0 (- (+ places whole) (string-length digits))) #\0))
           (digits (string-append zeros digits))
           (point (- (string-length digits) places)))
      (string-append (sign-text number shows-plus?)
                     (substring digits 0 point) "." (substring digits point (+ point places)))))

  (define (exponent-text number places shows-plus?)
    (let scale ((mantissa (as-written (inexact number))) (exponent 0))
      (cond ((>= (abs mantissa) (if places (- 10 (/ 1/2 (expt 10 places))) 10))
             (scale (/ mantissa 10) (+ exponent 1)))
            ((< 0 (abs mantissa) (if places (- 1 (/ 1/20 (expt 10 places))) 1))
             (scale (* mantissa 10) (- exponent 1)))
            (else (string-append (fixed-text mantissa places 1 shows-plus?)
                                 (if (negative? exponent) "e" "e+")
                                 (number->string exponent))))))

  (define units
    '#("zero" "one" "two" "three" "four" "five" "six" "seven" "eight" "nine" "ten" "eleven" "twelve"
       "thirteen" "fourteen" "fifteen" "sixteen" "seventeen" "eighteen" "nineteen"))

  (define tens '#("twenty" "thirty" "forty" "fifty" "sixty" "seventy" "eighty" "ninety"))

  (define magnitudes
    '((1000000000000 . " trillion") (1000000000 . " billion") (1000000 . " million")
      (1000 . " thousand") (100 . " hundred")))

  (define (cardinal-text integer)
    (define (and-then text separator rest)
      (if (zero? rest) text (string-append text separator (cardinal-text rest))))
    (cond ((negative? integer) (string-append "minus " (cardinal-text (- integer))))
          ((assp (lambda (size) (>= integer size)) magnitudes)
           => (lambda (entry)
                (and-then (string-append (cardinal-text (div integer (car entry))) (cdr entry))
                          " "
                          (mod integer (car entry)))))
          ((< integer 20) (vector-ref units integer))
          (else (and-then (vector-ref tens (- (div integer 10) 2)) "-" (mod integer 10)))))

  (define ordinal-endings
    '(("one" . "first") ("two" . "second") ("three" . "third") ("ve" . "fth") ("ht" . "hth")
      ("nine" . "ninth") ("y" . "ieth") ("" . "th")))

  (define (ordinal-text integer)
    (let* ((text (cardinal-text integer)) (end (string-length text)))
      (exists (lambda (ending)
                (let ((cut (- end (string-length (car ending)))))
                  (and (>= cut 0)
                       (string=? (substring text cut end) (car ending))
                       (string-append (substring text 0 cut) (cdr ending)))))
              ordinal-endings)))

  (define numerals
    '((1000 . "M") (900 . "CM") (500 . "D") (400 . "CD") (100 . "C") (90 . "XC") (50 . "L")
      (40 . "XL") (10 . "X") (9 . "IX") (5 . "V") (4 . "IV") (1 . "I")))

  (define (roman-text integer)
    (cond ((assp (lambda (size) (>= integer size)) numerals)
           => (lambda (entry) (string-append (cdr entry) (roman-text (- integer (car entry))))))
          (else ""))))
