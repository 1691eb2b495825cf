;; Rules that replace the standard ones while the service runs.

(define (quote-order order)
  `((accepted . #t) (cents . ,(* (cdr (assq 'count order)) 100))))
