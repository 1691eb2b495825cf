(library (masked-arithmetic)
  (export fnv-1a)
  (import (rnrs))

  (define (fnv-1a bytes)
    (do ((index 0 (+ index 1))
         (hash 14695981039346656037
               (mod (* (bitwise-xor hash (bytevector-u8-ref bytes index)) 1099511628211)
                    (expt 2 64))))
        ((= index (bytevector-length bytes)) hash))))
