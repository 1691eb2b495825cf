;; Each write of a port opened for appending goes to the end of the file.
(close-port (open-output-file "append-mode.log"))
(define a (open-file "append-mode.log" "a"))
(define b (open-file "append-mode.log" "a"))
(write 'first a) (newline a) (close-port a)
(write 'next b) (newline b) (close-port b)
(call-with-input-file "append-mode.log"
  (lambda (port) (let* ((x (read port)) (y (read port))) (write (list x y)))))
(newline)

;; So it does after a move, and a port that can also read starts at the end.
(define both (open-file "append-mode.log" "a+"))
(write (file-position both))
(file-position both 0)
(write (read both))
(display "last" both)
(write (file-position both))
(file-position both 6)
(let* ((x (read both)) (y (read both))) (write (list x y)))
(newline)
(close-port both)

;; SCM's own reader passes over a byte-order mark too.
(write (call-with-input-string (string (integer->char #xFEFF) #\1) read))
(newline)
(delete-file "append-mode.log")
