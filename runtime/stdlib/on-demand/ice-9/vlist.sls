;; Lists that never change, and that can be searched by key if their items are pairs.
(library (ice-9 vlist)
  (export vlist? vlist-null vlist-null? vlist-cons vlist-head vlist-tail vlist-length vlist-ref
          vlist-fold vlist-map vlist-for-each vlist->list list->vlist vhash-cons vhash-assoc
          vhash-delete vhash-fold vhash-fold* alist->vhash
          (rename (vlist? vhash?) (vhash-consv vhash-consq) (vhash-assv vhash-assq))
          vhash-consv vhash-assv)
  (import (rnrs)
          (only (srfi 1) fold)
          (only (srfi 128) make-equal-comparator make-eqv-comparator)
          (schemite internal dictionaries))

  ;; The two indices give the entries for a key, the latest first.
  (define-record-type vlist
    (nongenerative schemite-guile-vlist)
    (opaque #t)
    (sealed #t)
    (fields (immutable items vlist->list) tail length by-content by-identity))

  (define vlist-null
    (make-vlist '() #f 0 (empty-dictionary (make-equal-comparator))
                (empty-dictionary (make-eqv-comparator))))

  (define (extended items item by-content by-identity)
    (make-vlist (cons item (vlist->list items)) items (+ (vlist-length items) 1) by-content
                by-identity))

  (define (vlist-cons item items)
    (extended items item (vlist-by-content items) (vlist-by-identity items)))

  (define (vlist-null? items) (null? (vlist->list items)))
  (define (vlist-head items) (car (vlist->list items)))
  (define (vlist-ref items index) (list-ref (vlist->list items) index))
  (define (vlist-fold f seed items) (fold f seed (vlist->list items)))
  (define (vlist-for-each f items) (for-each f (vlist->list items)))
  (define (vlist-map f items) (list->vlist (map f (vlist->list items))))
  (define (list->vlist items) (fold-right vlist-cons vlist-null items))

  (define (entries index key) (or (dictionary-ref index key) '()))
  (define (latest index key) (find values (entries index key)))

  (define (with-entry index entry)
    (dictionary-set index (car entry) (cons entry (entries index (car entry)))))

  (define (vhash-cons key value items)
    (let ((entry (cons key value)))
      (extended items entry (with-entry (vlist-by-content items) entry) (vlist-by-identity items))))

  (define (vhash-consv key value items)
    (let ((entry (cons key value)))
      (extended items entry (vlist-by-content items) (with-entry (vlist-by-identity items) entry))))

  (define (vhash-assoc key items) (latest (vlist-by-content items) key))
  (define (vhash-assv key items) (latest (vlist-by-identity items) key))

  (define (alist->vhash alist)
    (fold-right (lambda (entry items) (vhash-cons (car entry) (cdr entry) items)) vlist-null alist))

  (define (vhash-delete key items)
    (alist->vhash (remp (lambda (entry) (equal? (car entry) key)) (vlist->list items))))

  (define (vhash-fold f seed items)
    (vlist-fold (lambda (entry result) (f (car entry) (cdr entry) result)) seed items))

  (define (vhash-fold* f seed key items)
    (fold f seed (map cdr (entries (vlist-by-content items) key)))))
