;; What the writer of a transducer needs.
(library (srfi srfi-171 meta)
  (export reduced reduced? unreduce ensure-reduced)
  (import (rnrs))

  ;; A result after which no more input is wanted.
  (define-record-type (final reduced reduced?)
    (nongenerative schemite-reduced)
    (sealed #t)
    (fields (immutable result unreduce)))

  (define (ensure-reduced result) (if (reduced? result) result (reduced result))))
