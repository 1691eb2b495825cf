;; Guile's arrays. One of a single dimension from zero is a vector, and any can hold any object.
(library (schemite internal guile arrays)
  (export make-array make-typed-array list->array list->typed-array array? array-ref array-set!
          array-rank array-shape array-dimensions array-length array-in-bounds? array-fill!
          array->list array-for-each array-map! array-index-map! array-copy! array-copy array-equal?
          make-shared-array transpose-array array-cell-ref grid? with-arrays)
  (import (rnrs)
          (only (schemite primitives) %immutable?)
          (only (srfi 1) append-map iota)
          (only (schemite internal common structures) compare-by-fields)
          (schemite internal numeric-vectors storage))

  ;; BOUNDS has a list (low high) for each dimension. An item's place in ITEMS is ORIGIN plus each
  ;; of its indices times the stride for that dimension.
  (define-record-type (grid make-grid grid?)
    (nongenerative schemite-guile-array)
    (sealed #t)
    (fields bounds items origin strides))

  (compare-by-fields grid)

  (define (array? object) (or (grid? object) (vector? object)))
  (define (extent bound) (+ (- (cadr bound) (car bound)) 1))
  (define (bound-of size) (if (pair? size) size (list 0 (- size 1))))
  (define (weighted strides indices) (apply + (map * strides indices)))

  (define (as-grid array)
    (if (vector? array) (make-grid (list (bound-of (vector-length array))) array 0 '(1)) array))

  (define (array-shape array) (grid-bounds (as-grid array)))
  (define (array-rank array) (if (array? array) (length (array-shape array)) 0))
  (define (array-length array) (extent (car (array-shape array))))

  (define (array-dimensions array)
    (map (lambda (bound) (if (zero? (car bound)) (extent bound) bound)) (array-shape array)))

  (define (array-of dimensions make-items)
    (let* ((bounds (map bound-of dimensions))
           (sizes (fold-right (lambda (bound sizes) (cons (* (extent bound) (car sizes)) sizes))
                              '(1)
                              bounds))
           (items (make-items (car sizes))))
      (if (and (= (length bounds) 1) (zero? (caar bounds)))
          items
          (make-grid bounds items (- (weighted (cdr sizes) (map car bounds))) (cdr sizes)))))

  (define (make-array fill . dimensions)
    (array-of dimensions (lambda (size) (make-vector size fill))))

  ;; SHAPE is a rank, or has a lower bound or both bounds for each dimension.
  (define (list->array shape rows)
    (let flatten ((lows (if (list? shape) shape (map (lambda (n) 0) (iota shape))))
                  (items (list rows))
                  (bounds '()))
      (if (null? lows)
          (array-of (reverse bounds) (lambda (size) (list->vector items)))
          (let ((low (if (pair? (car lows)) (caar lows) (car lows)))
                (size (if (pair? items) (length (car items)) 0)))
            (unless (for-all (lambda (row) (= (length row) size)) items)
              (assertion-violation 'list->array "the rows differ in length" rows))
            (flatten (cdr lows) (append-map values items) (cons (list low (+ low size -1)) bounds))))))

  (define (make-typed-array type fill . dimensions) (apply make-array fill dimensions))
  (define (list->typed-array type shape rows) (list->array shape rows))

  (define (within? bound index) (<= (car bound) index (cadr bound)))
  (define (array-in-bounds? array . indices) (for-all within? (array-shape array) indices))

  (define (place grid indices)
    (let loop ((place (grid-origin grid)) (bounds (grid-bounds grid)) (strides (grid-strides grid))
               (rest indices))
      (cond ((and (null? bounds) (null? rest)) place)
            ((and (pair? bounds) (pair? rest) (within? (car bounds) (car rest)))
             (loop (+ place (* (car strides) (car rest))) (cdr bounds) (cdr strides) (cdr rest)))
            (else (assertion-violation 'array-ref "the indices are out of range" indices)))))

  (define (array-ref array . indices)
    (let ((grid (as-grid array))) (vector-ref (grid-items grid) (place grid indices))))

  (define (array-set! array value . indices)
    (let ((grid (as-grid array))) (vector-set! (grid-items grid) (place grid indices) value)))

  (define (for-each-index visit array)
    (let nest ((bounds (array-shape array)) (indices '()))
      (if (null? bounds)
          (visit (reverse indices))
          (do ((index (caar bounds) (+ index 1))) ((> index (cadar bounds)))
            (nest (cdr bounds) (cons index indices))))))

  (define (items-at indices arrays) (map (lambda (array) (apply array-ref array indices)) arrays))

  (define (array-for-each f array . more)
    (for-each-index (lambda (indices) (apply f (items-at indices (cons array more)))) array))

  (define (array-index-map! array f)
    (for-each-index (lambda (indices) (apply array-set! array (apply f indices) indices)) array))

  (define (array-map! target f . sources)
    (array-index-map! target (lambda indices (apply f (items-at indices sources)))))

  (define (array-fill! array value) (array-index-map! array (lambda indices value)))

  (define (array-copy! source target)
    (for-each-index (lambda (at) (apply array-set! target (apply array-ref source at) at)) source))

  (define (array-copy array)
    (let ((copy (apply make-array #f (array-shape array))))
      (array-copy! array copy)
      copy))

  (define (array-equal? a b) (equal? (array-copy a) (array-copy b)))

  (define (array->list array)
    (let nest ((bounds (array-shape array)) (indices '()))
      (if (null? bounds)
          (apply array-ref array (reverse indices))
          (map (lambda (index) (nest (cdr bounds) (cons index indices)))
               (iota (extent (car bounds)) (caar bounds))))))

  ;; TRANSLATE is affine, so its values at zero and one step along each axis tell all of it.
  (define (make-shared-array array translate . dimensions)
    (let* ((grid (as-grid array)) (axes (iota (length dimensions))))
      (define (offset axis)
        (weighted (grid-strides grid)
                  (apply translate (map (lambda (other) (if (eqv? other axis) 1 0)) axes))))
      (make-grid (map bound-of dimensions)
                 (grid-items grid)
                 (+ (grid-origin grid) (offset #f))
                 (map (lambda (axis) (- (offset axis) (offset #f))) axes))))

  (define (transpose-array array . axes)
    (let ((bounds (map cons axes (array-shape array))))
      (apply make-shared-array array
             (lambda indices (map (lambda (axis) (list-ref indices axis)) axes))
             (map (lambda (axis) (cdr (assv axis bounds))) (iota (+ (apply max axes) 1))))))

  (define (array-cell-ref array . indices)
    (let ((bounds (list-tail (array-shape array) (length indices))))
      (if (null? bounds)
          (apply array-ref array indices)
          (apply make-shared-array array (lambda rest (append indices rest)) bounds))))

  ;; A copy of a constant, in which the reader has left #2(...) as a vector of a tag and a list.
  (define (with-arrays datum)
    (define (untagged items)
      (let ((tag (and (= (vector-length items) 2) (vector-ref items 0))))
        (define (name) (string-copy (symbol->string tag) 1))
        (case tag
          ((|#1| |#2| |#3| |#4|) (list->array (string->number (name)) (vector-ref items 1)))
          ((|#s8| |#u16| |#s16| |#u32| |#s32| |#u64| |#s64| |#f32| |#f64|)
           (list->items (string->symbol (name)) (vector-ref items 1)))
          (else items))))
    (cond ((not (%immutable? datum)) datum)
          ((pair? datum) (cons (with-arrays (car datum)) (with-arrays (cdr datum))))
          ((vector? datum) (untagged (vector-map with-arrays datum)))
          ((string? datum) (string-copy datum))
          (else datum))))
