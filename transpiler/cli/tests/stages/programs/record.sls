(library (record)
  (export empty!)
  (import (rnrs))

  (define-record-type cell (fields (mutable content)))
  (define (empty! cell) (cell-content-set! cell #f)))
