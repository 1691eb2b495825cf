#!r6rs
;; A stable merge sort. Each merge fills a new vector and leaves its inputs alone, so a comparison
;; that escapes or returns again spoils neither the argument nor an earlier result.
(library (rnrs sorting (6))
  (export list-sort vector-sort vector-sort!)
  (import (schemite syntax)
          (only (schemite primitives)
                %applying %check-lists %check-vectors %mutable-vector? vector-copy + - < =
                assertion-violation fxarithmetic-shift-right list->vector make-vector vector
                vector->list vector-length vector-ref vector-set!))

  ;; Fills TARGET from position AT to its end with the elements of SOURCE from START on.
  (define (fill-from! target at source start)
    (let loop ((at at) (from start))
      (when (< at (vector-length target))
        (vector-set! target at (vector-ref source from))
        (loop (+ at 1) (+ from 1)))))

  ;; Neither run is empty.
  (define (merge less? left right)
    (let ((merged (make-vector (+ (vector-length left) (vector-length right)) 0)))
      (let loop ((i 0) (j 0))
        (if (less? (vector-ref right j) (vector-ref left i))
            (let ((next (+ j 1)))
              (vector-set! merged (+ i j) (vector-ref right j))
              (if (< next (vector-length right))
                  (loop i next)
                  (fill-from! merged (+ i next) left i)))
            (let ((next (+ i 1)))
              (vector-set! merged (+ i j) (vector-ref left i))
              (if (< next (vector-length left))
                  (loop next j)
                  (fill-from! merged (+ next j) right j)))))
      merged))

  ;; A sorted vector of the COUNT elements of ITEMS from START on. No split leaves fewer than
  ;; two, so such a count is the whole of ITEMS.
  (define (sorted less? items start count)
    (cond ((< 3 count)
           (let* ((half (fxarithmetic-shift-right count 1))
                  (left (sorted less? items start half)))
             (merge less? left (sorted less? items (+ start half) (- count half)))))
          ((< count 2) items)
          (else
           (let ((a (vector-ref items start))
                 (b (vector-ref items (+ start 1))))
             (define (finish low high)
               (if (= count 2)
                   (vector low high)
                   (insert less? (vector-ref items (+ start 2)) low high)))
             (if (less? b a) (finish b a) (finish a b))))))

  (define (insert less? item low high)
    (if (less? item high)
        (if (less? item low) (vector item low high) (vector low item high))
        (vector low high item)))

  (define (list-sort less? items)
    (let ((count (%check-lists (%applying 'list-sort less?) items)))
      (vector->list (sorted less? (list->vector items) 0 count))))

  (define (vector-sort less? items)
    (vector-copy (sorted less? items 0 (%check-vectors (%applying 'vector-sort less?) items))))

  (define (vector-sort! less? items)
    (let ((count (%check-vectors (%applying 'vector-sort! less?) items)))
      (when (< 1 count)
        (unless (%mutable-vector? items)
          (assertion-violation 'vector-sort! "expected a mutable vector" items))
        (fill-from! items 0 (sorted less? items 0 count) 0)))))
