(library (vector-loop)
  (export clear!)
  (import (rnrs))

  (define (clear! items)
    (do ((index 0 (fx+ index 1))) ((fx=? index (vector-length items)))
      (vector-set! items index 0))))
