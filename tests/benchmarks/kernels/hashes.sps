#!r6rs
;; Arithmetic that is masked to 64 bits: FNV-1a over the bytes of a SplitMix generator.
(import (rnrs))

(define mask (- (expt 2 64) 1))

(define (wrap n) (bitwise-and n mask))

(define (fold-down z count)
  (bitwise-xor z (bitwise-arithmetic-shift-right z count)))

(define (mix z)
  (let* ((z (wrap (* (fold-down z 30) #xBF58476D1CE4E5B9)))
         (z (wrap (* (fold-down z 27) #x94D049BB133111EB))))
    (fold-down z 31)))

(define (fill-randomly! bytes seed)
  (do ((i 0 (+ i 8))
       (state seed (mod (+ state #x9E3779B97F4A7C15) (expt 2 64))))
      ((>= i (bytevector-length bytes)))
    (bytevector-u64-set! bytes i (mix state) (endianness little))))

(define (fnv-1a bytes)
  (do ((i 0 (+ i 1))
       (hash #xCBF29CE484222325
             (wrap (* (bitwise-xor hash (bytevector-u8-ref bytes i)) #x100000001B3))))
      ((= i (bytevector-length bytes)) hash)))

(define (chain rounds)
  (let ((bytes (make-bytevector 65536)))
    (do ((round 0 (+ round 1))
         (hash 1 (fnv-1a bytes)))
        ((= round rounds) hash)
      (fill-randomly! bytes hash))))

(display (chain 2000))
(newline)
