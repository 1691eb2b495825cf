#!r6rs
(library (rnrs enums (6))
  (export make-enumeration enum-set-universe enum-set-indexer enum-set-constructor enum-set->list
          enum-set-member? enum-set-subset? enum-set=? enum-set-union enum-set-intersection
          enum-set-difference enum-set-complement enum-set-projection define-enumeration)
  (import (rnrs base)
          (rnrs control)
          (rnrs syntax-case)
          (rnrs lists)
          (rnrs hashtables)
          (rnrs records syntactic)
          (only (schemite primitives)
                bitwise-and bitwise-arithmetic-shift-left bitwise-bit-set? bitwise-ior bitwise-not
                bytevector-u8-ref bytevector-u8-set! bytevector-uint-ref make-bytevector))

  ;; INDICES maps each of the list SYMBOLS to its place there.
  (define-record-type universe (fields symbols indices) (opaque #t))

  ;; BITS is an integer with a bit for each symbol of the universe.
  (define-record-type (enum-set make-set set?)
    (fields (immutable universe set-universe) (immutable bits set-bits))
    (opaque #t))

  (define (universe-of who set)
    (if (set? set)
        (set-universe set)
        (assertion-violation who "expected an enumeration set" set)))

  (define (index-in who universe symbol)
    (if (symbol? symbol)
        (hashtable-ref (universe-indices universe) symbol #f)
        (assertion-violation who "expected a symbol" symbol)))

  (define (check-symbols who symbols)
    (unless (and (list? symbols) (for-all symbol? symbols))
      (assertion-violation who "expected a list of symbols" symbols)))

  (define (universe-size universe)
    (hashtable-size (universe-indices universe)))

  (define (full-set universe)
    (make-set universe (- (bitwise-arithmetic-shift-left 1 (universe-size universe)) 1)))

  ;; The set of those SYMBOLS that are in UNIVERSE. Its bits are gathered in a bytevector, since
  ;; setting one in an integer copies them all.
  (define (set-within universe symbols)
    (let* ((length (+ (div (universe-size universe) 8) 1)) (bytes (make-bytevector length 0)))
      (define (include! symbol)
        (let ((index (hashtable-ref (universe-indices universe) symbol #f)))
          (when index
            (let ((byte (bytevector-u8-ref bytes (div index 8)))
                  (bit (bitwise-arithmetic-shift-left 1 (mod index 8))))
              (bytevector-u8-set! bytes (div index 8) (bitwise-ior byte bit))))))
      (for-each include! symbols)
      (make-set universe (bytevector-uint-ref bytes 0 'little length))))

  (define (make-enumeration symbols)
    (check-symbols 'make-enumeration symbols)
    (let loop ((rest symbols) (distinct '()) (indices (make-eq-hashtable)))
      (cond ((null? rest) (full-set (make-universe (reverse distinct) indices)))
            ((hashtable-contains? indices (car rest)) (loop (cdr rest) distinct indices))
            (else (hashtable-set! indices (car rest) (hashtable-size indices))
                  (loop (cdr rest) (cons (car rest) distinct) indices)))))

  (define (enum-set-universe set)
    (full-set (universe-of 'enum-set-universe set)))

  (define (enum-set-indexer set)
    (let ((universe (universe-of 'enum-set-indexer set)))
      (lambda (symbol) (index-in 'enum-set-indexer universe symbol))))

  (define (enum-set-constructor set)
    (let ((universe (universe-of 'enum-set-constructor set)))
      (lambda (symbols)
        (check-symbols 'enum-set-constructor symbols)
        (for-each (lambda (symbol)
                    (unless (index-in 'enum-set-constructor universe symbol)
                      (assertion-violation 'enum-set-constructor "not in the universe" symbol)))
                  symbols)
        (set-within universe symbols))))

  (define (members who set)
    (let recur ((symbols (universe-symbols (universe-of who set))) (index 0))
      (cond ((null? symbols) '())
            ((bitwise-bit-set? (set-bits set) index)
             (cons (car symbols) (recur (cdr symbols) (+ index 1))))
            (else (recur (cdr symbols) (+ index 1))))))

  (define (enum-set->list set)
    (members 'enum-set->list set))

  (define (enum-set-member? symbol set)
    (let ((index (index-in 'enum-set-member? (universe-of 'enum-set-member? set) symbol)))
      (and index (bitwise-bit-set? (set-bits set) index))))

  (define (subset? who a b)
    (let ((inner (universe-of who a))
          (outer (universe-of who b)))
      (if (eq? inner outer)
          (= (bitwise-and (set-bits a) (set-bits b)) (set-bits a))
          (and (for-all (lambda (symbol) (index-in who outer symbol)) (universe-symbols inner))
               (for-all (lambda (symbol) (enum-set-member? symbol b)) (members who a))))))

  (define (enum-set-subset? a b)
    (subset? 'enum-set-subset? a b))

  (define (enum-set=? a b)
    (and (subset? 'enum-set=? a b) (subset? 'enum-set=? b a)))

  (define (combine who operation a b)
    (unless (eq? (universe-of who a) (universe-of who b))
      (assertion-violation who "the sets are of different enumeration types" a b))
    (make-set (set-universe a) (operation (set-bits a) (set-bits b))))

  (define (and-not a b)
    (bitwise-and a (bitwise-not b)))

  (define (enum-set-union a b)
    (combine 'enum-set-union bitwise-ior a b))

  (define (enum-set-intersection a b)
    (combine 'enum-set-intersection bitwise-and a b))

  (define (enum-set-difference a b)
    (combine 'enum-set-difference and-not a b))

  (define (enum-set-complement set)
    (enum-set-difference (full-set (universe-of 'enum-set-complement set)) set))

  (define (enum-set-projection set onto)
    (set-within (universe-of 'enum-set-projection onto) (members 'enum-set-projection set)))

  (define (check-member form name symbols)
    (unless (and (identifier? name) (memq (syntax->datum name) symbols))
      (syntax-violation #f "not a symbol of the enumeration" form name)))

  (define (type-transformer symbols)
    (lambda (form)
      (syntax-case form ()
        ((_ name) (begin (check-member form #'name symbols) #''name)))))

  ;; EVERYTHING is an identifier for the full set. The bits are worked out during expansion.
  (define (constructor-transformer everything symbols)
    (lambda (form)
      (syntax-case form ()
        ((_ name ...)
         (let ((universe (set-universe (make-enumeration symbols))))
           (for-each (lambda (name) (check-member form name symbols)) #'(name ...))
           #`(make-set (set-universe #,everything)
                       #,(set-bits (set-within universe (syntax->datum #'(name ...))))))))))

  (define-syntax define-enumeration
    (lambda (form)
      (syntax-case form ()
        ((_ type (symbol ...) constructor)
         (for-all identifier? #'(type constructor symbol ...))
         #'(begin
             (define everything (make-enumeration '(symbol ...)))
             (define-syntax type (type-transformer '(symbol ...)))
             (define-syntax constructor (constructor-transformer #'everything '(symbol ...)))))))))
