(library (branching-recursion)
  (export size)
  (import (rnrs))

  (define (size tree)
    (if (pair? tree) (+ (size (car tree)) (size (cdr tree))) 1)))
