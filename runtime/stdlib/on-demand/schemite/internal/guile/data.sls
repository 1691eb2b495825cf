;; Guile's procedures on strings, lists, arrays and records.
(library (schemite internal guile data)
  (export string-split substring string-capitalize make-symbol delq delv and=> noop *unspecified*
          make-array array? array-ref array-set! array-dimensions array-fill! array->list
          list->array make-record-type record-constructor record-accessor record-modifier
          most-positive-fixnum most-negative-fixnum log10 (rename (nil |#nil|)))
  (import (except (rnrs) substring record-constructor record-accessor)
          (prefix (only (rnrs) record-constructor record-accessor) r6rs:)
          (only (schemite) void)
          (only (schemite primitives) %uninterned-symbol)
          (only (srfi 1) append-map iota list-index)
          (only (srfi 13) string-index)
          (schemite internal arguments))

  (define nil '())
  (define *unspecified* (void))
  (define most-positive-fixnum (greatest-fixnum))
  (define most-negative-fixnum (least-fixnum))
  (define (log10 z) (log z 10))

  (define* (substring text (string-range text start end)) (string-copy text start end))
  (define (string-capitalize text) (string-titlecase text))
  (define (make-symbol name) (%uninterned-symbol name))

  (define (string-split text separator)
    (let split ((start 0))
      (let ((end (string-index text separator start)))
        (if end
            (cons (substring text start end) (split (+ end 1)))
            (list (substring text start))))))

  (define (delq object items) (remq object items))
  (define (delv object items) (remv object items))
  (define (and=> value f) (and value (f value)))
  (define (noop . arguments) (and (pair? arguments) (car arguments)))

  ;; An array of one dimension from zero is a vector. BOUNDS has a list (low high) for each.
  (define-record-type (grid make-grid grid?)
    (nongenerative schemite-guile-array)
    (sealed #t)
    (fields bounds items))

  (define (array? object) (or (grid? object) (vector? object)))
  (define (items-of array) (if (vector? array) array (grid-items array)))
  (define (extent bound) (+ (- (cadr bound) (car bound)) 1))

  (define (bounds-of array)
    (if (vector? array) `((0 ,(- (vector-length array) 1))) (grid-bounds array)))

  (define (array-of dimensions make-items)
    (let* ((bounds (map (lambda (size) (if (pair? size) size (list 0 (- size 1)))) dimensions))
           (items (make-items (apply * (map extent bounds)))))
      (if (and (= (length bounds) 1) (zero? (caar bounds))) items (make-grid bounds items))))

  (define (make-array fill . dimensions)
    (array-of dimensions (lambda (size) (make-vector size fill))))

  (define (list->array rank rows)
    (let flatten ((rank rank) (items (list rows)) (dimensions '()))
      (if (zero? rank)
          (array-of (reverse dimensions) (lambda (size) (list->vector items)))
          (flatten (- rank 1)
                   (append-map values items)
                   (cons (if (pair? items) (length (car items)) 0) dimensions)))))

  (define (offset array indices)
    (fold-left (lambda (offset bound index)
                 (unless (<= (car bound) index (cadr bound))
                   (assertion-violation 'array-ref "the index is out of range" index))
                 (+ (* offset (extent bound)) (- index (car bound))))
               0
               (bounds-of array)
               indices))

  (define (array-ref array . indices) (vector-ref (items-of array) (offset array indices)))

  (define (array-set! array value . indices)
    (vector-set! (items-of array) (offset array indices) value))

  (define (array-fill! array value) (vector-fill! (items-of array) value))

  (define (array-dimensions array)
    (map (lambda (bound) (if (zero? (car bound)) (extent bound) bound)) (bounds-of array)))

  (define (array->list array)
    (let nest ((bounds (bounds-of array)) (indices '()))
      (if (null? bounds)
          (apply array-ref array (reverse indices))
          (map (lambda (index) (nest (cdr bounds) (cons index indices)))
               (iota (extent (car bounds)) (caar bounds))))))

  (define (make-record-type name fields)
    (make-record-type-descriptor (if (string? name) (string->symbol name) name) #f #f #f #f
                                 (list->vector (map (lambda (field) (list 'mutable field))
                                                    fields))))

  (define (record-constructor type)
    (r6rs:record-constructor (make-record-constructor-descriptor type #f #f)))

  (define (field-index type name)
    (or (list-index (lambda (field) (eq? field name)) (vector->list (record-type-field-names type)))
        (assertion-violation #f "the record type has no such field" name)))

  (define (record-accessor type name) (r6rs:record-accessor type (field-index type name)))
  (define (record-modifier type name) (record-mutator type (field-index type name))))
