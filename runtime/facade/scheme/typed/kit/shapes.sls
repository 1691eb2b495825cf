(library (kit shapes)
  (export make-shape shape? shape-name shape-name-set! make-circle circle-radius make-ring area
          largest make-sorter sorted make-cell cell-content too-small? too-small-radius)
  (import (rnrs))

  (define-record-type shape (fields (mutable name)))
  (define-record-type circle (parent shape) (fields radius))
  (define-record-type ring
    (parent circle)
    (fields hole)
    (protocol (lambda (make) (lambda (radius hole) ((make "ring" radius) hole)))))
  (define-condition-type &too-small &error make-too-small too-small? (radius too-small-radius))

  (define (area circle)
    (let ((radius (circle-radius circle)))
      (when (< radius 1)
        (raise (condition (make-too-small radius) (make-message-condition "too small"))))
      (* 3.0 radius radius)))

  (define (largest circles)
    (fold-left (lambda (best next) (if (and best (> (area best) (area next))) best next)) #f circles))

  (define-record-type sorter (fields before?))
  (define (sorted sorter items)
    (list-sort (lambda (a b) ((sorter-before? sorter) a b)) items))

  (define cell (make-record-type-descriptor 'cell #f #f #f #f '#((immutable content))))
  (define make-cell (record-constructor (make-record-constructor-descriptor cell #f #f)))
  (define cell-content (record-accessor cell 0)))
