;; Comparators.
(library (srfi 128)
  (export comparator? comparator-ordered? comparator-hashable? make-comparator
          make-pair-comparator make-list-comparator make-vector-comparator
          make-eq-comparator make-eqv-comparator make-equal-comparator
          boolean-hash char-hash char-ci-hash string-hash string-ci-hash symbol-hash number-hash
          hash-bound hash-salt make-default-comparator default-hash comparator-register-default!
          comparator-type-test-predicate comparator-equality-predicate
          comparator-ordering-predicate comparator-hash-function
          comparator-test-type comparator-check-type comparator-hash
          =? <? >? <=? >=? comparator-if<=>)
  (import (rnrs)
          (schemite internal arguments)
          (rename (only (schemite internal hash-functions)
                        char-ci-hash hash-limit mix-hashes number-hash)
                  (mix-hashes mix)))

  (define-record-type (comparator new-comparator comparator?)
    (nongenerative schemite-comparator)
    (opaque #t)
    (fields type-test-predicate equality-predicate ordering-predicate hash-function
            ordered? hashable?))

  (define (anything? object) #t)

  (define (make-comparator fits? same? less? hash)
    (for-each (lambda (part) (unless (boolean? part) (check-procedure 'make-comparator part)))
              (list fits? same? less? hash))
    (new-comparator
     (if (eq? fits? #t) anything? fits?)
     (if (eq? same? #t) (lambda (a b) (not (or (less? a b) (less? b a)))) same?)
     (or less? (lambda (a b) (assertion-violation '<? "the comparator has no ordering" a b)))
     (or hash
         (lambda (key) (assertion-violation 'comparator-hash "the comparator has no hash" key)))
     (and less? #t)
     (and hash #t)))

  (define (comparator-test-type comparator object)
    ((comparator-type-test-predicate comparator) object))

  (define (comparator-check-type comparator object)
    (check-that 'comparator-check-type (comparator-type-test-predicate comparator)
                "an object of the comparator's type" object)
    #t)

  (define (comparator-hash comparator object)
    ((comparator-hash-function comparator) object))

  (define-syntax define-relation
    (syntax-rules ()
      ((_ (name comparator a b) test)
       (define name
         (case-lambda
           ((comparator a b) test)
           ((comparator a b . more) (and (name comparator a b) (apply name comparator b more))))))))

  (define-relation (=? comparator a b) ((comparator-equality-predicate comparator) a b))
  (define-relation (<? comparator a b) ((comparator-ordering-predicate comparator) a b))
  (define-relation (>? comparator a b) (<? comparator b a))
  (define-relation (<=? comparator a b) (or (=? comparator a b) (<? comparator a b)))
  (define-relation (>=? comparator a b) (<=? comparator b a))

  (define-syntax comparator-if<=>
    (syntax-rules ()
      ((_ a b less same greater) (comparator-if<=> default-comparator a b less same greater))
      ((_ comparator a b less same greater)
       (let ((c comparator) (x a) (y b))
         (cond ((=? c x y) same) ((<? c x y) less) (else greater))))))

  (define-syntax hash-bound (syntax-rules () ((_) hash-limit)))
  (define-syntax hash-salt (syntax-rules () ((_) 16064047)))

  (define (boolean-hash boolean) (if boolean 1 0))
  (define (char-hash char) (char->integer char))

  ;; A comparator that can order or hash only if all of PARTS can.
  (define (compound parts fits? same? less? hash)
    (make-comparator fits? same?
                     (and (for-all comparator-ordered? parts) less?)
                     (and (for-all comparator-hashable? parts) hash)))

  (define (make-pair-comparator head tail)
    (compound (list head tail)
              (lambda (x)
                (and (pair? x)
                     (comparator-test-type head (car x))
                     (comparator-test-type tail (cdr x))))
              (lambda (a b) (and (=? head (car a) (car b)) (=? tail (cdr a) (cdr b))))
              (lambda (a b)
                (if (=? head (car a) (car b)) (<? tail (cdr a) (cdr b)) (<? head (car a) (car b))))
              (lambda (x)
                (mix (mix 1 (comparator-hash head (car x))) (comparator-hash tail (cdr x))))))

  (define (make-list-comparator element fits? empty? head tail)
    (define (all-fit? x)
      (or (empty? x) (and (comparator-test-type element (head x)) (all-fit? (tail x)))))
    (define (same? a b)
      (if (or (empty? a) (empty? b))
          (and (empty? a) (empty? b))
          (and (=? element (head a) (head b)) (same? (tail a) (tail b)))))
    (define (less? a b)
      (cond ((empty? b) #f)
            ((empty? a) #t)
            ((=? element (head a) (head b)) (less? (tail a) (tail b)))
            (else (<? element (head a) (head b)))))
    (define (hash x)
      (do ((x x (tail x)) (hash 2 (mix hash (comparator-hash element (head x)))))
          ((empty? x) hash)))
    (compound (list element) (lambda (x) (and (fits? x) (all-fit? x))) same? less? hash))

  (define (make-vector-comparator element fits? length ref)
    (define (all-fit? x index)
      (or (= index (length x))
          (and (comparator-test-type element (ref x index)) (all-fit? x (+ index 1)))))
    (define (mismatch a b index)
      (and (< index (length a))
           (if (=? element (ref a index) (ref b index)) (mismatch a b (+ index 1)) index)))
    (define (less? a b)
      (cond ((not (= (length a) (length b))) (< (length a) (length b)))
            ((mismatch a b 0) => (lambda (index) (<? element (ref a index) (ref b index))))
            (else #f)))
    (define (hash x)
      (do ((index 0 (+ index 1)) (hash 3 (mix hash (comparator-hash element (ref x index)))))
          ((= index (length x)) hash)))
    (compound (list element)
              (lambda (x) (and (fits? x) (all-fit? x 0)))
              (lambda (a b) (and (= (length a) (length b)) (not (mismatch a b 0))))
              less?
              hash))

  (define (number<? a b)
    (if (= (real-part a) (real-part b))
        (< (imag-part a) (imag-part b))
        (< (real-part a) (real-part b))))

  (define (symbol<? a b) (string<? (symbol->string a) (symbol->string b)))
  (define (never? a b) #f)

  ;; The tail of KINDS that starts with the comparator for OBJECT.
  (define (kind-of object)
    (let loop ((rest kinds))
      (if (or (null? (cdr rest)) (comparator-test-type (car rest) object)) rest (loop (cdr rest)))))

  (define (default=? a b)
    (let ((kind (kind-of a)))
      (and (eq? kind (kind-of b)) (=? (car kind) a b))))

  ;; Negative, zero or positive. One walk settles it, where asking = and then < at each level of
  ;; nested data would take many.
  (define (default-order a b)
    (define (or-else order rest) (if (zero? order) (rest) order))
    (define (from index)
      (if (= index (vector-length a))
          0
          (or-else (default-order (vector-ref a index) (vector-ref b index))
                   (lambda () (from (+ index 1))))))
    (let ((kind (kind-of a)) (other (kind-of b)))
      (cond ((not (eq? kind other)) (- (length other) (length kind)))
            ((pair? a) (or-else (default-order (car a) (car b))
                                (lambda () (default-order (cdr a) (cdr b)))))
            ((vector? a) (or-else (- (vector-length a) (vector-length b)) (lambda () (from 0))))
            ((=? (car kind) a b) 0)
            (else (if (<? (car kind) a b) -1 1)))))

  (define (default<? a b) (negative? (default-order a b)))

  (define (default-hash object)
    (comparator-hash (car (kind-of object)) object))

  (define default-comparator (make-comparator #t default=? default<? default-hash))

  (define (make-default-comparator) default-comparator)
  (define (make-eq-comparator) (make-comparator #t eq? default<? default-hash))
  (define (make-eqv-comparator) (make-comparator #t eqv? default<? default-hash))
  (define (make-equal-comparator) (make-comparator #t equal? default<? default-hash))

  (define kinds
    (list (make-comparator null? eq? never? (lambda (null) 0))
          (make-pair-comparator default-comparator default-comparator)
          (make-comparator boolean? eq? (lambda (a b) (and (not a) b)) boolean-hash)
          (make-comparator char? char=? char<? char-hash)
          (make-comparator string? string=? string<? string-hash)
          (make-comparator symbol? eq? symbol<? symbol-hash)
          (make-comparator number? = number<? number-hash)
          (make-vector-comparator default-comparator vector? vector-length vector-ref)
          (make-vector-comparator default-comparator bytevector? bytevector-length
                                  bytevector-u8-ref)
          (make-comparator #t eqv? never? equal-hash)))

  ;; The last kind takes in all others, so it stays last.
  (define (comparator-register-default! comparator)
    (check-that 'comparator-register-default! comparator? "a comparator" comparator)
    (let ((backward (reverse kinds)))
      (set! kinds (reverse (cons* (car backward) comparator (cdr backward)))))))
