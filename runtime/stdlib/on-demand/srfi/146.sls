;; Mappings, which are ordered by their keys. None is ever changed.
(library (srfi 146)
  (export mapping mapping-unfold mapping? mapping-contains? mapping-empty? mapping-disjoint?
          mapping-ref mapping-ref/default mapping-key-comparator mapping-adjoin mapping-set
          mapping-replace mapping-delete mapping-delete-all mapping-intern mapping-update
          mapping-update/default mapping-pop mapping-search mapping-size mapping-find mapping-count
          mapping-any? mapping-every? mapping-keys mapping-values mapping-entries mapping-map
          mapping-map->list mapping-for-each mapping-fold mapping-filter mapping-remove
          mapping-partition mapping-copy mapping->alist alist->mapping alist->mapping! mapping=?
          mapping<? mapping>? mapping<=? mapping>=? mapping-union mapping-intersection
          mapping-difference mapping-xor make-mapping-comparator mapping-comparator mapping-min-key
          mapping-max-key mapping-min-value mapping-max-value mapping-min-entry mapping-max-entry
          mapping-key-predecessor mapping-key-successor mapping-range= mapping-range< mapping-range>
          mapping-range<= mapping-range>= mapping-split mapping-catenate mapping-fold/reverse
          comparator?
          (rename (mapping mapping/ordered) (mapping-unfold mapping-unfold/ordered)
                  (alist->mapping alist->mapping/ordered) (alist->mapping! alist->mapping/ordered!)
                  (mapping-adjoin mapping-adjoin!) (mapping-set mapping-set!)
                  (mapping-replace mapping-replace!) (mapping-delete mapping-delete!)
                  (mapping-delete-all mapping-delete-all!) (mapping-intern mapping-intern!)
                  (mapping-update mapping-update!) (mapping-update/default mapping-update!/default)
                  (mapping-pop mapping-pop!) (mapping-search mapping-search!)
                  (mapping-filter mapping-filter!) (mapping-remove mapping-remove!)
                  (mapping-partition mapping-partition!) (mapping-union mapping-union!)
                  (mapping-intersection mapping-intersection!) (mapping-xor mapping-xor!)
                  (mapping-difference mapping-difference!) (mapping-range= mapping-range=!)
                  (mapping-range< mapping-range<!) (mapping-range> mapping-range>!)
                  (mapping-range<= mapping-range<=!) (mapping-range>= mapping-range>=!)
                  (mapping-split mapping-split!) (mapping-catenate mapping-catenate!)
                  (mapping-map mapping-map/monotone) (mapping-map mapping-map/monotone!)))
  (import (rnrs) (srfi 128) (schemite internal arguments) (schemite internal treaps))

  ;; The tree's value for a key is the entry: a pair of that key and its value.
  (define-record-type (ordered make-mapping mapping?)
    (nongenerative schemite-mapping)
    (sealed #t)
    (fields (immutable comparator mapping-key-comparator) (immutable tree tree-of)))

  (define (less-of m) (comparator-ordering-predicate (mapping-key-comparator m)))
  (define (with-tree m tree) (make-mapping (mapping-key-comparator m) tree))
  (define (entry-of m key) (treap-ref (less-of m) (tree-of m) key))
  (define (with-entry m key entry) (with-tree m (treap-set (less-of m) (tree-of m) key entry)))
  (define (put m key value) (with-entry m key (cons key value)))
  (define (add m key value) (if (entry-of m key) m (put m key value)))
  (define (without m key) (with-entry m key #f))
  (define (spread f) (lambda (entry) (f (car entry) (cdr entry))))
  (define (missing . ignored) (assertion-violation 'mapping "there is no such entry"))

  (define (fold-pairs change m items)
    (if (null? items) m (fold-pairs change (change m (car items) (cadr items)) (cddr items))))

  (define (mapping-adjoin m . items) (fold-pairs add m items))
  (define (mapping-set m . items) (fold-pairs put m items))
  (define (mapping comparator . items) (fold-pairs add (make-mapping comparator #f) items))
  (define (mapping-replace m key value) (if (entry-of m key) (put m key value) m))
  (define (mapping-delete-all m keys) (fold-left without m keys))
  (define (mapping-delete m . keys) (mapping-delete-all m keys))
  (define (mapping-copy m) (with-tree m (tree-of m)))
  (define (alist->mapping! m alist) (fold-left (lambda (m it) (add m (car it) (cdr it))) m alist))
  (define (alist->mapping comparator alist) (alist->mapping! (mapping comparator) alist))
  (define (mapping->alist m) (treap-values (tree-of m)))

  (define (mapping-unfold stop? make-entry next seed comparator)
    (do ((seed seed (next seed))
         (m (mapping comparator) (let-values (((key value) (make-entry seed))) (add m key value))))
        ((stop? seed) m)))

  (define (mapping-contains? m key) (and (entry-of m key) #t))
  (define (mapping-empty? m) (not (tree-of m)))
  (define (mapping-disjoint? a b) (mapping-empty? (mapping-intersection a b)))

  (define* (mapping-ref m key (failure missing) (success values))
    (let ((entry (entry-of m key)))
      (if entry (success (cdr entry)) (failure))))

  (define (mapping-ref/default m key default) (mapping-ref m key (lambda () default)))
  (define (mapping-update m key update . how) (put m key (update (apply mapping-ref m key how))))
  (define (mapping-update/default m key update default)
    (mapping-update m key update (lambda () default)))

  (define (mapping-intern m key failure)
    (let ((value (mapping-ref m key failure)))
      (values (add m key value) value)))

  (define* (mapping-pop m (failure missing))
    (if (mapping-empty? m)
        (failure)
        (let-values (((key value) (mapping-min-entry m))) (values (without m key) key value))))

  (define (mapping-search m key failure success)
    (let ((entry (entry-of m key)))
      (if entry
          (success (car entry)
                   (cdr entry)
                   (lambda (new-key value result)
                     (values (put (without m key) new-key value) result))
                   (lambda (result) (values (without m key) result)))
          (failure (lambda (value result) (values (put m key value) result))
                   (lambda (result) (values m result))))))

  (define (mapping-map->list f m) (map (spread f) (mapping->alist m)))
  (define (mapping-for-each f m) (for-each (spread f) (mapping->alist m)))
  (define (mapping-keys m) (map car (mapping->alist m)))
  (define (mapping-values m) (map cdr (mapping->alist m)))
  (define (mapping-entries m) (values (mapping-keys m) (mapping-values m)))
  (define (mapping-size m) (length (mapping->alist m)))
  (define (mapping-count counts? m) (length (filter (spread counts?) (mapping->alist m))))
  (define (mapping-any? fits? m) (and (exists (spread fits?) (mapping->alist m)) #t))
  (define (mapping-every? fits? m) (and (for-all (spread fits?) (mapping->alist m)) #t))

  (define (mapping-find fits? m failure)
    (cond ((find (spread fits?) (mapping->alist m)) => (spread values)) (else (failure))))

  (define (fold-entries combine seed entries)
    (fold-left (lambda (result entry) (combine (car entry) (cdr entry) result)) seed entries))

  (define (mapping-fold combine seed m) (fold-entries combine seed (mapping->alist m)))
  (define (mapping-fold/reverse combine seed m)
    (fold-entries combine seed (reverse (mapping->alist m))))

  (define (mapping-map f comparator m)
    (mapping-fold (lambda (key value new)
                    (let-values (((key value) (f key value))) (put new key value)))
                  (mapping comparator)
                  m))

  (define (mapping-remove unwanted? m)
    (mapping-fold (lambda (key value kept) (if (unwanted? key value) (without kept key) kept)) m m))

  (define (mapping-filter wanted? m)
    (mapping-remove (lambda (key value) (not (wanted? key value))) m))
  (define (mapping-partition in? m) (values (mapping-filter in? m) (mapping-remove in? m)))

  (define (in m) (lambda (key value) (entry-of m key)))
  (define (mapping-union m . more)
    (fold-left (lambda (a b) (alist->mapping! a (mapping->alist b))) m more))
  (define (mapping-intersection m . more)
    (fold-left (lambda (a b) (mapping-filter (in b) a)) m more))
  (define (mapping-difference m . more) (fold-left (lambda (a b) (mapping-remove (in b) a)) m more))
  (define (mapping-xor a b) (mapping-union (mapping-difference a b) (mapping-difference b a)))

  (define (within? comparator a b)
    (mapping-every? (lambda (key value)
                      (mapping-ref b key (lambda () #f)
                                   (lambda (other) (=? comparator value other))))
                    a))

  (define-syntax define-relation
    (syntax-rules ()
      ((_ name (comparator a b) test)
       (define (name comparator a . more)
         (or (null? more) (let ((b (car more))) (and test (apply name comparator more))))))))

  (define-relation mapping<=? (c a b) (within? c a b))
  (define-relation mapping>=? (c a b) (within? c b a))
  (define-relation mapping<? (c a b) (and (within? c a b) (not (within? c b a))))
  (define-relation mapping>? (c a b) (mapping<? c b a))

  (define-relation mapping=? (c a b)
    (and (eq? (mapping-key-comparator a) (mapping-key-comparator b))
         (within? c a b) (within? c b a)))

  (define (make-mapping-comparator comparator)
    (define (before? a b)
      (let ((entries (make-pair-comparator (mapping-key-comparator a) comparator)))
        (<? (make-list-comparator entries list? null? car cdr) (mapping->alist a)
            (mapping->alist b))))
    (make-comparator mapping? (lambda (a b) (mapping=? comparator a b)) before? #f))

  (define mapping-comparator (make-mapping-comparator (make-default-comparator)))

  (define (first-entry m) (or (treap-first (tree-of m)) (missing)))
  (define (last-entry m) (or (treap-last (tree-of m)) (missing)))
  (define (mapping-min-key m) (car (first-entry m)))
  (define (mapping-max-key m) (car (last-entry m)))
  (define (mapping-min-value m) (cdr (first-entry m)))
  (define (mapping-max-value m) (cdr (last-entry m)))
  (define (mapping-min-entry m) ((spread values) (first-entry m)))
  (define (mapping-max-entry m) ((spread values) (last-entry m)))

  (define (mapping-split m key)
    (let-values (((below above) (treap-split (less-of m) (tree-of m) key)))
      (define (with-key tree) (with-entry (with-tree m tree) key (entry-of m key)))
      (values (with-tree m below) (with-key below) (with-key #f) (with-key above)
              (with-tree m above))))

  (define (range index m key)
    (list-ref (call-with-values (lambda () (mapping-split m key)) list) index))
  (define (mapping-range< m key) (range 0 m key))
  (define (mapping-range<= m key) (range 1 m key))
  (define (mapping-range= m key) (range 2 m key))
  (define (mapping-range>= m key) (range 3 m key))
  (define (mapping-range> m key) (range 4 m key))

  (define (mapping-key-predecessor m key failure)
    (let ((below (mapping-range< m key)))
      (if (mapping-empty? below) (failure) (mapping-max-key below))))

  (define (mapping-key-successor m key failure)
    (let ((above (mapping-range> m key)))
      (if (mapping-empty? above) (failure) (mapping-min-key above))))

  (define (mapping-catenate comparator below key value above)
    (mapping-union (mapping comparator key value) below above))

  (comparator-register-default! mapping-comparator))
