(define constant 21)
