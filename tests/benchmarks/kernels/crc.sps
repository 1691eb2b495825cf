#!r6rs
;; Checksums of a bytevector: CRC-32 from a table, and Adler-32.
(import (rnrs))

(define table
  (let ((table (make-vector 256)))
    (do ((byte 0 (+ byte 1))) ((= byte 256) table)
      (do ((bit 0 (+ bit 1))
           (crc byte (bitwise-xor (bitwise-arithmetic-shift-right crc 1)
                                  (if (odd? crc) #xEDB88320 0))))
          ((= bit 8) (vector-set! table byte crc))))))

(define (crc-32 bytes start)
  (do ((i 0 (+ i 1))
       (crc (bitwise-xor start #xFFFFFFFF)
            (bitwise-xor (vector-ref table (bitwise-and (bitwise-xor crc (bytevector-u8-ref bytes i))
                                                        #xFF))
                         (bitwise-arithmetic-shift-right crc 8))))
      ((= i (bytevector-length bytes)) (bitwise-xor crc #xFFFFFFFF))))

(define (adler-32 bytes start)
  (let loop ((i 0) (low (mod start 65536)) (high (div start 65536)))
    (if (< i (bytevector-length bytes))
        (let ((low (mod (+ low (bytevector-u8-ref bytes i)) 65521)))
          (loop (+ i 1) low (mod (+ high low) 65521)))
        (+ (* high 65536) low))))

(define data
  (let ((bytes (make-bytevector 100000)))
    (do ((i 0 (+ i 1))) ((= i 100000) bytes)
      (bytevector-u8-set! bytes i (mod (* i i) 251)))))

(display (do ((round 0 (+ round 1))
              (crc 0 (crc-32 data crc))
              (adler 1 (adler-32 data adler)))
             ((= round 500) (list crc adler))))
(newline)
