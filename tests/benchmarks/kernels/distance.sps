#!r6rs
;; Dynamic programming on strings: the edit distance, two rows at a time.
(import (rnrs) (rnrs mutable-strings))

(define (random-text size seed)
  (let ((text (make-string size)))
    (do ((i 0 (+ i 1)) (seed seed (mod (* seed 48271) 2147483647))) ((= i size) text)
      (string-set! text i (integer->char (+ 97 (mod seed 4)))))))

(define (edit-distance a b)
  (let* ((columns (+ (string-length b) 1))
         (first (make-vector columns 0)))
    (do ((j 0 (+ j 1))) ((= j columns))
      (vector-set! first j j))
    (let rows ((i 0) (above first) (row (make-vector columns 0)))
      (if (= i (string-length a))
          (vector-ref above (- columns 1))
          (begin
            (vector-set! row 0 (+ i 1))
            (do ((j 1 (+ j 1))) ((= j columns))
              (let ((cost (if (char=? (string-ref a i) (string-ref b (- j 1))) 0 1)))
                (vector-set! row j (min (+ (vector-ref above j) 1)
                                        (+ (vector-ref row (- j 1)) 1)
                                        (+ (vector-ref above (- j 1)) cost)))))
            (rows (+ i 1) row above))))))

(display (edit-distance (random-text 30000 1) (random-text 4000 2)))
(newline)
