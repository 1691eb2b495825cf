;; The type of streams, and the primitive operations of SRFI 41.
(library (schemite internal streams)
  (export stream-null stream-cons stream? stream-null? stream-pair? stream-car stream-cdr
          stream-lambda lazy-stream)
  (import (rnrs) (only (schemite primitives) %unfold-with!) (schemite internal arguments))

  ;; STATE is the empty list or a cell once known. Before that it is a thunk that gives another
  ;; stream, or the stream that has taken over that thunk.
  (define-record-type stream
    (nongenerative schemite-stream)
    (sealed #t)
    (opaque #t)
    (fields (mutable state)))

  ;; PENDING is the thunk for ITEM, until it has been called.
  (define-record-type cell
    (nongenerative schemite-stream-cell)
    (sealed #t)
    (fields (mutable pending) (mutable item) rest))

  (define stream-null (make-stream '()))

  (define-syntax lazy-stream
    (syntax-rules ()
      ((_ expression) (make-stream (lambda () expression)))))

  (define-syntax stream-cons
    (syntax-rules ()
      ((_ item rest) (make-stream (make-cell (lambda () item) #f (lazy-stream rest))))))

  (define-syntax stream-lambda
    (syntax-rules ()
      ((_ formals body more ...) (lambda formals (lazy-stream (let () body more ...))))))

  (define (owner stream)
    (if (stream? (stream-state stream)) (owner (stream-state stream)) stream))

  ;; A stream takes over the work of the one that its thunk gives, so a chain needs no stack.
  (define (forced stream)
    (let ((state (stream-state stream)))
      (cond ((procedure? state)
             (let ((result (state)))
               (check-that #f stream? "a stream" result)
               (let ((stream (owner stream)) (result (owner result)))
                 (when (procedure? (stream-state stream))
                   (stream-state-set! stream (stream-state result))
                   (when (and (procedure? (stream-state result)) (not (eq? result stream)))
                     (stream-state-set! result stream)))
                 (forced stream))))
            ((stream? state) (forced state))
            (else state))))

  (define (stream-null? object) (and (stream? object) (null? (forced object))))
  (define (stream-pair? object) (and (stream? object) (cell? (forced object))))

  (define (cell-of who stream)
    (let ((state (and (stream? stream) (forced stream))))
      (if (cell? state) state (assertion-violation who "expected a non-empty stream" stream))))

  (define (stream-cdr stream) (cell-rest (cell-of 'stream-cdr stream)))

  (define (stream-car stream)
    (let ((cell (cell-of 'stream-car stream)))
      (when (cell-pending cell)
        (let ((item ((cell-pending cell))))
          (when (cell-pending cell)
            (cell-pending-set! cell #f)
            (cell-item-set! cell item))))
      (cell-item cell)))

  (%unfold-with! (record-type-descriptor stream)
                 (lambda (stream)
                   (if (stream-null? stream) '() (cons (stream-car stream) (stream-cdr stream))))))
