;; Sets and bags.
(library (srfi 113)
  (export set set? set-unfold set-map list->set set-comparator
          (rename (collection-contains? set-contains?) (collection-empty? set-empty?)
                  (collection-disjoint? set-disjoint?) (collection-member set-member)
                  (collection-adjoin set-adjoin) (collection-adjoin! set-adjoin!)
                  (collection-replace set-replace) (collection-replace! set-replace!)
                  (collection-delete set-delete) (collection-delete! set-delete!)
                  (collection-delete-all set-delete-all) (collection-delete-all! set-delete-all!)
                  (collection-search! set-search!) (collection-size set-size)
                  (collection-find set-find) (collection-count set-count)
                  (collection-any? set-any?) (collection-every? set-every?)
                  (collection-for-each set-for-each) (collection-fold set-fold)
                  (collection-filter set-filter) (collection-filter! set-filter!)
                  (collection-remove set-remove) (collection-remove! set-remove!)
                  (collection-partition set-partition) (collection-partition! set-partition!)
                  (collection-copy set-copy) (collection-union set-union)
                  (collection-union! set-union!) (collection-intersection set-intersection)
                  (collection-intersection! set-intersection!)
                  (collection-difference set-difference) (collection-difference! set-difference!)
                  (collection-xor set-xor) (collection-xor! set-xor!) (collection->list set->list)
                  (collection=? set=?) (collection<? set<?) (collection>? set>?)
                  (collection<=? set<=?) (collection>=? set>=?)
                  (collection-comparator set-element-comparator) (list->collection! list->set!))
          bag bag? bag-unfold bag-map list->bag bag-comparator bag-product bag-product!
          bag-for-each-unique bag-increment! bag-decrement!
          bag->set set->bag set->bag! bag->alist alist->bag
          (rename (collection-contains? bag-contains?) (collection-empty? bag-empty?)
                  (collection-disjoint? bag-disjoint?) (collection-member bag-member)
                  (collection-adjoin bag-adjoin) (collection-adjoin! bag-adjoin!)
                  (collection-replace bag-replace) (collection-replace! bag-replace!)
                  (collection-delete bag-delete) (collection-delete! bag-delete!)
                  (collection-delete-all bag-delete-all) (collection-delete-all! bag-delete-all!)
                  (collection-search! bag-search!) (collection-size bag-size)
                  (collection-find bag-find) (collection-count bag-count)
                  (collection-any? bag-any?) (collection-every? bag-every?)
                  (collection-for-each bag-for-each) (collection-fold bag-fold)
                  (collection-filter bag-filter) (collection-filter! bag-filter!)
                  (collection-remove bag-remove) (collection-remove! bag-remove!)
                  (collection-partition bag-partition) (collection-partition! bag-partition!)
                  (collection-copy bag-copy) (collection-union bag-union)
                  (collection-union! bag-union!) (collection-intersection bag-intersection)
                  (collection-intersection! bag-intersection!)
                  (collection-difference bag-difference) (collection-difference! bag-difference!)
                  (collection-xor bag-xor) (collection-xor! bag-xor!) (collection->list bag->list)
                  (collection=? bag=?) (collection<? bag<?) (collection>? bag>?)
                  (collection<=? bag<=?) (collection>=? bag>=?)
                  (collection-comparator bag-element-comparator) (list->collection! list->bag!)
                  (collection-sum bag-sum) (collection-sum! bag-sum!) (count-of bag-element-count)
                  (collection-unique-size bag-unique-size) (fold-counts bag-fold-unique)))
  (import (rnrs)
          (only (srfi 128) comparator? make-comparator)
          (schemite internal arguments)
          (schemite internal collections))

  (define (list->collection! items elements)
    (check-list #f elements)
    (apply collection-adjoin! items elements))

  ;; Implementations differ on where the comparator goes, so either place is accepted.
  (define-syntax define-constructors
    (syntax-rules ()
      ((_ new name from-list unfold map)
       (begin
         (define (from-list comparator elements) (list->collection! (new comparator) elements))
         (define (name comparator . elements) (from-list comparator elements))
         (define (unfold comparator stop? element-of next seed)
           (if (and (procedure? comparator) (comparator? seed))
               (unfold seed comparator stop? element-of next)
               (do ((items (new comparator) (add! items (element-of seed) 1))
                    (seed seed (next seed)))
                   ((stop? seed) items))))
         (define (map comparator f items)
           (if (and (procedure? comparator) (comparator? f))
               (map f comparator items)
               (fold-counts (lambda (element count result) (add! result (f element) count))
                            (new comparator)
                            items)))))))

  (define-constructors new-set set list->set set-unfold set-map)
  (define-constructors new-bag bag list->bag bag-unfold bag-map)

  (define (collection-delete! items . elements) (collection-delete-all! items elements))

  (define (collection-remove! drop? items)
    (collection-filter! (lambda (element) (not (drop? element))) items))

  (define (collection-partition! in? items)
    (let* ((all (collection-copy items)) (in (collection-filter! in? items)))
      (values in (collection-difference! all in))))

  (define (bag-product! factor items)
    (check-count 'bag-product! factor)
    (fold-counts (lambda (element count items) (set-count-of! items element (* count factor)))
                 items
                 items))

  ;; Defines procedures that apply others to a copy of their first or last argument.
  (define-syntax define-on-copy
    (syntax-rules (first last)
      ((_ first (name change!) ...)
       (begin (define (name items . more) (apply change! (collection-copy items) more)) ...))
      ((_ last (name change!) ...)
       (begin (define (name argument items) (change! argument (collection-copy items))) ...))))

  (define-on-copy first
    (collection-adjoin collection-adjoin!) (collection-replace collection-replace!)
    (collection-delete collection-delete!) (collection-delete-all collection-delete-all!)
    (collection-union collection-union!) (collection-intersection collection-intersection!)
    (collection-difference collection-difference!) (collection-xor collection-xor!)
    (collection-sum collection-sum!))

  (define-on-copy last
    (collection-filter collection-filter!) (collection-remove collection-remove!)
    (collection-partition collection-partition!) (bag-product bag-product!))

  (define (bag->alist items)
    (fold-counts (lambda (element count rest) (cons (cons element count) rest)) '() items))

  (define (alist->bag comparator alist)
    (check-list 'alist->bag alist)
    (fold-left (lambda (items entry) (bag-increment! items (car entry) (cdr entry)))
               (new-bag comparator)
               alist))

  (define (bag-for-each-unique f items)
    (for-each (lambda (entry) (f (car entry) (cdr entry))) (bag->alist items)))

  (define (bag-increment! items element count)
    (check-count 'bag-increment! count)
    (add! items element count))

  (define (bag-decrement! items element count)
    (check-count 'bag-decrement! count)
    (add! items element (- count)))

  (define (bag->set items) (collection-sum! (new-set (collection-comparator items)) items))
  (define (set->bag items) (collection-sum! (new-bag (collection-comparator items)) items))
  (define (set->bag! target items) (collection-sum! target items))

  (define set-comparator (make-comparator set? collection=? #f collection-hash))
  (define bag-comparator (make-comparator bag? collection=? #f collection-hash)))
