;; Hash functions, which SRFIs 69 and 125 give an optional bound, and the tables that use them.
(library (schemite internal hash-functions)
  (export hash hash-by-identity bounded-string-hash bounded-string-ci-hash
          hash-limit mix-hashes char-ci-hash number-hash standard-hash make-table
          table-hash-function)
  (import (rnrs) (only (schemite primitives) %identity-hash) (schemite internal arguments))

  (define-syntax define-bounded
    (syntax-rules ()
      ((_ name unbounded)
       (define name
         (case-lambda
           ((key) (unbounded key))
           ((key bound) (mod (unbounded key) bound)))))))

  (define-bounded hash equal-hash)
  (define-bounded hash-by-identity %identity-hash)
  (define-bounded bounded-string-hash string-hash)
  (define-bounded bounded-string-ci-hash string-ci-hash)

  (define hash-limit #x100000000)

  ;; A weighted sum alone would be the same for many arrangements of the same parts.
  (define (mix-hashes a b)
    (equal-hash (+ (* a 134217689) b)))

  (define (char-ci-hash char) (char->integer (char-foldcase char)))

  ;; Numbers that are = hash alike, whatever their exactness.
  (define (number-hash z)
    (define (real-hash x)
      (cond ((and (integer? x) (<= 0 x) (< x hash-limit)) (exact x))
            ((= x (inexact x)) (equal-hash (inexact x)))
            (else (equal-hash x))))
    (if (zero? (imag-part z))
        (real-hash (real-part z))
        (mix-hashes (real-hash (real-part z)) (real-hash (imag-part z)))))

  ;; The hash function that suits SAME?, if that is one of the standard equivalences.
  (define (standard-hash same?)
    (define-syntax among?
      (syntax-rules () ((_ known ...) (or (eq? same? known) ...))))
    (cond ((among? eq? eqv?) %identity-hash)
          ((among? equal? char=? symbol=? boolean=? bytevector=?) equal-hash)
          ((among? = fx=? fl=?) number-hash)
          ((among? string=?) string-hash)
          ((among? string-ci=?) string-ci-hash)
          ((among? char-ci=?) char-ci-hash)
          (else #f)))

  ;; Programs supply functions that need the bound, and others that refuse it. The first
  ;; successful call shows which kind FUNCTION is.
  (define (of-key-alone function)
    (define (with-bound key) (function key #xFFFFFFF))
    (define (probe key)
      (guard (first ((assertion-violation? first)
                     (let ((code (guard (second ((assertion-violation? second) (raise first)))
                                   (with-bound key))))
                       (set! call with-bound)
                       code)))
        (let ((code (function key)))
          (set! call function)
          code)))
    (define call probe)
    (lambda (key) (abs (call key))))

  ;; An R6RS hashtable. FUNCTION may be #f, and is not needed for the standard equivalences. Any
  ;; other might take any two keys to be the same, so without a function all keys collide.
  (define (make-table who same? function)
    (check-procedure who same?)
    (cond ((eq? same? eq?) (make-eq-hashtable))
          ((eq? same? eqv?) (make-eqv-hashtable))
          ((standard-hash same?) => (lambda (standard) (make-hashtable standard same?)))
          ((not function) (make-hashtable (lambda (key) 0) same?))
          ((eq? function hash) (make-hashtable equal-hash same?))
          (else (check-procedure who function)
                (make-hashtable (of-key-alone function) same?))))

  (define (table-hash-function table)
    (let ((unbounded (hashtable-hash-function table)))
      (cond ((not unbounded) hash-by-identity)
            ((eq? unbounded equal-hash) hash)
            ((eq? unbounded string-hash) bounded-string-hash)
            ((eq? unbounded string-ci-hash) bounded-string-ci-hash)
            (else (let () (define-bounded bounded unbounded) bounded))))))
