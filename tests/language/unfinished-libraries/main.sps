;; A library whose body has not finished gives out only what is safe to use.
(import (rnrs) (rnrs eval) (early) (hooks))

(write (list results (counter)))
(newline)

(define (load-flaky) (eval 'ready (environment '(flaky))))
(set-hook! (guard (c ((procedure? c) c)) (load-flaky)))
(write (load-flaky))
(newline)

;; This makes the library part of the compiled program.
(lambda () (environment '(plugin)))
