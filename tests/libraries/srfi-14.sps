(import (rnrs) (srfi 14) (check))

(define abc (string->char-set "cabbc"))
(define cd (char-set #\d #\c))
(define (texts procedures . arguments)
  (map (lambda (f) (char-set->string (apply f arguments))) procedures))
(define (sizes . sets) (map char-set-size sets))

(check (map char-set? (list abc "abc")) '(#t #f))
(check (list (char-set= abc (->char-set "abc") (char-set-copy abc)) (char-set= abc cd)) '(#t #f))
(check (list (char-set<= (->char-set #\a) abc char-set:letter) (char-set<= abc cd)) '(#t #f))
(check (char-set-hash abc 100) (char-set-hash (ucs-range->char-set 97 100) 100))
(check (do ((cursor (char-set-cursor cd) (char-set-cursor-next cd cursor))
            (chars '() (cons (char-set-ref cd cursor) chars)))
           ((end-of-char-set? cursor) chars))
       (char-set-fold cons '() cd))
(check (let ((n 0)) (char-set-for-each (lambda (char) (set! n (+ n 1))) abc) n) 3)
(check (char-set->list (char-set-map char-upcase cd)) '(#\C #\D))
(check (texts (list char-set-unfold char-set-unfold!) null? car cdr '(#\z) cd) '("cdz" "cdz"))
(check (texts (list list->char-set list->char-set!) '(#\a) cd) '("acd" "acd"))
(check (texts (list string->char-set!) "e" cd) '("cde"))
(check (texts (list ucs-range->char-set!) 48 50 #t cd) '("01cd"))
(check (texts (list char-set-filter char-set-filter!) char-numeric? char-set:hex-digit cd)
       '("0123456789cd" "0123456789cd"))
(check (char-set-count char-upper-case? char-set:ascii) 26)
(check (list (char-set-every char-upcase abc) (char-set-any char-numeric? abc)) '(#\C #f))
(check (texts (list char-set-adjoin char-set-adjoin! char-set-delete char-set-delete!) cd #\d #\e)
       '("cde" "cde" "c" "c"))
(check (texts (list char-set-union char-set-intersection char-set-difference char-set-xor) abc cd)
       '("abcd" "c" "ab" "abd"))
(check (texts (list char-set-union! char-set-intersection! char-set-difference! char-set-xor!) abc
              cd)
       '("abcd" "c" "ab" "abd"))
(check (map (lambda (f) (call-with-values (lambda () (f abc cd)) sizes))
            (list char-set-diff+intersection char-set-diff+intersection!))
       '((2 1) (2 1)))
(check (char-set= (char-set-complement! (char-set-complement abc)) abc) #t)
(check (sizes char-set:empty char-set:full (ucs-range->char-set #xD7FF #xE001)) '(0 #x10F800 2))

(define standard-sets
  (list char-set:lower-case char-set:upper-case char-set:title-case char-set:letter char-set:digit
        char-set:letter+digit char-set:graphic char-set:printing char-set:whitespace
        char-set:iso-control char-set:punctuation char-set:symbol char-set:blank))
(check (map (lambda (set) (char-set-count (lambda (c) (char-set-contains? set c)) char-set:ascii))
            standard-sets)
       '(26 26 0 52 10 62 94 100 6 33 23 9 2))
(check (char-set-contains? char-set:lower-case #\λ) #t)

(check-raises assertion-violation? (char-set "a"))
(check-raises assertion-violation? (char-set-union abc "d"))
(check-raises assertion-violation? (char-set-contains? abc 97))
(check-raises assertion-violation? (ucs-range->char-set 0 #x200000 #t))

(check (map (lambda (c) (char-set-contains? char-set:graphic c)) '(#\xB1 #\xB2 #\x2074))
       '(#t #f #t))

;; Runs that are joined and split.
(check (map char-set->string
            (list (char-set-adjoin (string->char-set "abdeg") #\c #\f)
                  (char-set-delete (string->char-set "abcde") #\a #\c #\z)
                  (char-set-xor (string->char-set "abcefg") (string->char-set "bcdeh"))))
       '("abcdefg" "bde" "adfgh"))
(check (char-set-size (ucs-range->char-set #xD7FF (expt 2 70))) (+ 1 (- #x110000 #xE000)))

(report)
