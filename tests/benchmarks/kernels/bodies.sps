#!r6rs
;; Generic arithmetic on the flonums in records: five bodies that attract each other.
(import (rnrs))

(define-record-type body
  (fields mass (mutable x) (mutable y) (mutable z) (mutable vx) (mutable vy) (mutable vz)))

(define (planet index)
  (let ((radius (* 1.5 index index)))
    (make-body 0.001 radius 0.0 (* 0.1 index) 0.0 (sqrt (/ 1.0 radius)) 0.0)))

(define (attract! a b dt)
  (let* ((dx (- (body-x b) (body-x a)))
         (dy (- (body-y b) (body-y a)))
         (dz (- (body-z b) (body-z a)))
         (squared (+ (* dx dx) (* dy dy) (* dz dz)))
         (pull (/ dt (* squared (sqrt squared)))))
    (accelerate! a dx dy dz (* pull (body-mass b)))
    (accelerate! b dx dy dz (- (* pull (body-mass a))))))

(define (accelerate! body dx dy dz scale)
  (body-vx-set! body (+ (body-vx body) (* dx scale)))
  (body-vy-set! body (+ (body-vy body) (* dy scale)))
  (body-vz-set! body (+ (body-vz body) (* dz scale))))

(define (advance! bodies dt)
  (let ((count (vector-length bodies)))
    (do ((i 0 (+ i 1))) ((= i count))
      (let ((body (vector-ref bodies i)))
        (do ((j (+ i 1) (+ j 1))) ((= j count))
          (attract! body (vector-ref bodies j) dt))
        (body-x-set! body (+ (body-x body) (* dt (body-vx body))))
        (body-y-set! body (+ (body-y body) (* dt (body-vy body))))
        (body-z-set! body (+ (body-z body) (* dt (body-vz body))))))))

(define bodies
  (vector (make-body 1.0 0.0 0.0 0.0 0.0 0.0 0.0) (planet 1) (planet 2) (planet 3) (planet 4)))

(do ((step 0 (+ step 1))) ((= step 3000000))
  (advance! bodies 0.01))

(display (exact (round (* 1000 (body-x (vector-ref bodies 1))))))
(newline)
