#!r6rs
;; Allocation: binary trees that are built and walked.
(import (rnrs))

(define-record-type node (fields left right))

(define (build depth)
  (if (= depth 0)
      (make-node #f #f)
      (make-node (build (- depth 1)) (build (- depth 1)))))

(define (size tree)
  (if (node-left tree)
      (+ 1 (size (node-left tree)) (size (node-right tree)))
      1))

(display (do ((round 0 (+ round 1))
              (total 0 (+ total (size (build 13)))))
             ((= round 150) total)))
(newline)
