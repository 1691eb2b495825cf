;; `eval` calls into this library while its body is running.
(library (early)
  (export counter results twice greeting tally make-point late)
  (import (rnrs) (rnrs eval))

  (define (try expression . imports)
    (guard (c ((assertion-violation? c) 'refused))
      (eval expression (apply environment '(early) imports))))

  (define (twice n) (* 2 n))
  (define greeting (string-append "good " "day"))
  (define (tally) (counter))
  (define-syntax late (identifier-syntax (counter)))

  (define results
    (list (try '(counter))
          (try '(tally))
          (try 'late)
          (try '(make-point 1))
          (try 'results)
          (try '(report) '(plugin))
          (try '(twice 2))
          (try 'greeting)))

  (define counter (let ((n 0)) (lambda () (set! n (+ n 1)) n)))
  (define-record-type point (fields x))

  ;; All the definitions have run by now.
  (write (try '(report) '(plugin)))
  (newline))
