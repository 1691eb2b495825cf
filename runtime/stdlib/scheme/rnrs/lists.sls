#!r6rs
(library (rnrs lists (6))
  (export find for-all exists filter partition fold-left fold-right
          remp remove remv remq memp member memv memq assp assoc assv assq cons*)
  (import (schemite syntax)
          (only (schemite primitives)
                %applying %check-lists append apply assertion-violation assoc assq assv car cdr cons
                cons* eq? list member memq memv not null? pair? procedure? remove remq remv reverse
                values)
          (only (schemite internal traversal) cars cdrs))

  ;; Evaluates BODY with REST bound to each pair of ITEMS in turn, for as long as it goes on with
  ;; (NEXT value ...), which also rebinds the VARIABLEs. The list is checked only as far as it is
  ;; searched: a second pointer trails at half speed, and is caught up with in a cycle.
  (define-syntax search
    (syntax-rules ()
      ((_ (who f items) (next rest (variable initial) ...) body at-end)
       (let ((improper (lambda () (assertion-violation who "expected a proper list" items))))
         (unless (procedure? f) (assertion-violation who "expected a procedure" f))
         (let loop ((rest items) (trailing items) (move? #f) (variable initial) ...)
           (let-syntax ((next (syntax-rules ()
                                ((_ . updates)
                                 (if (eq? (cdr rest) trailing)
                                     (improper)
                                     (loop (cdr rest) (if move? (cdr trailing) trailing)
                                           (not move?) . updates))))))
             (cond ((pair? rest) body)
                   ((null? rest) at-end)
                   (else (improper)))))))))

  (define (find wanted? items)
    (search ('find wanted? items) (next rest)
      (if (wanted? (car rest)) (car rest) (next))
      #f))

  (define (memp wanted? items)
    (search ('memp wanted? items) (next rest)
      (if (wanted? (car rest)) rest (next))
      #f))

  (define (assp wanted? alist)
    (search ('assp wanted? alist) (next rest)
      (cond ((not (pair? (car rest))) (assertion-violation 'assp "expected a list of pairs" alist))
            ((wanted? (car (car rest))) (car rest))
            (else (next)))
      #f))

  (define (all-pairs? objects)
    (or (null? objects) (and (pair? (car objects)) (all-pairs? (cdr objects)))))

  (define (all-null? objects)
    (or (null? objects) (and (null? (car objects)) (all-null? (cdr objects)))))

  (define (mismatched who lists)
    (apply assertion-violation who "expected proper lists of the same length" lists))

  ;; The call on the last elements is a tail call.
  (define-syntax define-quantifier
    (syntax-rules ()
      ((_ name connective)
       (define name
         (case-lambda
           ((f items)
            (search ('name f items) (next rest)
              (if (null? (cdr rest)) (f (car rest)) (connective (f (car rest)) (next)))
              (connective)))
           ((f a b)
            (search ('name f a) (next rest (other b))
              (cond ((not (pair? other)) (mismatched 'name (list a b)))
                    ((and (null? (cdr rest)) (null? (cdr other))) (f (car rest) (car other)))
                    (else (connective (f (car rest) (car other)) (next (cdr other)))))
              (if (null? other) (connective) (mismatched 'name (list a b)))))
           ((f a . more)
            (search ('name f a) (next rest (others more))
              (cond ((not (all-pairs? others)) (mismatched 'name (cons a more)))
                    ((and (null? (cdr rest)) (all-null? (cdrs others)))
                     (apply f (car rest) (cars others)))
                    (else (connective (apply f (car rest) (cars others)) (next (cdrs others)))))
              (if (all-null? others) (connective) (mismatched 'name (cons a more))))))))))

  (define-quantifier for-all and)
  (define-quantifier exists or)

  (define (filter keep? items)
    (%check-lists (%applying 'filter keep?) items)
    (let recur ((rest items))
      (cond ((null? rest) '())
            ((keep? (car rest)) (cons (car rest) (recur (cdr rest))))
            (else (recur (cdr rest))))))

  (define (remp drop? items)
    (%check-lists (%applying 'remp drop?) items)
    (let recur ((rest items))
      (cond ((null? rest) '())
            ((drop? (car rest)) (recur (cdr rest)))
            (else (cons (car rest) (recur (cdr rest)))))))

  (define (partition in? items)
    (%check-lists (%applying 'partition in?) items)
    (let loop ((rest items) (in '()) (out '()))
      (cond ((null? rest) (values (reverse in) (reverse out)))
            ((in? (car rest)) (loop (cdr rest) (cons (car rest) in) out))
            (else (loop (cdr rest) in (cons (car rest) out))))))

  (define fold-left
    (case-lambda
      ((combine seed items)
       (%check-lists (%applying 'fold-left combine) items)
       (let loop ((result seed) (rest items))
         (if (pair? rest) (loop (combine result (car rest)) (cdr rest)) result)))
      ((combine seed a b)
       (%check-lists (%applying 'fold-left combine) a b)
       (let loop ((result seed) (a a) (b b))
         (if (pair? a) (loop (combine result (car a) (car b)) (cdr a) (cdr b)) result)))
      ((combine seed a . more)
       (apply %check-lists (%applying 'fold-left combine) a more)
       (let loop ((result seed) (lists (cons a more)))
         (if (pair? (car lists)) (loop (apply combine result (cars lists)) (cdrs lists)) result)))))

  (define fold-right
    (case-lambda
      ((combine seed items)
       (%check-lists (%applying 'fold-right combine) items)
       (let recur ((rest items))
         (if (pair? rest) (combine (car rest) (recur (cdr rest))) seed)))
      ((combine seed a b)
       (%check-lists (%applying 'fold-right combine) a b)
       (let recur ((a a) (b b))
         (if (pair? a) (combine (car a) (car b) (recur (cdr a) (cdr b))) seed)))
      ((combine seed a . more)
       (apply %check-lists (%applying 'fold-right combine) a more)
       (let recur ((lists (cons a more)))
         (if (pair? (car lists))
             (apply combine (append (cars lists) (list (recur (cdrs lists)))))
             seed))))))
