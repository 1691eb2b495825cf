;; The type of character sets, which never change, and the standard ones.
(library (schemite internal char-sets)
  (export char-set? codes->char-set codes-of char-set-contains?
          char-set:lower-case char-set:upper-case char-set:title-case char-set:letter
          char-set:digit char-set:letter+digit char-set:graphic char-set:printing
          char-set:whitespace char-set:iso-control char-set:punctuation char-set:symbol
          char-set:hex-digit char-set:blank char-set:ascii char-set:empty char-set:full)
  (import (rnrs) (schemite internal arguments) (schemite internal code-points))

  ;; A set defined by a Unicode property has a TEST, and finds its CODES only if asked.
  (define-record-type char-set
    (nongenerative schemite-char-set)
    (sealed #t)
    (opaque #t)
    (fields test (mutable codes)))

  (define (codes->char-set codes) (make-char-set #f codes))

  ;; The other planes are unassigned or for private use.
  (define (planes-in-use) (bounds->codes 0 #xD800 #xE000 #x40000 #xE0000 #xE1000))

  (define (codes-of who set)
    (check-that who char-set? "a character set" set)
    (unless (char-set-codes set)
      (char-set-codes-set! set (codes-where (char-set-test set) (planes-in-use))))
    (char-set-codes set))

  (define (char-set-contains? set char)
    (check-that 'char-set-contains? char? "a character" char)
    (if (and (char-set? set) (char-set-test set))
        ((char-set-test set) char)
        (let ((code (char->integer char)))
          (eqv? code (next-code (codes-of 'char-set-contains? set) code)))))

  (define (having test) (make-char-set test #f))

  (define (in-category? char categories)
    (and (memq (char-general-category char) categories) #t))

  (define (digit? char) (in-category? char '(Nd)))

  ;; Of Latin-1, SRFI 14 wants only letters, digits, punctuation and symbols: no fractions.
  (define (graphic? char)
    (not (or (in-category? char '(Zs Zl Zp Cc Cf Cs Co Cn))
             (and (char<? char #\x100) (in-category? char '(No))))))

  (define char-set:lower-case (having char-lower-case?))
  (define char-set:upper-case (having char-upper-case?))
  (define char-set:title-case (having char-title-case?))
  (define char-set:letter (having char-alphabetic?))
  (define char-set:digit (having digit?))
  (define char-set:letter+digit (having (lambda (c) (or (char-alphabetic? c) (digit? c)))))
  (define char-set:graphic (having graphic?))
  (define char-set:printing (having (lambda (c) (or (graphic? c) (char-whitespace? c)))))
  (define char-set:whitespace (having char-whitespace?))
  (define char-set:punctuation (having (lambda (c) (in-category? c '(Pc Pd Ps Pe Pi Pf Po)))))
  (define char-set:symbol (having (lambda (c) (in-category? c '(Sm Sc Sk So)))))
  (define char-set:blank (having (lambda (c) (or (char=? c #\tab) (in-category? c '(Zs))))))
  (define char-set:iso-control (codes->char-set (bounds->codes 0 #x20 #x7F #xA0)))
  (define char-set:hex-digit (codes->char-set (bounds->codes #x30 #x3A #x41 #x47 #x61 #x67)))
  (define char-set:ascii (codes->char-set (bounds->codes 0 #x80)))
  (define char-set:empty (codes->char-set no-codes))
  (define char-set:full (codes->char-set all-codes)))
