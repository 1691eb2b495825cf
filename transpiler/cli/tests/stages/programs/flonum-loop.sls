(library (flonum-loop)
  (export halve-below)
  (import (rnrs))

  (define (halve-below x limit)
    (let loop ((x x))
      (if (fl<? x limit) x (loop (fl* x 0.5))))))
