;; Search trees that never change. Each node is above those of lower priority, and priorities are
;; pseudo-random, so a tree is balanced in whatever order its keys come. The empty one is #f.
(library (schemite internal treaps)
  (export treap-ref treap-set treap-first treap-last treap-values (rename (split treap-split)))
  (import (rnrs))

  (define-record-type node
    (nongenerative schemite-treap)
    (sealed #t)
    (fields key value priority left right))

  (define leaf-count 0)

  (define (leaf key value)
    (set! leaf-count (+ leaf-count 1))
    (make-node key value (equal-hash leaf-count) #f #f))

  (define (with-children node left right)
    (make-node (node-key node) (node-value node) (node-priority node) left right))

  ;; The value of KEY, or #f.
  (define (treap-ref less? node key)
    (cond ((not node) #f)
          ((less? key (node-key node)) (treap-ref less? (node-left node) key))
          ((less? (node-key node) key) (treap-ref less? (node-right node) key))
          (else (node-value node))))

  ;; The value at one end, or #f.
  (define (outermost node side)
    (and node (if (side node) (outermost (side node) side) (node-value node))))

  (define (treap-first node) (outermost node node-left))
  (define (treap-last node) (outermost node node-right))

  (define (treap-values node)
    (let walk ((node node) (rest '()))
      (if node
          (walk (node-left node) (cons (node-value node) (walk (node-right node) rest)))
          rest)))

  ;; The trees of the keys below KEY, and of those above it.
  (define (split less? node key)
    (cond ((not node) (values #f #f))
          ((less? key (node-key node))
           (let-values (((below above) (split less? (node-left node) key)))
             (values below (with-children node above (node-right node)))))
          ((less? (node-key node) key)
           (let-values (((below above) (split less? (node-right node) key)))
             (values (with-children node (node-left node) below) above)))
          (else (values (node-left node) (node-right node)))))

  (define (join below above)
    (cond ((not (and below above)) (or below above))
          ((> (node-priority below) (node-priority above))
           (with-children below (node-left below) (join (node-right below) above)))
          (else (with-children above (join below (node-left above)) (node-right above)))))

  ;; A tree in which KEY has VALUE, or is absent if that is #f.
  (define (treap-set less? node key value)
    (let-values (((below above) (split less? node key)))
      (join below (join (and value (leaf key value)) above)))))
