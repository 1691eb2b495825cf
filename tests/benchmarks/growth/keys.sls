;; The kinds of key. Those of one kind are as alike as they can be.
(library (keys)
  (export key-kinds)
  (import (rnrs)
          (only (srfi 1) iota make-list)
          (only (mzscheme) string->uninterned-symbol))

  (define-record-type cell (fields (mutable content)))

  (define (digits i)
    (map (lambda (place) (mod (div i (expt 10 place)) 10)) (iota 7)))

  (define (nested depth object)
    (if (zero? depth) object (nested (- depth 1) (list object))))

  ;; There are a hundred times fewer of a kind that is LARGE?.
  (define (kind name large? key)
    (cons name (lambda (size) (map key (iota (if large? (div size 100) size))))))

  ;; An alist from the name of each kind to a procedure that lists so many different keys.
  (define key-kinds
    (list (kind "fixnums" #f values)
          (kind "fixnums far apart" #f (lambda (i) (* i (expt 2 32))))
          (kind "flonums" #f (lambda (i) (/ i 8.0)))
          (kind "bignums" #f (lambda (i) (+ i (expt 2 80))))
          (kind "fractions" #f (lambda (i) (+ 1 (/ i (expt 3 50)))))
          (kind "complex numbers" #f (lambda (i) (make-rectangular 0 i)))
          (kind "characters" #f (lambda (i) (integer->char (+ i #xE000))))
          (kind "symbols" #f (lambda (i) (string->symbol (number->string i))))
          (kind "uninterned symbols" #f (lambda (i) (string->uninterned-symbol "g")))
          (kind "strings" #f number->string)
          (kind "bytevectors" #f (lambda (i) (u8-list->bytevector (digits i))))
          (kind "pairs" #f (lambda (i) (cons (div i 300) (mod i 300))))
          (kind "lists" #f digits)
          (kind "vectors" #f (lambda (i) (list->vector (digits i))))
          (kind "records" #f (lambda (i) (make-cell 0)))
          (kind "lists of records" #f (lambda (i) (list (make-cell 0))))
          (kind "procedures" #f (lambda (i) (lambda () i)))
          (kind "long strings" #t
                (lambda (i) (string-append (make-string 2000) (number->string i))))
          (kind "long lists" #t (lambda (i) (append (make-list 2000 0) (list i))))
          (kind "long vectors" #t (lambda (i) (list->vector (append (make-list 2000 0) (list i)))))
          (kind "deep lists" #t (lambda (i) (nested 500 i))))))
