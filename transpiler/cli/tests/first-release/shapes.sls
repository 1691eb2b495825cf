(library (flat)
  (export area)
  (import (only (rnrs) define *))
  (define (area width height) (* width height)))
