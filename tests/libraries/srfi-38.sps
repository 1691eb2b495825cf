(import (rnrs) (srfi 38) (check))

(define (text write object) (call-with-string-output-port (lambda (port) (write object port))))
(define (shares? read) (apply eq? (read (open-string-input-port "(#0=(a) #0#)"))))
(define twice (let ((part (list 'a))) (list part part)))

(check (text write-with-shared-structure twice) "(#0=(a) #0#)")
(check (text write/ss '(1 "two")) "(1 \"two\")")
(check (map shares? (list read-with-shared-structure read/ss)) '(#t #t))

(let ((word (string #\a)) (bytes (make-bytevector 1 0)) (empty (string)))
  (check (text write/ss (list word bytes empty (vector word bytes empty) (string #\a)))
         "(#0=\"a\" #1=#u8(0) \"\" #(#0# #1# \"\") \"a\")")
  (check (text write/ss (cons word word)) "(#0=\"a\" . #0#)"))

(report)
