;; The operations that the sets and bags of SRFI 113 share. A set is a bag whose counts stop at one.
(library (schemite internal collections)
  (export set? bag? new-set new-bag collection-comparator count-of set-count-of! add!
          fold-counts collection-member collection-contains? collection-empty? collection-size
          collection-unique-size
          collection-disjoint? collection-adjoin! collection-replace! collection-delete-all!
          collection-search! collection-find collection-count collection-any? collection-every?
          collection-fold collection-for-each collection-filter! collection-copy collection->list
          collection=? collection<? collection>? collection<=? collection>=?
          collection-union! collection-intersection! collection-difference! collection-xor!
          collection-sum! collection-hash)
  (import (rnrs)
          (srfi 128)
          (only (schemite primitives) %integer-map-from %integer-map-set)
          (schemite internal arguments)
          (only (schemite internal hash-functions) hash-limit mix-hashes)
          (schemite internal dictionaries))

  (define-record-type collection
    (nongenerative schemite-collection)
    (opaque #t)
    (fields bag? comparator (mutable contents)))

  ;; Contents never change, so copies share them. They have each entry by its element, in a
  ;; dictionary, and by its serial number, in an integer map that gives the order of insertion.
  (define-record-type contents
    (nongenerative schemite-collection-contents)
    (sealed #t)
    (fields by-element by-serial next-serial size unique-size))

  ;; The count is positive.
  (define-record-type entry
    (nongenerative schemite-collection-entry)
    (sealed #t)
    (fields element count serial))

  (define (set? object) (and (collection? object) (not (collection-bag? object))))
  (define (bag? object) (and (collection? object) (collection-bag? object)))

  (define (new-collection who bag? comparator)
    (check-that who comparator? "a comparator" comparator)
    (make-collection bag? comparator (make-contents (empty-dictionary comparator) #f 0 0 0)))

  (define (new-set comparator) (new-collection 'set #f comparator))
  (define (new-bag comparator) (new-collection 'bag #t comparator))

  (define (contents-of items)
    (check-that #f collection? "a set or a bag" items)
    (collection-contents items))

  (define (collection-copy items)
    (let ((contents (contents-of items)))
      (make-collection (collection-bag? items) (collection-comparator items) contents)))

  (define (entry-of items element)
    (dictionary-ref (contents-by-element (contents-of items)) element))

  (define (count-in entry) (if entry (entry-count entry) 0))
  (define (count-of items element) (count-in (entry-of items element)))

  (define (collection-member items element default)
    (let ((entry (entry-of items element))) (if entry (entry-element entry) default)))

  ;; Puts ELEMENT, so many times, in the place of the entry OLD, which may be #f.
  (define (store! items old element count)
    (let* ((contents (contents-of items))
           (serial (if old (entry-serial old) (contents-next-serial contents)))
           (new (and (positive? count) (make-entry element (if (bag? items) count 1) serial))))
      (when (and new (not (comparator-test-type (collection-comparator items) element)))
        (assertion-violation #f "the element is not of the comparator's type" element))
      (collection-contents-set!
       items
       (make-contents (dictionary-set (contents-by-element contents) element new)
                      (%integer-map-set (contents-by-serial contents) serial new)
                      (max (+ serial 1) (contents-next-serial contents))
                      (+ (contents-size contents) (- (count-in new) (count-in old)))
                      (+ (contents-unique-size contents) (if new 1 0) (if old -1 0))))))

  ;; An element that is already there stays, in place of an equal one.
  (define (update-count! items element update)
    (let* ((old (entry-of items element)) (count (update (count-in old))))
      (store! items old (if old (entry-element old) element) count)
      items))

  (define (set-count-of! items element count) (update-count! items element (lambda (old) count)))
  (define (add! items element count) (update-count! items element (lambda (old) (+ old count))))

  ;; The oldest entry whose element and count are WANTED?, or #f.
  (define (find-entry wanted? items)
    (let ((by-serial (contents-by-serial (contents-of items))))
      (let loop ((found (%integer-map-from by-serial 0)))
        (cond ((not found) #f)
              ((wanted? (entry-element (cdr found)) (entry-count (cdr found))) (cdr found))
              (else (loop (%integer-map-from by-serial (+ (car found) 1))))))))

  (define (fold-counts combine seed items)
    (let ((by-serial (contents-by-serial (contents-of items))))
      (do ((found (%integer-map-from by-serial 0) (%integer-map-from by-serial (+ (car found) 1)))
           (result seed (combine (entry-element (cdr found)) (entry-count (cdr found)) result)))
          ((not found) result))))

  (define (collection-contains? items element) (and (entry-of items element) #t))
  (define (collection-size items) (contents-size (contents-of items)))
  (define (collection-unique-size items) (contents-unique-size (contents-of items)))
  (define (collection-empty? items) (zero? (collection-size items)))

  (define (check-alike a b)
    (define (equality-of items) (dictionary-same? (contents-by-element (contents-of items))))
    (unless (eq? (equality-of a) (equality-of b))
      (assertion-violation #f "the sets or bags have different comparators" a b)))

  (define (collection-disjoint? a b)
    (check-alike a b)
    (not (collection-any? (lambda (element) (collection-contains? b element)) a)))

  (define (collection-adjoin! items . elements)
    (fold-left (lambda (items element) (add! items element 1)) items elements))

  (define (collection-delete-all! items elements)
    (check-list #f elements)
    (fold-left (lambda (items element) (add! items element -1)) items elements))

  (define (collection-replace! items element)
    (let ((old (entry-of items element)))
      (when old (store! items old element (entry-count old)))
      items))

  (define (collection-search! items element on-absent on-present)
    (define (ignore result) (values items result))
    (define (insert result) (values (add! items element 1) result))
    (define (remove result) (values (add! items element -1) result))
    (define (update new result) (values (add! (add! items element -1) new 1) result))
    (let ((entry (entry-of items element)))
      (if entry (on-present (entry-element entry) update remove) (on-absent insert ignore))))

  (define (collection-find wanted? items on-failure)
    (let ((entry (find-entry (lambda (element count) (wanted? element)) items)))
      (if entry (entry-element entry) (on-failure))))

  (define (collection-any? f items)
    (and (find-entry (lambda (element count) (f element)) items) #t))

  (define (collection-every? f items) (not (collection-any? (lambda (x) (not (f x))) items)))

  (define (collection-count counts? items)
    (fold-counts (lambda (element count total) (if (counts? element) (+ total count) total)) 0
                 items))

  (define (collection-fold combine seed items)
    (fold-counts (lambda (element count result)
                   (do ((count count (- count 1)) (result result (combine element result)))
                       ((zero? count) result)))
                 seed
                 items))

  (define (collection->list items) (collection-fold cons '() items))
  (define (collection-for-each f items) (for-each f (collection->list items)))

  (define (collection-filter! keep? items)
    (fold-counts (lambda (element count items)
                   (if (keep? element) items (set-count-of! items element 0)))
                 items
                 items))

  (define (within? a b)
    (not (find-entry (lambda (element count) (> count (count-of b element))) a)))

  (define-syntax define-relation
    (syntax-rules ()
      ((_ (name a b) test)
       (define (name a . more)
         (or (null? more)
             (let ((b (car more)))
               (check-alike a b)
               (and test (apply name more))))))))

  (define-relation (collection=? a b)
    (and (= (collection-size a) (collection-size b)) (within? a b)))
  (define-relation (collection<? a b)
    (and (< (collection-size a) (collection-size b)) (within? a b)))
  (define-relation (collection>? a b) (collection<? b a))
  (define-relation (collection<=? a b) (within? a b))
  (define-relation (collection>=? a b) (within? b a))

  ;; Gives each element of WALKED the count in A that NEW-COUNT makes of its counts in A and B.
  (define-syntax define-merge
    (syntax-rules ()
      ((_ (name a b) walked new-count)
       (define (name a . others)
         (for-each (lambda (b)
                     (check-alike a b)
                     (fold-counts (lambda (x count a)
                                    (update-count! a x (lambda (m) (new-count m (count-of b x)))))
                                  a
                                  walked))
                   others)
         a))))

  (define-merge (collection-union! a b) b max)
  (define-merge (collection-intersection! a b) a min)
  (define-merge (collection-difference! a b) b -)
  (define-merge (collection-xor! a b) b (lambda (m n) (abs (- m n))))
  (define-merge (collection-sum! a b) b +)

  ;; A sum, since the order of the elements must not matter.
  (define (collection-hash items)
    (let ((hash (dictionary-hash-function (contents-by-element (contents-of items)))))
      (fold-counts (lambda (element count sum)
                     (mod (+ sum (mix-hashes count (hash element))) hash-limit))
                   0
                   items))))
