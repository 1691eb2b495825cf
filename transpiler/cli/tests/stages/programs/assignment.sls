(library (assignment)
  (export make-counter)
  (import (rnrs))

  (define (make-counter)
    (let ((count 0))
      (lambda () (set! count (+ count 1)) count))))
