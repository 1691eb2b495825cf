;; Sorting and merging, with the sequence first.
(library (srfi 95)
  (export sorted? merge sort sort! (rename (merge merge!)))
  (import (rnrs) (schemite internal arguments) (prefix (schemite internal common lists) plain:))

  (define (by key less?) (lambda (a b) (less? (key a) (key b))))

  (define* (sorted? items less? (key values)) (plain:sorted? items (by key less?)))
  (define* (merge a b less? (key values)) (plain:merge a b (by key less?)))
  (define* (sort items less? (key values)) (plain:sort items (by key less?)))
  (define* (sort! items less? (key values)) (plain:sort! items (by key less?))))
