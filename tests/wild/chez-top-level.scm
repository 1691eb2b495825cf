#!chezscheme
;; What this prints is what Chez Scheme 9.5 prints.
(load "parts/constant.ss")
(define-top-level-value 'made (+ constant 1))
(set-top-level-value! 'constant 0)
(write (list made constant (top-level-value 'made) (top-level-bound? 'unheard-of)
             (eval '(1+ made) (interaction-environment)) (eval '(add1 1) (scheme-environment))
             (procedure? load)))
(newline)
