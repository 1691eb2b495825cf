(library (kit numbers)
  (export add factorial average distance integrate sum total mean dot scale! divide fnv-1a triangle
          clamp make-adder next! golden-ratio limit greeting primes precision show
          vector-sum announce plus)
  (import (rnrs) (only (schemite) make-parameter))

  (define (add a b) (+ a b))
  (define (factorial n) (if (= n 0) 1 (* n (factorial (- n 1)))))
  (define (average a b) (/ (+ a b) 2))
  (define (distance x y) (sqrt (+ (* x x) (* y y))))
  (define (integrate f from to) (* 0.5 (- to from) (+ (f from) (f to))))
  (define (sum items) (if (null? items) 0 (+ (car items) (sum (cdr items)))))
  (define (total . items) (apply + items))
  (define (mean items) (/ (fold-left + 0 items) (length items)))
  (define (divide a b) (values (div a b) (mod a b)))

  (define (dot a b)
    (do ((i 0 (+ i 1)) (sum 0.0 (+ sum (* (vector-ref a i) (vector-ref b i)))))
        ((= i (vector-length a)) sum)))

  (define (vector-sum v)
    (do ((i 0 (+ i 1)) (sum 0 (+ sum (vector-ref v i)))) ((= i (vector-length v)) sum)))

  (define (announce text) (assert (string? text)) (display text) (newline))
  (define plus fx+)

  (define (scale! v factor)
    (do ((i 0 (+ i 1))) ((= i (vector-length v)))
      (vector-set! v i (fl* factor (vector-ref v i)))))

  (define (fnv-1a bytes)
    (let loop ((i 0) (hash 14695981039346656037))
      (if (= i (bytevector-length bytes))
          hash
          (loop (+ i 1)
                (bitwise-and (* (bitwise-xor hash (bytevector-u8-ref bytes i)) 1099511628211)
                             #xFFFFFFFFFFFFFFFF)))))

  (define (triangle n)
    (let ((sum 0))
      (do ((i 1 (+ i 1))) ((> i n) sum)
        (set! sum (+ sum n (- i n))))))

  (define clamp
    (case-lambda
      ((n high) (clamp n 0 high))
      ((n low high) (max low (min n high)))))

  (define (make-adder n) (lambda (x) (+ x n)))
  (define next! (let ((count 0)) (lambda () (set! count (+ count 1)) count)))

  (define golden-ratio 1.618)
  (define limit 100)
  (define greeting "hello")
  (define primes (list 2 3 5))
  (define precision (make-parameter 2 (lambda (digits) (+ 1 (exact (round digits))))))
  (define (show) (make-string (precision) #\0)))
