;; A tenant's rules. An order is a JSON object, which is an association list here.

(define (field name object)
  (cdr (assq name object)))

(define (quote-order order)
  (let ((count (field 'count order)))
    (if (<= count (stock-of (field 'item order)))
        `((accepted . #t) (cents . ,(* count 250)))
        '((accepted . #f) (cents . null)))))
