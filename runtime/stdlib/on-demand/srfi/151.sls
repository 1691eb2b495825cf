;; Bitwise operations.
(library (srfi 151)
  (export bitwise-not bitwise-and bitwise-ior bitwise-xor bitwise-eqv bitwise-nand bitwise-nor
          bitwise-andc1 bitwise-andc2 bitwise-orc1 bitwise-orc2 bitwise-if bit-count
          bit-set? copy-bit bit-swap any-bit-set? every-bit-set?
          bit-field-any? bit-field-every? bit-field-clear bit-field-set bit-field-replace
          bit-field-replace-same bit-field-rotate
          bits->list list->bits bits->vector vector->bits bits
          bitwise-fold bitwise-for-each bitwise-unfold make-bitwise-generator
          (rename (bitwise-arithmetic-shift arithmetic-shift) (bitwise-length integer-length)
                  (bitwise-first-bit-set first-set-bit) (bitwise-bit-field bit-field)
                  (bitwise-reverse-bit-field bit-field-reverse)))
  (import (rnrs) (schemite internal arguments))

  (define (bitwise-eqv . integers)
    (fold-left (lambda (a b) (bitwise-not (bitwise-xor a b))) -1 integers))

  (define (bitwise-nand a b) (bitwise-not (bitwise-and a b)))
  (define (bitwise-nor a b) (bitwise-not (bitwise-ior a b)))
  (define (bitwise-andc1 a b) (bitwise-and (bitwise-not a) b))
  (define (bitwise-andc2 a b) (bitwise-and a (bitwise-not b)))
  (define (bitwise-orc1 a b) (bitwise-ior (bitwise-not a) b))
  (define (bitwise-orc2 a b) (bitwise-ior a (bitwise-not b)))

  (define (bit-count n) (bitwise-bit-count (if (negative? n) (bitwise-not n) n)))
  (define (bit-set? index n) (bitwise-bit-set? n index))
  (define (copy-bit index n set?) (bitwise-copy-bit n index (if set? 1 0)))
  (define (bit-swap i j n) (copy-bit j (copy-bit i n (bit-set? j n)) (bit-set? i n)))
  (define (any-bit-set? mask n) (not (zero? (bitwise-and mask n))))
  (define (every-bit-set? mask n) (= (bitwise-and mask n) mask))

  (define (bit-field-any? n start end) (not (zero? (bitwise-bit-field n start end))))
  (define (bit-field-every? n start end) (not (bit-field-any? (bitwise-not n) start end)))
  (define (bit-field-clear n start end) (bitwise-copy-bit-field n start end 0))
  (define (bit-field-set n start end) (bitwise-copy-bit-field n start end -1))
  (define (bit-field-replace n source start end) (bitwise-copy-bit-field n start end source))

  (define (bit-field-replace-same n source start end)
    (bitwise-copy-bit-field n start end (bitwise-arithmetic-shift-right source start)))

  (define (bit-field-rotate n count start end)
    (bitwise-rotate-bit-field n start end (if (= start end) 0 (mod count (- end start)))))

  (define* (bits->list n (length (bitwise-length n)))
    (check-count 'bits->list length)
    (do ((index (- length 1) (- index 1)) (flags '() (cons (bit-set? index n) flags)))
        ((< index 0) flags)))

  (define* (bits->vector n (length (bitwise-length n)))
    (list->vector (bits->list n length)))

  ;; By way of text, since adding a bit at a time would copy a bignum for each.
  (define (list->bits flags)
    (check-list 'list->bits flags)
    (let ((digits (fold-left (lambda (digits flag) (cons (if flag #\1 #\0) digits)) '() flags)))
      (string->number (list->string (cons #\0 digits)) 2)))

  (define (vector->bits flags) (list->bits (vector->list flags)))
  (define (bits . flags) (list->bits flags))

  (define (bitwise-fold combine seed n)
    (fold-left (lambda (result flag) (combine flag result)) seed (bits->list n)))

  (define (bitwise-for-each f n) (for-each f (bits->list n)))

  (define (bitwise-unfold stop? flag-of next seed)
    (let loop ((seed seed) (flags '()))
      (if (stop? seed)
          (list->bits (reverse flags))
          (let ((flag (flag-of seed)))
            (loop (next seed) (cons flag flags))))))

  (define (make-bitwise-generator n)
    (let ((index -1))
      (lambda ()
        (set! index (+ index 1))
        (bit-set? index n)))))
