(library (ice-9 copy-tree)
  (export copy-tree)
  (import (rnrs))

  (define (copy-tree tree)
    (cond ((pair? tree) (cons (copy-tree (car tree)) (copy-tree (cdr tree))))
          ((vector? tree) (vector-map copy-tree tree))
          (else tree))))
