#lang scheme
(require "shelf.rkt")
(provide (struct-out item) (rename-out [item-count count-of]) described (all-from-out "shelf.rkt"))

(define-struct item (name count))
(define (helper) 'theirs)
(define (described) (helper))
