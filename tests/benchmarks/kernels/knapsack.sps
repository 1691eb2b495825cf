#!r6rs
;; Dynamic programming in one table of integers: the most value that fits in a knapsack.
(import (rnrs))

(define (add-item! best weight value)
  (let loop ((room (- (vector-length best) 1)))
    (when (>= room weight)
      (let ((with-item (+ value (vector-ref best (- room weight)))))
        (when (> with-item (vector-ref best room))
          (vector-set! best room with-item)))
      (loop (- room 1)))))

(define (most-value items capacity)
  (let ((best (make-vector (+ capacity 1) 0)))
    (do ((item 1 (+ item 1))) ((> item items) (vector-ref best capacity))
      (add-item! best (+ 1 (mod (* item 7919) 211)) (+ 1 (mod (* item 104729) 997))))))

(display (most-value 12000 20000))
(newline)
