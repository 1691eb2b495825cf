#!r6rs
;; The procedures of (scheme base) that apply a procedure to the elements of sequences. Unlike
;; those of R6RS, they stop at the end of the shortest.
(library (schemite internal r7rs-traversal)
  (export map for-each vector-map vector-for-each string-map string-for-each member assoc)
  (import (schemite syntax)
          (only (schemite primitives)
                %applying %check-lists %reversed-list->vector %shortest-list %shortest-string
                %shortest-vector + - < = > apply car cdr cons list->string pair? reverse string-ref
                vector-ref)
          (prefix (only (schemite primitives) assoc member) r6rs:)
          (only (schemite internal traversal) cars cdrs elements-at))

  ;; Defines a traversal of lists. (STEP call rest) makes one call and goes on with the rest.
  (define-syntax define-over-lists
    (syntax-rules ()
      ((_ name step end)
       (define name
         (case-lambda
           ((f list)
            (%check-lists (%applying 'name f) list)
            (let recur ((list list))
              (if (pair? list) (step (f (car list)) (recur (cdr list))) end)))
           ((f a b)
            (%shortest-list (%applying 'name f) a b)
            (let recur ((a a) (b b))
              (if (and (pair? a) (pair? b))
                  (step (f (car a) (car b)) (recur (cdr a) (cdr b)))
                  end)))
           ((f list . lists)
            (let recur ((count (apply %shortest-list (%applying 'name f) list lists))
                        (lists (cons list lists)))
              (if (> count 0)
                  (step (apply f (cars lists)) (recur (- count 1) (cdrs lists)))
                  end))))))))

  (define-syntax cons-in-order
    (syntax-rules ()
      ((_ first rest) (let ((item first)) (cons item rest)))))

  (define-over-lists map cons-in-order '())
  (define-over-lists for-each begin (if #f #f))

  (define (repeat length visit)
    (do ((index 0 (+ index 1))) ((= index length))
      (visit index)))

  (define (reversed-results length visit)
    (let loop ((index 0) (results '()))
      (if (< index length)
          (loop (+ index 1) (cons (visit index) results))
          results)))

  (define (tabulate-vector length visit)
    (%reversed-list->vector (reversed-results length visit)))

  (define (tabulate-string length visit)
    (list->string (reverse (reversed-results length visit))))

  (define-syntax define-indexed
    (syntax-rules ()
      ((_ name over shortest ref)
       (define name
         (case-lambda
           ((f a)
            (over (shortest (%applying 'name f) a) (lambda (index) (f (ref a index)))))
           ((f a . more)
            (over (apply shortest (%applying 'name f) a more)
                  (lambda (index) (apply f (ref a index) (elements-at ref more index))))))))))

  (define-indexed vector-map tabulate-vector %shortest-vector vector-ref)
  (define-indexed vector-for-each repeat %shortest-vector vector-ref)
  (define-indexed string-map tabulate-string %shortest-string string-ref)
  (define-indexed string-for-each repeat %shortest-string string-ref)

  (define member
    (case-lambda
      ((object list) (r6rs:member object list))
      ((object list same?)
       (%check-lists (%applying 'member same?) list)
       (let loop ((list list))
         (and (pair? list)
              (if (same? object (car list)) list (loop (cdr list))))))))

  (define assoc
    (case-lambda
      ((key entries) (r6rs:assoc key entries))
      ((key entries same?)
       (%check-lists (%applying 'assoc same?) entries)
       (let loop ((entries entries))
         (and (pair? entries)
              (if (same? key (car (car entries))) (car entries) (loop (cdr entries)))))))))
