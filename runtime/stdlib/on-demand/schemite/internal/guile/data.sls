;; Guile's procedures on strings, lists and vectors.
(library (schemite internal guile data)
  (export string-split substring string-capitalize make-symbol delq delv and=> noop *unspecified*
          nil? ->bool symbol list->symbol string-utf8-length delete1! delq1! delv1! list-cdr-set!
          vector-move-left! (rename (nil |#nil|) (vector-move-left! vector-move-right!)))
  (import (except (rnrs) substring)
          (only (rnrs mutable-pairs) set-cdr!)
          (only (scheme base) vector-copy!)
          (only (schemite) void)
          (only (schemite primitives) %uninterned-symbol)
          (only (srfi 13) string-index)
          (schemite internal arguments))

  (define nil '())
  (define *unspecified* (void))
  (define (nil? object) (or (not object) (null? object)))
  (define (->bool object) (and object #t))

  (define* (substring text (string-range text start end)) (string-copy text start end))
  (define (string-capitalize text) (string-titlecase text))
  (define (string-utf8-length text) (bytevector-length (string->utf8 text)))
  (define (list->symbol chars) (string->symbol (list->string chars)))
  (define (symbol . chars) (list->symbol chars))
  (define (make-symbol name) (%uninterned-symbol name))

  (define (string-split text separator)
    (let split ((start 0))
      (let ((end (string-index text separator start)))
        (if end
            (cons (substring text start end) (split (+ end 1)))
            (list (substring text start))))))

  (define (delq object items) (remq object items))
  (define (delv object items) (remv object items))
  (define (and=> value f) (and value (f value)))
  (define (noop . arguments) (and (pair? arguments) (car arguments)))

  (define (without-first same? object items)
    (cond ((null? items) items)
          ((same? object (car items)) (cdr items))
          (else (cons (car items) (without-first same? object (cdr items))))))

  (define (delete1! object items) (without-first equal? object items))
  (define (delq1! object items) (without-first eq? object items))
  (define (delv1! object items) (without-first eqv? object items))
  (define (list-cdr-set! items index tail) (set-cdr! (list-tail items index) tail))

  (define (vector-move-left! source start end target at) (vector-copy! target at source start end)))
