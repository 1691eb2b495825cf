;; The streams of SICP: a pair of an item and a promise.
(library (schemite internal mit-gnu streams)
  (export cons-stream the-empty-stream stream-pair? stream-null? stream-car stream-cdr stream
          list->stream stream->list stream-head stream-tail stream-ref stream-length
          stream-last-pair stream-map stream-for-each stream-filter stream-append)
  (import (rnrs) (scheme lazy) (schemite internal arguments))

  (define-syntax cons-stream
    (syntax-rules ()
      ((_ first rest) (cons first (delay rest)))))

  (define the-empty-stream '())
  (define (stream-null? object) (null? object))
  (define (stream-pair? object) (and (pair? object) (promise? (cdr object))))

  (define (stream-car items)
    (check-that 'stream-car stream-pair? "a stream pair" items)
    (car items))

  (define (stream-cdr items)
    (check-that 'stream-cdr stream-pair? "a stream pair" items)
    (force (cdr items)))

  (define (list->stream items)
    (if (null? items) '() (cons-stream (car items) (list->stream (cdr items)))))

  (define (stream . items) (list->stream items))

  (define* (stream->list items (limit -1))
    (if (or (null? items) (zero? limit))
        '()
        (cons (stream-car items) (stream->list (stream-cdr items) (- limit 1)))))

  ;; The result is a list.
  (define (stream-head items count)
    (cond ((zero? count) '())
          ((= count 1) (list (stream-car items)))
          (else (cons (stream-car items) (stream-head (stream-cdr items) (- count 1))))))

  (define (stream-tail items count)
    (if (zero? count) items (stream-tail (stream-cdr items) (- count 1))))

  (define (stream-ref items index) (stream-car (stream-tail items index)))
  (define (stream-length items) (length (stream->list items)))

  (define (stream-last-pair items)
    (if (and (pair? items) (pair? (stream-cdr items))) (stream-last-pair (stream-cdr items)) items))

  (define (stream-map f . streams)
    (if (exists null? streams)
        '()
        (cons-stream (apply f (map stream-car streams))
                     (apply stream-map f (map stream-cdr streams)))))

  (define (stream-for-each f . streams)
    (unless (exists null? streams)
      (apply f (map stream-car streams))
      (apply stream-for-each f (map stream-cdr streams))))

  (define (stream-filter wanted? items)
    (cond ((null? items) '())
          ((wanted? (stream-car items))
           (cons-stream (car items) (stream-filter wanted? (stream-cdr items))))
          (else (stream-filter wanted? (stream-cdr items)))))

  (define (stream-append . streams)
    (cond ((null? streams) '())
          ((null? (car streams)) (apply stream-append (cdr streams)))
          (else (cons-stream (stream-car (car streams))
                             (apply stream-append (stream-cdr (car streams)) (cdr streams)))))))
