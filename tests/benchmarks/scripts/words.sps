#!r6rs
;; Strings and tables: counts of generated words.
(import (rnrs))

(define counts (make-hashtable string-hash string=?))

(do ((turn 0 (+ turn 1))
     (seed 1 (mod (* seed 48271) 2147483647)))
    ((= turn 2000000))
  (let ((word (string-append "w" (number->string (mod seed 5000)))))
    (hashtable-set! counts word (+ (hashtable-ref counts word 0) 1))))

(display (hashtable-ref counts "w42" 0))
(newline)
