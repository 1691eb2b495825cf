;; The vectors of SRFIs 4 and 160. One of u8 is a bytevector, and any other is a record.
(library (schemite internal numeric-vectors storage)
  (export element? typed? numeric-vector-of? kind-of make-items list->items items-length items-ref
          items-set! items->list)
  (import (rnrs) (schemite internal arguments) (schemite internal common structures))

  (define-record-type (typed make-typed typed?)
    (nongenerative schemite-numeric-vector)
    (sealed #t)
    (fields kind items))

  (compare-by-fields typed)

  (define (numeric-vector-of? kind object)
    (if (eq? kind 'u8) (bytevector? object) (and (typed? object) (eq? (typed-kind object) kind))))

  (define (kind-of items) (if (bytevector? items) 'u8 (typed-kind items)))

  (define (element? kind object)
    (define (within? low high) (and (integer? object) (exact? object) (<= low object high)))
    (case kind
      ((u8) (within? 0 #xFF))
      ((s8) (within? #x-80 #x7F))
      ((u16) (within? 0 #xFFFF))
      ((s16) (within? #x-8000 #x7FFF))
      ((u32) (within? 0 #xFFFFFFFF))
      ((s32) (within? #x-80000000 #x7FFFFFFF))
      ((u64) (within? 0 #xFFFFFFFFFFFFFFFF))
      ((s64) (within? #x-8000000000000000 #x7FFFFFFFFFFFFFFF))
      ((f32 f64) (flonum? object))
      (else (and (number? object) (inexact? object)))))

  (define (single x)
    (let ((bytes (make-bytevector 4)))
      (bytevector-ieee-single-native-set! bytes 0 x)
      (bytevector-ieee-single-native-ref bytes 0)))

  ;; NUMBER as a vector of this KIND holds it.
  (define (stored kind number)
    (case kind
      ((f32) (single number))
      ((f64) (real->flonum number))
      ((c64) (make-rectangular (single (real-part number)) (single (imag-part number))))
      ((c128) (make-rectangular (inexact (real-part number)) (inexact (imag-part number))))
      (else (unless (element? kind number)
              (assertion-violation kind "the vector cannot hold this" number))
            number)))

  (define* (make-items kind size (fill 0))
    (if (eq? kind 'u8)
        (make-bytevector size (stored kind fill))
        (make-typed kind (make-vector size (stored kind fill)))))

  (define (list->items kind numbers)
    (if (eq? kind 'u8)
        (u8-list->bytevector numbers)
        (make-typed kind (list->vector (map (lambda (number) (stored kind number)) numbers)))))

  (define (items-length items)
    (if (bytevector? items) (bytevector-length items) (vector-length (typed-items items))))

  (define (items-ref items index)
    (if (bytevector? items) (bytevector-u8-ref items index) (vector-ref (typed-items items) index)))

  (define (items-set! items index number)
    (if (bytevector? items)
        (bytevector-u8-set! items index number)
        (vector-set! (typed-items items) index (stored (typed-kind items) number))))

  (define* (items->list items (start 0) (end (items-length items)))
    (check-range 'vector->list start end (items-length items))
    (do ((index (- end 1) (- index 1)) (numbers '() (cons (items-ref items index) numbers)))
        ((< index start) numbers))))
