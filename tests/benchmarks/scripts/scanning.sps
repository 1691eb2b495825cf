#!r6rs
;; Characters: the words and digits of a text.
(import (rnrs))

(define text
  (do ((turn 0 (+ turn 1))
       (text "the 12 quick foxes, and 345 lazy dogs " (string-append text text)))
      ((= turn 10) text)))

(define (digit? c) (and (char>=? c #\0) (char<=? c #\9)))

(define (score text)
  (let ((end (string-length text)))
    (let next ((at 0) (words 0) (digits 0))
      (if (= at end)
          (+ (* words 10) digits)
          (let ((c (string-ref text at)))
            (cond ((char=? c #\space) (next (+ at 1) (+ words 1) digits))
                  ((digit? c) (next (+ at 1) words (+ digits 1)))
                  (else (next (+ at 1) words digits))))))))

(display (do ((turn 0 (+ turn 1))
              (total 0 (+ total (score text))))
             ((= turn 200) total)))
(newline)
