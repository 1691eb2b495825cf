#!r6rs
;; A tokeniser, whose states are procedures that call each other.
(import (rnrs) (rnrs mutable-strings))

(define (repeat text times)
  (let* ((size (string-length text))
         (all (make-string (* size times))))
    (do ((i 0 (+ i 1))) ((= i (string-length all)) all)
      (string-set! all i (string-ref text (mod i size))))))

;; The number of words, the sum of the numbers, and the deepest nesting of brackets.
(define (scan text)
  (define end (string-length text))
  (define (between i words sum depth deepest)
    (if (= i end)
        (values words sum deepest)
        (let ((char (string-ref text i)))
          (cond ((char-alphabetic? char) (word (+ i 1) (+ words 1) sum depth deepest))
                ((char<=? #\0 char #\9) (number i 0 words sum depth deepest))
                (else
                 (case char
                   ((#\( #\[) (between (+ i 1) words sum (+ depth 1) (max deepest (+ depth 1))))
                   ((#\) #\]) (between (+ i 1) words sum (- depth 1) deepest))
                   (else (between (+ i 1) words sum depth deepest))))))))
  (define (word i words sum depth deepest)
    (if (and (< i end) (char-alphabetic? (string-ref text i)))
        (word (+ i 1) words sum depth deepest)
        (between i words sum depth deepest)))
  (define (number i value words sum depth deepest)
    (if (and (< i end) (char<=? #\0 (string-ref text i) #\9))
        (let ((digit (- (char->integer (string-ref text i)) (char->integer #\0))))
          (number (+ i 1) (+ (* 10 value) digit) words sum depth deepest))
        (between i words (+ sum value) depth deepest)))
  (between 0 0 0 0 0))

(define text (repeat "let total = (price[item] * 1250 + tax(rate, 7)) / 100; " 2000))

(display (do ((round 0 (+ round 1))
              (check 0 (let-values (((words sum deepest) (scan text)))
                         (+ check words sum deepest))))
             ((= round 2000) check)))
(newline)
