(library (plugin)
  (export report)
  (import (rnrs) (early))
  (define (report) (list 'counted (counter))))
