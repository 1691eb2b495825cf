;; Queues. One is a pair of its list and the last pair of that.
(library (ice-9 q)
  (export make-q q-empty? q-length q-front q-rear q-push! enq! deq! (rename (deq! q-pop!)))
  (import (rnrs) (rnrs mutable-pairs) (only (schemite internal guile exceptions) throw))

  (define (make-q) (cons '() #f))
  (define (q-empty? queue) (null? (car queue)))
  (define (q-length queue) (length (car queue)))

  (define (filled queue) (if (q-empty? queue) (throw 'q-empty queue) queue))
  (define (q-front queue) (caar (filled queue)))
  (define (q-rear queue) (cadr (filled queue)))

  (define (q-push! queue item)
    (set-car! queue (cons item (car queue)))
    (unless (cdr queue) (set-cdr! queue (car queue)))
    queue)

  (define (enq! queue item)
    (let ((last (list item)))
      (if (q-empty? queue) (set-car! queue last) (set-cdr! (cdr queue) last))
      (set-cdr! queue last)
      queue))

  (define (deq! queue)
    (let ((item (q-front queue)))
      (set-car! queue (cdar queue))
      (when (q-empty? queue) (set-cdr! queue #f))
      item)))
