;; Appending keeps what other ports have written.
(define (contents name)
  (call-with-input-file name (lambda (port) (read-string (char-set) port))))

(let ((a (open-output-file "appended.log" #t)) (b (open-output-file "appended.log" #t)))
  (write 'first a)
  (close-output-port a)
  (write 'next b)
  (close-output-port b))
(write (contents "appended.log"))
(newline)
(delete-file "appended.log")
