#lang racket/base
(#%provide (all-defined))
(define limit 10)
(module+ main (display "never"))
