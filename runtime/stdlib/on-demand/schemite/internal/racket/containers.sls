;; Racket's sets and mutable pairs. A set is copied for each change.
(library (schemite internal racket containers)
  (export set set? list->set set->list set-member? set-count set-empty? set-add set-remove set-add!
          set-remove! set-union set-intersect set-subtract subset? set=? mcons mpair? mcar mcdr
          set-mcar! set-mcdr! mlist list->mlist mlist->list
          (rename (set mutable-set) (set seteq) (set mutable-seteq)))
  (import (rnrs) (only (schemite internal common structures) compare-by-fields))

  (define-record-type (items make-set set?)
    (nongenerative schemite-racket-set)
    (sealed #t)
    (fields (immutable table table-of)))

  (define (set-add! items item) (hashtable-set! (table-of items) item #t))
  (define (set-remove! items item) (hashtable-delete! (table-of items) item))
  (define (set-member? items item) (hashtable-contains? (table-of items) item))
  (define (set-count items) (hashtable-size (table-of items)))
  (define (set-empty? items) (zero? (set-count items)))
  (define (set->list items) (vector->list (hashtable-keys (table-of items))))
  (define (set . members) (list->set members))

  (define (list->set members)
    (let ((items (make-set (make-hashtable equal-hash equal?))))
      (for-each (lambda (member) (set-add! items member)) members)
      items))

  (define (changed items change! item)
    (let ((copy (make-set (hashtable-copy (table-of items) #t))))
      (change! copy item)
      copy))

  (define (set-add items item) (changed items set-add! item))
  (define (set-remove items item) (changed items set-remove! item))
  (define (set-union items . others) (list->set (apply append (map set->list (cons items others)))))

  (define (in? quantifier sets)
    (lambda (item) (quantifier (lambda (items) (set-member? items item)) sets)))

  (define (set-intersect items . others) (list->set (filter (in? for-all others) (set->list items))))
  (define (set-subtract items . others) (list->set (remp (in? exists others) (set->list items))))
  (define (subset? a b) (set-empty? (set-subtract a b)))
  (define (set=? a b) (and (subset? a b) (subset? b a)))

  (define-record-type (mpair mcons mpair?)
    (nongenerative schemite-racket-mutable-pair)
    (sealed #t)
    (fields (mutable first mcar set-mcar!) (mutable rest mcdr set-mcdr!)))

  (compare-by-fields mpair)

  (define (list->mlist items) (fold-right mcons '() items))
  (define (mlist . items) (list->mlist items))

  (define (mlist->list items)
    (if (null? items) items (cons (mcar items) (mlist->list (mcdr items))))))
