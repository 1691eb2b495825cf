;; Chez Scheme's procedures on lists, symbols, strings and tables.
(library (schemite internal chez data)
  (export iota enumerate subst substq substv gensym gensym? gensym->unique-string
          getprop putprop remprop property-list char- substring-fill!
          hashtable-values hashtable-cells make-hash-table get-hash-table put-hash-table!
          remove-hash-table! hash-table-map hash-table-for-each
          fxvector make-fxvector fxvector-length fxvector-ref fxvector-set! fxvector-fill!
          fxvector-copy fxvector->list list->fxvector string-copy! string-truncate!
          bytevector-truncate! string->immutable-string vector->immutable-vector weak-cons
          procedure-arity-mask make-record-type)
  (import (rnrs)
          (rnrs mutable-strings)
          (only (scheme base) vector-copy)
          (prefix (only (scheme base) bytevector-copy string-copy!) r7rs:)
          (prefix (only (schemite) gensym) plain:)
          (only (schemite) make-weak-eq-hashtable)
          (prefix (only (srfi 1) iota) srfi:)
          (only (schemite primitives) %arities %freeze! %uninterned-symbol)
          (schemite internal arguments)
          (only (schemite internal common data) fxvector-items vector->fxvector))

  (define (iota count) (srfi:iota count))
  (define (enumerate items) (iota (length items)))

  (define (substitute same? new old tree)
    (let walk ((tree tree))
      (cond ((same? tree old) new)
            ((pair? tree) (cons (walk (car tree)) (walk (cdr tree))))
            (else tree))))

  (define (subst new old tree) (substitute equal? new old tree))
  (define (substq new old tree) (substitute eq? new old tree))
  (define (substv new old tree) (substitute eqv? new old tree))

  (define* (gensym (name "g"))
    (%uninterned-symbol (symbol->string (plain:gensym name))))

  (define (gensym? object)
    (and (symbol? object) (not (eq? object (string->symbol (symbol->string object))))))

  (define (gensym->unique-string symbol) (symbol->string symbol))

  ;; An association list for each symbol that has properties. It is made on first use.
  (define property-table #f)

  (define (properties symbol)
    (if property-table (hashtable-ref property-table symbol '()) '()))

  (define (properties-but symbol key)
    (remp (lambda (entry) (eq? (car entry) key)) (properties symbol)))

  (define (set-properties! symbol entries)
    (unless property-table (set! property-table (make-eq-hashtable)))
    (hashtable-set! property-table symbol entries))

  (define* (getprop symbol key (default #f))
    (cond ((assq key (properties symbol)) => cdr) (else default)))

  (define (putprop symbol key value)
    (set-properties! symbol (cons (cons key value) (properties-but symbol key))))

  (define (remprop symbol key) (set-properties! symbol (properties-but symbol key)))

  (define (property-list symbol)
    (fold-right (lambda (entry rest) (cons* (car entry) (cdr entry) rest)) '() (properties symbol)))

  (define (char- a b) (- (char->integer a) (char->integer b)))
  (define (substring-fill! text start end char) (string-fill! text char start end))

  (define (string-copy! source start target at count)
    (r7rs:string-copy! target at source start (+ start count)))

  ;; Each gives a new object, which is all that a caller may rely on.
  (define (string-truncate! text size) (substring text 0 size))
  (define (bytevector-truncate! bytes size) (r7rs:bytevector-copy bytes 0 size))

  (define (string->immutable-string text) (%freeze! (string-copy text)))
  (define (vector->immutable-vector items) (%freeze! (vector-copy items)))

  ;; The collector is never obliged to break one.
  (define (weak-cons first rest) (cons first rest))

  (define (procedure-arity-mask procedure)
    (define (mask arity) (bitwise-arithmetic-shift-left (if (cdr arity) -1 1) (car arity)))
    (apply bitwise-ior (map mask (%arities procedure))))

  (define make-record-type
    (case-lambda
      ((name fields) (make-record-type #f name fields))
      ((parent name fields)
       (define (field spec) (list 'mutable (if (pair? spec) (car (reverse spec)) spec)))
       (make-record-type-descriptor (if (string? name) (string->symbol name) name) parent #f #f #f
                                    (list->vector (map field fields))))))

  (define (hashtable-values table)
    (let-values (((keys items) (hashtable-entries table))) items))

  (define (hashtable-cells table)
    (let-values (((keys items) (hashtable-entries table))) (vector-map cons keys items)))

  (define* (make-hash-table (is-weak #f))
    (if is-weak (make-weak-eq-hashtable) (make-eq-hashtable)))

  (define (get-hash-table table key default) (hashtable-ref table key default))
  (define (put-hash-table! table key value) (hashtable-set! table key value))
  (define (remove-hash-table! table key) (hashtable-delete! table key))

  (define (hash-table-map table f)
    (let-values (((keys items) (hashtable-entries table)))
      (vector->list (vector-map f keys items))))

  (define (hash-table-for-each table f)
    (let-values (((keys items) (hashtable-entries table))) (vector-for-each f keys items)))

  (define (fixnum who object)
    (check-that who fixnum? "a fixnum" object)
    object)

  (define (list->fxvector items)
    (vector->fxvector (list->vector (map (lambda (item) (fixnum 'fxvector item)) items))))

  (define (fxvector . items) (list->fxvector items))

  (define* (make-fxvector size (fill 0))
    (vector->fxvector (make-vector size (fixnum 'make-fxvector fill))))

  (define (fxvector-length v) (vector-length (fxvector-items v)))
  (define (fxvector-ref v index) (vector-ref (fxvector-items v) index))
  (define (fxvector-set! v index n)
    (vector-set! (fxvector-items v) index (fixnum 'fxvector-set! n)))
  (define (fxvector-fill! v n) (vector-fill! (fxvector-items v) (fixnum 'fxvector-fill! n)))
  (define (fxvector-copy v) (vector->fxvector (vector-copy (fxvector-items v))))
  (define (fxvector->list v) (vector->list (fxvector-items v))))
