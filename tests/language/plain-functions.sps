#!r6rs
;; Wherever a plain function leaves, the general code must give the same answer, with each effect once.
(import (rnrs) (check))

;; Hides what its argument is, so that a procedure is not inlined.
(define (hidden value) (car (apply list value '())))

(define (power base count)
  (do ((i 0 (+ i 1)) (product 1 (* product base))) ((= i count) product)))

(check (power 3 4) 81)
(check (power 3 50) 717897987691852588770249)
(check (power (hidden 1/2) 3) 1/8)
(check (power (hidden -0.0) 3) -0.0)
(check (power (hidden 2.5) 0) 1)

;; The overflow comes between two effects, in a callee, some turns into the loop.
(define (scale! items index factor counts)
  (vector-set! counts index (+ (vector-ref counts index) 1))
  (vector-set! items index (* (vector-ref items index) factor)))

(define (scale-all! items factor counts)
  (do ((index 0 (+ index 1))) ((= index (vector-length items)) (list items counts))
    (scale! items index factor counts)))

(check (scale-all! (vector 1 4000000000 2) 4000000000 (vector 0 0 0))
       '(#(4000000000 16000000000000000000 8000000000) #(1 1 1)))
(check (scale-all! (vector 1 (hidden 0.5) 2) 2 (vector 0 0 0)) '(#(2 1.0 4) #(1 1 1)))
(check (let ((both (vector 1 2))) (scale-all! both 10 both)) '(#(20 30) #(20 30)))
(check (let ((items (vector 1 (hidden 'x) 2)) (counts (vector 0 0 0)))
         (guard (e (#t (list (condition-who e) items counts))) (scale-all! items 2 counts)))
       '(* #(2 x 2) #(1 1 0)))
(check-raises assertion-violation? (scale-all! '#(1 2) 2 (vector 0 0)))

;; Recursion goes deeper than any native stack.
(define (triangle n) (if (= n 0) 0 (+ n (triangle (- n 1)))))

(define visits 0)
(define (descend! n)
  (set! visits (+ visits 1))
  (unless (= n 0) (descend! (- n 1)))
  (set! visits (+ visits 1)))

(check (triangle 300000) 45000150000)
(check (begin (descend! 100000) visits) 200002)

;; Under a mask only the low bits count, whatever the size or sign of the operands.
(define (mix x) (bitwise-and (+ (* x 6364136223846793005) 1) #xFFFFFFFFFFFFFFFF))

(check ((hidden mix) 3) 645664597830827400)
(check ((hidden mix) -1) 12082607849862758612)
(check ((hidden mix) (+ (expt 2 64) 3)) 645664597830827400)

;; Only the low bits of one arm are known, and the other arm may be anything.
(define (either x other)
  (bitwise-and (if (symbol? other) (bitwise-not (mix x)) other) #xFFFFFFFFFFFFFFFF))

(check ((hidden either) 6 7) 7)
(check ((hidden either) 3 'none) 17801079475878724215)

(define (make-mixer state)
  (lambda ()
    (set! state (mod (+ (* state 6364136223846793005) 1) (expt 2 64)))
    (div state (expt 2 60))))

(check (map (lambda (seed) ((make-mixer seed))) (hidden '(3 -1 1.0))) '(0 10 5.0))
(check (guard (e (#t (condition-who e))) ((make-mixer (hidden 'x)))) '*)

;; One vector may hold fixnums for some code, and whole words for other code.
(define (bump-fixnum! cell) (vector-set! cell 0 (fx+ (vector-ref cell 0) 1)) cell)
(define (bump-word! cell) (vector-set! cell 0 (mix (vector-ref cell 0))) cell)

(check ((hidden bump-word!) ((hidden bump-fixnum!) (vector -2))) '#(12082607849862758612))

;; Raw flonums keep their bits, in vectors and in fields.
(define (through-a-vector index)
  (let ((items (make-vector 3 -0.0)))
    (vector-set! items 1 (fl/ 0.0 0.0))
    (vector-set! items 2 1e300)
    (vector-ref items index)))

(check ((hidden through-a-vector) 0) -0.0)
(check (nan? ((hidden through-a-vector) 1)) #t)
(check ((hidden through-a-vector) 2) 1e300)
(check (guard (e (#t (condition-who e))) ((hidden through-a-vector) 3)) 'vector-ref)

(define-record-type particle (fields (mutable position) (mutable speed)))

(define (fall steps)
  (let ((particle (make-particle 0.0 0.0)))
    (do ((step 0 (+ step 1))) ((= step steps) (particle-position particle))
      (particle-speed-set! particle (+ (particle-speed particle) 0.5))
      (particle-position-set! particle (- (particle-position particle) (particle-speed particle))))))

(check (fall 4) -5.0)

;; A square root or a quotient may leave the type of its operands.
(define (root x) (sqrt (- x 1.0)))
(define (half n) (/ n 2))

(check (list ((hidden root) 5.0) (real? ((hidden root) -3.0))) '(2.0 #f))
(check (list ((hidden half) 4) ((hidden half) 3)) '(2 3/2))

(define (share part whole) (* 100.0 (/ part whole)))
(define (weight n) (/ 1.0 (+ (/ (* n n) 2) 1)))

(check (map (hidden share) '(0 1 1 1/2) '(4 4 -4 2)) '(0 25.0 -25.0 25.0))
(check (map (hidden weight) '(0 1 2)) (list 1.0 (/ 1.0 1.5) (/ 1.0 3.0)))

;; A walk along a list meets other numbers, and an end that is no list.
(define (total items)
  (let loop ((items items) (sum 0))
    (if (null? items) sum (loop (cdr items) (+ sum (car items))))))

(check (total '(1 2.5 1/2)) 4.0)
(check (guard (e (#t (condition-irritants e))) (total (hidden '(1 2 . 3)))) '(3))

;; A loop that allocates leaves for each collection, and goes on where it was.
(define (count-down n)
  (do ((n n (- n 1)) (items '() (cons n items))) ((= n 0) items)))

(check (total (count-down 400000)) 80000200000)

(report)
