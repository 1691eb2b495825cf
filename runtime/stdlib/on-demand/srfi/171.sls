;; Transducers.
(library (srfi 171)
  (export rcons reverse-rcons rcount rany revery list-transduce vector-transduce string-transduce
          bytevector-u8-transduce port-transduce generator-transduce tmap tfilter tremove
          tfilter-map treplace tdrop tdrop-while ttake ttake-while tconcatenate tappend-map tflatten
          tdelete-neighbor-duplicates tdelete-duplicates tsegment tpartition tadd-between tenumerate
          tlog)
  (import (rnrs)
          (only (srfi 69) make-hash-table)
          (only (srfi 158) bytevector->generator list->generator string->generator
                vector->generator)
          (srfi srfi-171 meta)
          (schemite internal arguments))

  (define (unreduced result) (if (reduced? result) (unreduce result) result))

  (define (reducer start finish step)
    (case-lambda
      (() start)
      ((result) (finish result))
      ((result item) (step result item))))

  (define (push items item) (cons item items))
  (define rcons (reducer '() reverse push))
  (define reverse-rcons (reducer '() values push))
  (define rcount (reducer 0 values (lambda (count item) (+ count 1))))
  (define (rany fits?)
    (reducer #f values (lambda (_ item) (cond ((fits? item) => reduced) (else #f)))))
  (define (revery fits?) (reducer #t values (lambda (_ item) (or (fits? item) (reduced #f)))))

  (define (feed next result generate)
    (let ((item (if (reduced? result) (eof-object) (generate))))
      (if (eof-object? item) result (feed next (next result item) generate))))

  (define (transduction ->generator)
    (define transduce
      (case-lambda
        ((transducer f source) (transduce transducer f (f) source))
        ((transducer f start source)
         (let ((next (transducer f)))
           (next (unreduced (feed next start (->generator source))))))))
    transduce)

  (define list-transduce (transduction list->generator))
  (define vector-transduce (transduction vector->generator))
  (define string-transduce (transduction string->generator))
  (define bytevector-u8-transduce (transduction bytevector->generator))
  (define generator-transduce (transduction values))

  ;; The last two arguments are a procedure that reads, and its port.
  (define (port-transduce . arguments)
    (let ((port (car (reverse arguments))) (rest (cdr (reverse arguments))))
      (apply generator-transduce (reverse (cons (lambda () ((car rest) port)) (cdr rest))))))

  ;; A transducer with variables of its own. STEP takes in ITEM, and FLUSH is the result at the end.
  (define-syntax transducer
    (syntax-rules ()
      ((_ (next result item) variables step) (transducer (next result item) variables step result))
      ((_ (next result item) variables step flush)
       (lambda (next)
         (let variables
           (case-lambda
             (() (next))
             ((result) (next (unreduced flush)))
             ((result item) step)))))))

  (define (tmap f) (transducer (next result item) () (next result (f item))))
  (define (tfilter wanted?)
    (transducer (next result item) () (if (wanted? item) (next result item) result)))
  (define (tremove unwanted?) (tfilter (lambda (item) (not (unwanted? item)))))
  (define (tfilter-map f) (lambda (next) ((tmap f) ((tfilter values) next))))

  (define (treplace mapping)
    (tmap (cond ((procedure? mapping) mapping)
                ((hashtable? mapping) (lambda (item) (hashtable-ref mapping item item)))
                (else (lambda (item) (cond ((assoc item mapping) => cdr) (else item)))))))

  (define (tdrop count)
    (transducer (next result item) ((left count))
                (if (positive? left) (begin (set! left (- left 1)) result) (next result item))))

  (define (tdrop-while unwanted?)
    (transducer (next result item) ((is-dropping #t))
                (begin (set! is-dropping (and is-dropping (unwanted? item)))
                       (if is-dropping result (next result item)))))

  (define (ttake count)
    (transducer (next result item) ((left count))
                (let ((result (if (positive? left) (next result item) result)))
                  (set! left (- left 1))
                  (if (positive? left) result (ensure-reduced result)))))

  (define* (ttake-while wanted? (finish (lambda (result item) result)))
    (transducer (next result item) ()
                (if (wanted? item) (next result item) (ensure-reduced (finish result item)))))

  (define tconcatenate
    (transducer (next result items) () (feed next result (list->generator items))))
  (define (tappend-map f) (lambda (next) ((tmap f) (tconcatenate next))))

  (define (leaves tree) (if (list? tree) (apply append (map leaves tree)) (list tree)))
  (define tflatten (tappend-map leaves))

  (define* (tdelete-neighbor-duplicates (same? equal?))
    (transducer (next result item) ((last '()))
                (if (and (pair? last) (same? (car last) item))
                    result
                    (begin (set! last (list item)) (next result item)))))

  (define* (tdelete-duplicates (same? equal?))
    (transducer (next result item) ((seen (make-hash-table same?)))
                (if (hashtable-contains? seen item)
                    result
                    (begin (hashtable-set! seen item #t) (next result item)))))

  (define (pass-group next result group) (if (null? group) result (next result (reverse group))))

  (define (tsegment size)
    (transducer (next result item) ((group '()))
                (let* ((more (cons item group)) (is-full (= (length more) size)))
                  (set! group (if is-full '() more))
                  (if is-full (pass-group next result more) result))
                (pass-group next result group)))

  (define (tpartition f)
    (transducer (next result item) ((group '()) (key #f))
                (let* ((new-key (f item)) (ended (if (equal? new-key key) '() group))
                       (result (pass-group next result ended)))
                  (set! group (cond ((reduced? result) '())
                                    ((null? ended) (cons item group)) (else (list item))))
                  (set! key new-key)
                  result)
                (pass-group next result group)))

  (define (tadd-between separator)
    (lambda (next) ((tappend-map (lambda (item) (list separator item))) ((tdrop 1) next))))

  (define* (tenumerate (start 0))
    (transducer (next result item) ((index (- start 1)))
                (begin (set! index (+ index 1)) (next result (cons index item)))))

  (define* (tlog (log (lambda (result item) (write item) (newline))))
    (transducer (next result item) () (begin (log result item) (next result item)))))
