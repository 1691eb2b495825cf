(import (rnrs) (check) (srfi 37))

(define (note option name value seen) (cons (list name value) seen))
(define output (option '(#\o "output") #t #f note))
(define options (list output (option '(#\v) #f #f note) (option '(#\d "debug") #f #t note)))

(check (reverse (args-fold '("-vofile" "-o" "x" "--output=y" "a" "--debug" "-d2" "-z" "--" "-v")
                           options
                           (lambda (option name value seen) (cons 'unknown seen))
                           cons
                           '()))
       '((#\v #f) (#\o "file") (#\o "x") ("output" "y") "a" ("debug" #f) (#\d "2") unknown "-v"))
(check (list (option? output) (option-names output) (option-required-arg? output)
             (option-optional-arg? output) (option-processor output))
       (list #t '(#\o "output") #t #f note))
(report)
