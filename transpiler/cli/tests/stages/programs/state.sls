(library (state)
  (export add!)
  (import (rnrs))

  (define names (list "a"))
  (define (add! name) (set! names (cons name names))))
