(library (list-recursion)
  (export sum)
  (import (rnrs))

  (define (sum items)
    (if (null? items) 0 (+ (car items) (sum (cdr items))))))
