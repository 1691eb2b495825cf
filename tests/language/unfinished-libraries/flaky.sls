;; The body fails on its first run, and hands out a procedure as it does.
(library (flaky)
  (export ready)
  (import (rnrs) (only (hooks) next-run! call-hook))
  (define run (next-run!))
  (define reported (call-hook))
  (define counter (let ((n 0)) (lambda () (set! n (+ n 1)) n)))
  (define ready (if (= run 1) (raise (lambda () (counter))) reported)))
