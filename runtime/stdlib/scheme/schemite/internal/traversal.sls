#!r6rs
;; The procedures of (rnrs base) that apply a procedure to the elements of sequences, first to
;; last. None changes what it has built, so their continuations may be re-entered.
(library (schemite internal traversal)
  (export map for-each vector-map vector-for-each string-for-each cars cdrs elements-at)
  (import (schemite syntax)
          (only (schemite primitives)
                %applying %check-lists %check-strings %check-vectors %reversed-list->vector
                + < apply car cdr cons pair? string-ref vector-ref))

  (define (cars lists)
    (if (pair? lists) (cons (car (car lists)) (cars (cdr lists))) '()))

  (define (cdrs lists)
    (if (pair? lists) (cons (cdr (car lists)) (cdrs (cdr lists))) '()))

  (define map
    (case-lambda
      ((f list)
       (%check-lists (%applying 'map f) list)
       (let recur ((list list))
         (if (pair? list)
             (let ((item (f (car list))))
               (cons item (recur (cdr list))))
             '())))
      ((f a b)
       (%check-lists (%applying 'map f) a b)
       (let recur ((a a) (b b))
         (if (pair? a)
             (let ((item (f (car a) (car b))))
               (cons item (recur (cdr a) (cdr b))))
             '())))
      ((f list . lists)
       (apply %check-lists (%applying 'map f) list lists)
       (let recur ((lists (cons list lists)))
         (if (pair? (car lists))
             (let ((item (apply f (cars lists))))
               (cons item (recur (cdrs lists))))
             '())))))

  (define for-each
    (case-lambda
      ((f list)
       (%check-lists (%applying 'for-each f) list)
       (let loop ((list list))
         (when (pair? list)
           (f (car list))
           (loop (cdr list)))))
      ((f a b)
       (%check-lists (%applying 'for-each f) a b)
       (let loop ((a a) (b b))
         (when (pair? a)
           (f (car a) (car b))
           (loop (cdr a) (cdr b)))))
      ((f list . lists)
       (apply %check-lists (%applying 'for-each f) list lists)
       (let loop ((lists (cons list lists)))
         (when (pair? (car lists))
           (apply f (cars lists))
           (loop (cdrs lists)))))))

  (define (elements-at ref sequences index)
    (if (pair? sequences)
        (cons (ref (car sequences) index) (elements-at ref (cdr sequences) index))
        '()))

  ;; Defines a traversal by index. (OVER (index length) call) makes the call for each index.
  (define-syntax define-indexed
    (syntax-rules ()
      ((_ name over check ref)
       (define name
         (case-lambda
           ((f a)
            (over (index (check (%applying 'name f) a))
              (f (ref a index))))
           ((f a b)
            (over (index (check (%applying 'name f) a b))
              (f (ref a index) (ref b index))))
           ((f a . more)
            (over (index (apply check (%applying 'name f) a more))
              (apply f (ref a index) (elements-at ref more index)))))))))

  (define-syntax repeat
    (syntax-rules ()
      ((_ (index length) call)
       (let ((end length))
         (let loop ((index 0))
           (when (< index end)
             call
             (loop (+ index 1))))))))

  (define-syntax tabulate
    (syntax-rules ()
      ((_ (index length) call)
       (let ((end length))
         (let loop ((index 0) (results '()))
           (if (< index end)
               (loop (+ index 1) (cons call results))
               (%reversed-list->vector results)))))))

  (define-indexed vector-map tabulate %check-vectors vector-ref)
  (define-indexed vector-for-each repeat %check-vectors vector-ref)
  (define-indexed string-for-each repeat %check-strings string-ref))
