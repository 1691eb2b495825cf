#!r6rs
;; Assigned variables: a xorshift generator with its state in a global, and a shuffle by it.
(import (rnrs))

(define state 88172645463325252)

(define (random-below limit)
  (let* ((x state)
         (x (bitwise-xor x (bitwise-and (bitwise-arithmetic-shift x 13) #xFFFFFFFFFFFFFFFF)))
         (x (bitwise-xor x (bitwise-arithmetic-shift x -7)))
         (x (bitwise-xor x (bitwise-and (bitwise-arithmetic-shift x 17) #xFFFFFFFFFFFFFFFF))))
    (set! state x)
    (mod x limit)))

(define (swap! items i j)
  (let ((kept (vector-ref items i)))
    (vector-set! items i (vector-ref items j))
    (vector-set! items j kept)))

(define (shuffle! items)
  (do ((i (- (vector-length items) 1) (- i 1))) ((< i 1))
    (swap! items i (random-below (+ i 1)))))

(define (count-rises size rounds)
  (let ((items (make-vector size)) (rises 0))
    (do ((i 0 (+ i 1))) ((= i size))
      (vector-set! items i i))
    (do ((round 0 (+ round 1))) ((= round rounds) rises)
      (shuffle! items)
      (do ((i 1 (+ i 1))) ((= i size))
        (when (< (vector-ref items (- i 1)) (vector-ref items i))
          (set! rises (+ rises 1)))))))

(display (count-rises 1000 60000))
(newline)
