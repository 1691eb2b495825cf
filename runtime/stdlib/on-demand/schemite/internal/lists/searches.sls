;; The procedures of SRFI 1 that look for elements, and those that treat lists as sets.
(library (schemite internal lists searches)
  (export find-tail take-while take-while! drop-while span span! break break! any every list-index
          delete delete! delete-duplicates delete-duplicates!
          alist-cons alist-copy alist-delete alist-delete!
          lset<= lset= lset-adjoin lset-union lset-intersection lset-difference lset-xor
          lset-diff+intersection)
  (import (except (rnrs) member)
          (only (scheme base) member)
          (schemite internal arguments)
          (only (schemite internal hash-functions) make-table standard-hash)
          (only (schemite internal lists folds) filter! remove!)
          (only (schemite internal lists parts) append-reverse split-at!)
          (schemite internal lists walking))

  (define (find-tail wanted? items)
    (cond ((end? 'find-tail items) #f)
          ((wanted? (car items)) items)
          (else (find-tail wanted? (cdr items)))))

  (define (take-while keep? items)
    (if (or (end? 'take-while items) (not (keep? (car items))))
        '()
        (cons (car items) (take-while keep? (cdr items)))))

  (define (drop-while drop? items)
    (if (or (end? 'drop-while items) (not (drop? (car items))))
        items
        (drop-while drop? (cdr items))))

  (define (span keep? items)
    (let loop ((rest items) (kept '()))
      (if (or (end? 'span rest) (not (keep? (car rest))))
          (values (reverse kept) rest)
          (loop (cdr rest) (cons (car rest) kept)))))

  (define (break stop? items)
    (span (lambda (item) (not (stop? item))) items))

  (define (break! stop? items)
    (split-at! items (or (list-index stop? items) (length items))))

  (define (span! keep? items)
    (break! (lambda (item) (not (keep? item))) items))

  (define (take-while! keep? items)
    (let-values (((kept rest) (span! keep? items))) kept))

  ;; The call on the last elements is a tail call.
  (define-syntax define-quantifier
    (syntax-rules ()
      ((_ name connective)
       (define name
         (case-lambda
           ((f items)
            (if (end? 'name items)
                (connective)
                (let loop ((item (car items)) (rest (cdr items)))
                  (if (end? 'name rest)
                      (f item)
                      (connective (f item) (loop (car rest) (cdr rest)))))))
           ((f items . more)
            (let loop ((lists (cons items more)))
              (cond ((any-end? 'name lists) (connective))
                    ((any-end? 'name (tails lists)) (apply f (heads lists)))
                    (else (connective (apply f (heads lists)) (loop (tails lists))))))))))))

  (define-quantifier any or)
  (define-quantifier every and)

  (define list-index
    (case-lambda
      ((wanted? items)
       (let loop ((rest items) (index 0))
         (cond ((end? 'list-index rest) #f)
               ((wanted? (car rest)) index)
               (else (loop (cdr rest) (+ index 1))))))
      ((wanted? items . more)
       (let loop ((lists (cons items more)) (index 0))
         (cond ((any-end? 'list-index lists) #f)
               ((apply wanted? (heads lists)) index)
               (else (loop (tails lists) (+ index 1))))))))

  (define* (delete unwanted items (same? equal?))
    (check-list 'delete items)
    (remp (lambda (item) (same? unwanted item)) items))

  (define* (delete! unwanted items (same? equal?))
    (check-list 'delete! items)
    (remove! (lambda (item) (same? unwanted item)) items))

  ;; Below this length a search costs less than a hashtable.
  (define shortest-hashed 32)

  (define (long? items)
    (let loop ((rest items) (count 0))
      (or (= count shortest-hashed) (and (pair? rest) (loop (cdr rest) (+ count 1))))))

  ;; A hashtable of ITEMS, if SAME? has a hash function and there are enough PROBES to pay for it.
  (define (table-of same? items probes)
    (and (long? probes)
         (standard-hash same?)
         (let ((table (make-table #f same? #f)))
           (for-each (lambda (item) (hashtable-set! table item #t)) items)
           table)))

  ;; A NaN is in the table, but is not = to itself.
  (define (in-table? same? table item)
    (and (hashtable-contains? table item) (same? item item)))

  ;; A predicate that holds of each of ITEMS unless one that is the same is among SEEN, or it has
  ;; already held of one.
  (define (first-sighting who same? seen items)
    (check-list who items)
    (let ((table (table-of same? seen items)))
      (lambda (item)
        (cond ((if table (in-table? same? table item) (holds? same? seen item)) #f)
              (table (hashtable-set! table item #t) #t)
              (else (set! seen (cons item seen)) #t)))))

  (define* (delete-duplicates items (same? equal?))
    (filter (first-sighting 'delete-duplicates same? '() items) items))

  (define* (delete-duplicates! items (same? equal?))
    (filter! (first-sighting 'delete-duplicates! same? '() items) items))

  (define (alist-cons key value alist) (cons (cons key value) alist))

  (define (alist-copy alist)
    (check-list 'alist-copy alist)
    (map (lambda (entry) (if (pair? entry) (cons (car entry) (cdr entry)) entry)) alist))

  (define* (alist-delete key alist (same? equal?))
    (check-list 'alist-delete alist)
    (remp (lambda (entry) (same? key (car entry))) alist))

  (define* (alist-delete! key alist (same? equal?))
    (check-list 'alist-delete! alist)
    (remove! (lambda (entry) (same? key (car entry))) alist))

  ;; Throughout, the first argument of SAME? comes from the earlier list.
  (define (flipped same?)
    (if (standard-hash same?) same? (lambda (later earlier) (same? earlier later))))

  ;; A predicate for the members of ITEMS, which will be asked about PROBES.
  (define (membership same? items probes)
    (let ((table (and (long? items) (table-of same? items probes))))
      (lambda (item) (if table (in-table? same? table item) (member item items same?)))))

  (define (subset? same? a b)
    (every (membership same? b a) a))

  (define (each-to-next? related? lists)
    (or (null? lists)
        (and (every (lambda (a b) (or (eq? a b) (related? a b))) lists (cdr lists)) #t)))

  (define (lset<= same? . lists)
    (each-to-next? (lambda (a b) (subset? same? a b)) lists))

  (define (lset= same? . lists)
    (each-to-next? (lambda (a b) (and (subset? same? a b) (subset? (flipped same?) b a))) lists))

  (define (holds? same? set item)
    (any (lambda (present) (same? present item)) set))

  (define (adjoin-all who same? set items)
    (append-reverse (filter (first-sighting who same? set items) items) set))

  (define (lset-adjoin same? set . items)
    (adjoin-all 'lset-adjoin same? set items))

  (define (lset-union same? . lists)
    (fold-left (lambda (union items)
                 (if (or (null? union) (eq? union items))
                     items
                     (adjoin-all 'lset-union same? union items)))
               '()
               lists))

  ;; A predicate for those of SET that are members of any or every one of LISTS.
  (define (in quantifier same? set lists)
    (let ((tests (map (lambda (items) (membership same? items set)) lists)))
      (lambda (item) (quantifier (lambda (member?) (member? item)) tests))))

  (define (lset-intersection same? set . others)
    (filter (in every same? set others) set))

  (define (lset-difference same? set . others)
    (remp (in any same? set others) set))

  (define (lset-diff+intersection same? set . others)
    (let-values (((shared own) (partition (in any same? set others) set)))
      (values own shared)))

  (define (lset-xor same? . lists)
    (fold-left (lambda (a b)
                 (append (lset-difference same? a b) (lset-difference (flipped same?) b a)))
               '()
               lists)))
