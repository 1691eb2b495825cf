;; Guile's older streams, which are those of SRFI 41 with other procedures.
(library (ice-9 streams)
  (export make-stream stream-car stream-cdr stream-null? list->stream vector->stream port->stream
          stream->list stream-fold stream-for-each stream-map)
  (import (rnrs) (except (srfi 41) port->stream stream-fold))

  ;; PRODUCE gives a pair of an item and the next state, or anything else at the end.
  (define-stream (make-stream produce state)
    (let ((next (produce state)))
      (if (pair? next) (stream-cons (car next) (make-stream produce (cdr next))) stream-null)))

  (define (vector->stream items) (list->stream (vector->list items)))

  (define (port->stream port read)
    (make-stream (lambda (port)
                   (let ((item (read port)))
                     (or (eof-object? item) (cons item port))))
                 port))

  (define (stream-fold combine seed items)
    (if (stream-null? items)
        seed
        (stream-fold combine (combine (stream-car items) seed) (stream-cdr items)))))
