(library (closure)
  (export compose)
  (import (rnrs))

  (define (compose f g) (lambda (x) (f (g x)))))
