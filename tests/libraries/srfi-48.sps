(import (rnrs) (srfi 48) (check))

(check (format "~a ~S~_~c~t~~~%" "a" "b" #\c) "a \"b\" c\t~\n")
(check (format #f "~b ~o ~d ~x" 5 8 9 16) "101 10 9 10")
(check (let ((part (list 1))) (format "~w" (list part part))) "(#0=(1) #0#)")
(check (format "~y~&~&a~&" '(x y)) "(x y)\na\n")
(check (format "<~?>~k" "~a~a" '(1 2) "!" '()) "<12>!")
(check (format "~6,2F|~4F|~3F|~1,3F|~F" 2/3 12 "a" -0.1 1.5) "  0.67|  12|  a|-0.100|1.5")
(check (format "~1,1F ~1,2F ~1,20F" 1-2i 1.234e30 0.1) "1.0-2.0i 1.23e30 0.10000000000000000000")
(check (substring (format "~h") 0 7) "(format")
(check (call-with-string-output-port (lambda (port) (format port "~a" 1))) "1")
(check-raises assertion-violation? (format "~a"))
(check-raises assertion-violation? (format "" 1))
(check-raises assertion-violation? (format "~q"))
(check-raises assertion-violation? (format "~2F" 'a))

(check (let ((part (string #\a))) (format "~w" (list part part))) "(#0=\"a\" #0#)")

(report)
