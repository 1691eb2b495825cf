;; Racket's streams, which are those of SRFI 41. A list will do for one.
(library (schemite internal racket streams)
  (export stream stream-cons stream? stream-first stream-rest stream-empty? stream->list stream-ref
          stream-take stream-tail stream-map stream-filter stream-for-each stream-append
          (rename (stream-null empty-stream)))
  (import (rnrs)
          (only (srfi 41) list->stream stream stream-car stream-cdr stream-cons stream-null
                stream-null? stream?)
          (prefix (srfi 41) srfi:))

  (define (lazily items) (if (list? items) (list->stream items) items))
  (define (stream-first items) (stream-car (lazily items)))
  (define (stream-rest items) (stream-cdr (lazily items)))
  (define (stream-empty? items) (stream-null? (lazily items)))
  (define (stream->list items) (srfi:stream->list (lazily items)))
  (define (stream-ref items index) (srfi:stream-ref (lazily items) index))
  (define (stream-take items count) (srfi:stream-take count (lazily items)))
  (define (stream-tail items count) (srfi:stream-drop count (lazily items)))
  (define (stream-map f items) (srfi:stream-map f (lazily items)))
  (define (stream-filter wanted? items) (srfi:stream-filter wanted? (lazily items)))
  (define (stream-for-each f items) (srfi:stream-for-each f (lazily items)))
  (define (stream-append . streams) (apply srfi:stream-append (map lazily streams))))
