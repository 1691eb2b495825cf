#lang racket/base
(provide twice)
(define (twice n) (* 2 n))
