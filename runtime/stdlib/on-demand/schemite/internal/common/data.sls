;; The boxes, keywords and fxvectors of the dialects, which can be written as constants.
(library (schemite internal common data)
  (export box box-immutable box? box-mutable? unbox set-box!
          keyword? keyword->string string->keyword
          vector->fxvector fxvector? fxvector-items untagged)
  (import (rnrs) (only (schemite primitives) make-weak-eq-hashtable))

  (define-record-type (cell make-box box?)
    (nongenerative schemite-mzscheme-box)
    (sealed #t)
    (fields (mutable content unbox content-set!) (immutable mutable? box-mutable?)))

  (define (box content) (make-box content #t))
  (define (box-immutable content) (make-box content #f))

  (define (set-box! box content)
    (unless (and (box? box) (box-mutable? box))
      (assertion-violation 'set-box! "expected a mutable box" box))
    (content-set! box content))

  (define-record-type keyword
    (nongenerative schemite-mzscheme-keyword)
    (sealed #t)
    (fields name))

  ;; The keyword for each symbol. It is made on first use.
  (define keywords #f)

  (define (string->keyword text)
    (unless keywords (set! keywords (make-weak-eq-hashtable)))
    (let ((name (string->symbol text)))
      (hashtable-update! keywords name (lambda (known) (or known (make-keyword name))) #f)
      (hashtable-ref keywords name #f)))

  (define (keyword->string keyword)
    (string-copy (symbol->string (keyword-name keyword))))

  (define-record-type (fxvector vector->fxvector fxvector?)
    (nongenerative schemite-fxvector)
    (sealed #t)
    (fields items))

  ;; What VECTOR stands for: the reader gives #&x and #:x as vectors of a tag and a datum.
  (define (untagged vector)
    (case (and (= (vector-length vector) 2) (vector-ref vector 0))
      ((|#&|) (box (vector-ref vector 1)))
      ((|#vfx|) (vector->fxvector (list->vector (vector-ref vector 1))))
      ((|#hash| |#hasheq| |#hasheqv|)
       (let ((table (make-hashtable equal-hash equal?)))
         (for-each (lambda (entry) (hashtable-set! table (car entry) (cdr entry)))
                   (vector-ref vector 1))
         table))
      ((|#:|) (string->keyword (call-with-string-output-port
                                (lambda (port) (display (vector-ref vector 1) port)))))
      (else vector))))
