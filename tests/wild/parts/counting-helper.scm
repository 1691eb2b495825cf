(define (count-rest items) (length (cdr items)))
