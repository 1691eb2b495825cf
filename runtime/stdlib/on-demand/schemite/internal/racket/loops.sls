;; Racket's loops. A sequence is walked by a procedure that gives each item in turn, and then done.
(library (schemite internal racket loops)
  (export for for* for/list for*/list for/vector for/sum for/product for/and for/or for/first
          for/fold for*/fold for/last for*/sum for/hash in-range in-naturals in-hash range)
  (import (rnrs)
          (only (srfi 69) alist->hash-table hash-table->alist)
          (schemite internal arguments)
          (only (schemite internal common control) let/cc)
          (only (schemite internal racket containers) set->list set?))

  (define done (list 'done))

  (define-record-type progression
    (nongenerative schemite-racket-progression)
    (sealed #t)
    (fields start end step))

  (define in-range
    (case-lambda
      ((end) (in-range 0 end 1))
      ((start end) (in-range start end 1))
      ((start end step) (make-progression start end step))))

  (define* (in-naturals (start 0)) (in-range start +inf.0))

  ;; Its items are lists of a key and a value, which a clause with two names takes apart.
  (define (in-hash table) (map (lambda (it) (list (car it) (cdr it))) (hash-table->alist table)))

  (define (walker sequence)
    (cond ((list? sequence)
           (lambda ()
             (if (null? sequence)
                 done
                 (let ((item (car sequence)))
                   (set! sequence (cdr sequence))
                   item))))
          ((progression? sequence)
           (let ((next (progression-start sequence))
                 (end (progression-end sequence))
                 (step (progression-step sequence)))
             (lambda ()
               (let ((item next))
                 (set! next (+ next step))
                 (if (if (negative? step) (> item end) (< item end)) item done)))))
          ((integer? sequence) (walker (in-range sequence)))
          ((vector? sequence) (walker (vector->list sequence)))
          ((set? sequence) (walker (set->list sequence)))
          ((hashtable? sequence) (walker (in-hash sequence)))
          ((string? sequence) (walker (string->list sequence)))
          (else (assertion-violation 'for "expected a sequence" sequence))))

  ;; The clauses before a #:when go in step, and those after it are nested inside them.
  (define-syntax fold-clauses
    (lambda (form)
      (syntax-case form ()
        ((_ (state ...) () () body) #'body)
        ((_ states groups (((name ...) sequence) . more) body)
         #'(fold-clauses states groups ((items sequence) . more)
                         (apply (lambda (name ...) body) items)))
        ((_ states (group ...) ((name sequence) . more) body)
         #'(fold-clauses states (group ... (name sequence)) more body))
        ((_ (state ...) () (#:when test . more) body)
         #'(if test (fold-clauses (state ...) () more body) (values state ...)))
        ((_ states () (#:unless test . more) body)
         #'(fold-clauses states () (#:when (not test) . more) body))
        ((_ (state ...) ((name sequence) group ...) more body)
         (with-syntax ((((name sequence) ...) #'((name sequence) group ...)))
           (with-syntax (((next ...) (generate-temporaries #'(name ...))))
             #'(let ((next (walker sequence)) ...)
                 (let loop ((state state) ...)
                   (let ((name (next)) ...)
                     (if (or (eq? name done) ...)
                         (values state ...)
                         (let-values (((state ...) (fold-clauses (state ...) () more body)))
                           (loop state ...))))))))))))

  (define-syntax for/fold
    (syntax-rules ()
      ((_ ((state start) ...) clauses body ...)
       (let ((state start) ...) (fold-clauses (state ...) () clauses (let () body ...))))))

  (define-syntax for*/fold
    (lambda (form)
      (define (nested clauses)
        (syntax-case clauses ()
          (((name sequence) . more) #`((name sequence) #:when #t . #,(nested #'more)))
          ((keyword test . more) #`(keyword test . #,(nested #'more)))
          (() clauses)))
      (syntax-case form ()
        ((_ states clauses body ...) #`(for/fold states #,(nested #'clauses) body ...)))))

  ;; Defines a loop that starts with START, goes on with (COMBINE item state), and ends with FINISH.
  (define-syntax define-loop
    (syntax-rules ()
      ((_ name fold start combine finish)
       (define-syntax name
         (syntax-rules ()
           ((_ clauses . body)
            (finish (fold ((state start)) clauses (combine (let () . body) state)))))))))

  (define-syntax discard (syntax-rules () ((_ form state) (begin form state))))

  (define-loop for for/fold (if #f #f) discard values)
  (define-loop for* for*/fold (if #f #f) discard values)
  (define-loop for/list for/fold '() cons reverse)
  (define-loop for*/list for*/fold '() cons reverse)
  (define-loop for/vector for/fold '() cons (lambda (items) (list->vector (reverse items))))
  (define-loop for/sum for/fold 0 + values)
  (define-loop for*/sum for*/fold 0 + values)
  (define-loop for/last for/fold #f (lambda (item state) item) values)
  (define-loop for/product for/fold 1 * values)

  (define-syntax for/hash
    (syntax-rules ()
      ((_ clauses body ...)
       (alist->hash-table
        (reverse (for/list clauses (call-with-values (lambda () body ...) cons)))))))

  (define-syntax for/and
    (syntax-rules ()
      ((_ clauses body ...)
       (let/cc stop (for/fold ((last #t)) clauses (or (let () body ...) (stop #f)))))))

  (define-syntax for/or
    (syntax-rules ()
      ((_ clauses body ...) (let/cc stop (for clauses (cond ((let () body ...) => stop))) #f))))

  (define-syntax for/first
    (syntax-rules ()
      ((_ clauses body ...) (let/cc stop (for clauses (stop (let () body ...))) #f))))

  (define (range . bounds) (for/list ((n (apply in-range bounds))) n)))
