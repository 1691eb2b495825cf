;; Intermediate hash tables, which are those of R6RS and of SRFI 69.
(library (srfi 125)
  (export make-hash-table hash-table hash-table-unfold alist->hash-table
          hash-table? hash-table-empty? hash-table=? hash-table-ref hash-table-ref/default
          hash-table-set! hash-table-delete! hash-table-intern! hash-table-update!
          hash-table-update!/default hash-table-pop! hash-table-size hash-table-keys
          hash-table-values hash-table-entries hash-table-find hash-table-count
          hash-table-map hash-table-for-each hash-table-map! hash-table-map->list hash-table-fold
          hash-table-prune! hash-table-copy hash-table-empty-copy hash-table->alist
          hash-table-union! hash-table-intersection! hash-table-difference! hash-table-xor!
          hash string-hash string-ci-hash hash-by-identity hash-table-exists?
          hash-table-equivalence-function hash-table-hash-function
          (rename (hashtable-contains? hash-table-contains?)
                  (hashtable-mutable? hash-table-mutable?)
                  (hashtable-clear! hash-table-clear!)
                  (hash-table-for-each hash-table-walk)
                  (hash-table-union! hash-table-merge!))
          ;; The deprecated procedures as R6RS code knows them.
          (import (prefix (only (srfi 69) hash string-hash string-ci-hash hash-by-identity
                                hash-table-exists? hash-table-equivalence-function
                                hash-table-hash-function)
                          deprecated:))
          (rename (hash-table-for-each deprecated:hash-table-walk)
                  (hash-table-union! deprecated:hash-table-merge!)))
  (import (rnrs)
          (except (srfi 69) alist->hash-table hash-table-copy hash-table-delete! hash-table-fold
                  hash-table-set! make-hash-table string-ci-hash string-hash)
          (prefix (only (srfi 69) hash-table-fold make-hash-table) basic:)
          (srfi 128)
          (only (schemite primitives) %hashtable-entry-from)
          (schemite internal arguments)
          (only (schemite internal hash-functions) make-table standard-hash))

  (define (comparator->table who comparator)
    (check-that who comparator? "a comparator" comparator)
    (let ((same? (comparator-equality-predicate comparator)))
      (if (and (comparator-hashable? comparator) (not (standard-hash same?)))
          (make-hashtable (comparator-hash-function comparator) same?)
          (make-table who same? #f))))

  (define (make-hash-table kind . options)
    (if (procedure? kind)
        (apply basic:make-hash-table kind options)
        (comparator->table 'make-hash-table kind)))

  (define (hash-table comparator . keys-and-values)
    (let ((table (comparator->table 'hash-table comparator)))
      (apply hash-table-set! table keys-and-values)
      (hashtable-copy table #f)))

  (define (hash-table-unfold stop? entry-of next seed . options)
    (do ((table (apply make-hash-table options)) (seed seed (next seed))) ((stop? seed) table)
      (let-values (((key value) (entry-of seed)))
        (hashtable-set! table key value))))

  (define (alist->hash-table alist . options)
    (check-list 'alist->hash-table alist)
    (let ((table (apply make-hash-table options)))
      (for-each (lambda (entry) (hash-table-intern! table (car entry) (lambda () (cdr entry))))
                alist)
      table))

  (define* (hash-table-copy table (mutable? #f))
    (hashtable-copy table mutable?))

  (define (hash-table-empty-copy table)
    (let ((same? (hashtable-equivalence-function table)) (hash (hashtable-hash-function table)))
      (if hash (make-hashtable hash same?) (make-hash-table same?))))

  (define (hash-table-empty? table) (zero? (hashtable-size table)))

  (define (hash-table=? comparator a b)
    (define (differs? key value)
      (hash-table-ref b key (lambda () #t) (lambda (other) (not (=? comparator value other)))))
    (and (= (hashtable-size a) (hashtable-size b))
         (not (hash-table-find differs? a (lambda () #f)))))

  (define hash-table-set!
    (case-lambda
      ((table key value) (hashtable-set! table key value))
      ((table) (check-that 'hash-table-set! hashtable? "a hashtable" table))
      ((table key value . more)
       (hashtable-set! table key value)
       (apply hash-table-set! table more))))

  (define (hash-table-delete! table . keys)
    (let ((size (hashtable-size table)))
      (for-each (lambda (key) (hashtable-delete! table key)) keys)
      (- size (hashtable-size table))))

  (define (hash-table-intern! table key on-absent)
    (hash-table-ref table key (lambda ()
                                (let ((value (on-absent)))
                                  (hashtable-set! table key value)
                                  value))))

  (define (hash-table-pop! table)
    (define (refuse) (assertion-violation 'hash-table-pop! "the table is empty" table))
    (check-that 'hash-table-pop! hashtable? "a hashtable" table)
    (let ((entry (hash-table-find cons table refuse)))
      (hashtable-delete! table (car entry))
      (values (car entry) (cdr entry))))

  (define (hash-table-entries table)
    (values (hash-table-keys table) (hash-table-values table)))

  (define (hash-table-find f table on-failure)
    (check-that 'hash-table-find hashtable? "a hashtable" table)
    (let loop ((place 0))
      (let ((found (%hashtable-entry-from table place)))
        (if found
            (or (f (vector-ref found 0) (vector-ref found 1)) (loop (vector-ref found 2)))
            (on-failure)))))

  ;; These two also take their arguments in the order of SRFI 69.
  (define (hash-table-for-each f table)
    (if (hashtable? f) (hash-table-walk f table) (hash-table-walk table f)))

  (define (hash-table-fold combine seed table)
    (if (hashtable? combine)
        (basic:hash-table-fold combine seed table)
        (basic:hash-table-fold table combine seed)))

  (define (hash-table-count counts? table)
    (hash-table-fold (lambda (key value count) (if (counts? key value) (+ count 1) count)) 0 table))

  (define (hash-table-map! f table)
    (hash-table-walk table (lambda (key value) (hashtable-set! table key (f key value)))))

  ;; The comparator is from a draft of the SRFI, which R6RS code follows.
  (define hash-table-map
    (case-lambda
      ((f table) (map-into (hash-table-empty-copy table) f table))
      ((f comparator table) (map-into (make-hash-table comparator) f table))))

  (define (map-into result f table)
    (hash-table-walk table (lambda (key value) (hashtable-set! result key (f value))))
    result)

  (define (hash-table-map->list f table)
    (map f (hash-table-keys table) (hash-table-values table)))

  (define (hash-table-prune! drop? table)
    (hash-table-walk table
                     (lambda (key value) (when (drop? key value) (hashtable-delete! table key)))))

  (define (hash-table-union! table other)
    (hash-table-walk other (lambda (key value) (hashtable-update! table key values value)))
    table)

  (define (hash-table-intersection! table other)
    (hash-table-prune! (lambda (key value) (not (hashtable-contains? other key))) table)
    table)

  (define (hash-table-difference! table other)
    (hash-table-prune! (lambda (key value) (hashtable-contains? other key)) table)
    table)

  (define (hash-table-xor! table other)
    (hash-table-walk other (lambda (key value)
                             (if (hashtable-contains? table key)
                                 (hashtable-delete! table key)
                                 (hashtable-set! table key value))))
    table))
