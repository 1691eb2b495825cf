(library (multiple-values)
  (export difference)
  (import (rnrs))

  (define (difference producer)
    (let-values (((a b) (producer))) (fx- a b))))
