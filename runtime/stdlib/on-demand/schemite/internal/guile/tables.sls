;; Guile's hash tables and association lists.
(library (schemite internal guile tables)
  (export make-hash-table hash-table? hash-ref hash-set! hash-remove! hash-get-handle hashq-ref
          hashq-set! hashq-remove! hash-clear! hash-count hash-fold hash-for-each hash-map->list
          hashq-get-handle hash-create-handle! hashq-create-handle! hash-for-each-handle
          hash hashq acons assoc-ref assq-ref assv-ref assoc-set! assq-set! assv-set! assoc-remove!
          assq-remove! assv-remove!)
  (import (rnrs)
          (only (rnrs mutable-pairs) set-cdr!)
          (only (schemite primitives) %identity-hash)
          (schemite internal arguments))

  ;; It is the procedure that says how keys are compared, so a table has a part for each way. An
  ;; entry is a pair of its key and its value, which programs may hold and change.
  (define-record-type (table new-table hash-table?)
    (nongenerative schemite-guile-hash-table)
    (opaque #t)
    (sealed #t)
    (fields by-content by-identity))

  (define* (make-hash-table (size 0))
    (new-table (make-hashtable equal-hash equal?) (make-eqv-hashtable)))

  (define (value-of entry default) (if entry (cdr entry) default))

  (define-syntax define-access
    (syntax-rules ()
      ((_ part ref set! remove!)
       (begin
         (define* (ref table key (default #f))
           (value-of (hashtable-ref (part table) key #f) default))
         (define (set! table key value)
           (cond ((hashtable-ref (part table) key #f) => (lambda (entry) (set-cdr! entry value)))
                 (else (hashtable-set! (part table) key (cons key value))))
           value)
         (define (remove! table key)
           (let ((entry (hashtable-ref (part table) key #f)))
             (hashtable-delete! (part table) key)
             entry))))))

  (define-access table-by-content hash-ref hash-set! hash-remove!)
  (define-access table-by-identity hashq-ref hashq-set! hashq-remove!)

  (define (hash-get-handle table key) (hashtable-ref (table-by-content table) key #f))

  (define (hashq-get-handle table key) (hashtable-ref (table-by-identity table) key #f))

  (define (hash-create-handle! table key value)
    (hash-set! table key (hash-ref table key value))
    (hash-get-handle table key))

  (define (hashq-create-handle! table key value)
    (hashq-set! table key (hashq-ref table key value))
    (hashq-get-handle table key))

  (define (hash-clear! table)
    (hashtable-clear! (table-by-content table))
    (hashtable-clear! (table-by-identity table)))

  (define (entries table)
    (define (of part)
      (let-values (((keys entries) (hashtable-entries part))) (vector->list entries)))
    (append (of (table-by-content table)) (of (table-by-identity table))))

  (define (hash-fold combine seed table)
    (fold-left (lambda (result entry) (combine (car entry) (cdr entry) result)) seed
               (entries table)))

  (define (hash-for-each f table)
    (for-each (lambda (entry) (f (car entry) (cdr entry))) (entries table)))

  (define (hash-for-each-handle f table) (for-each f (entries table)))

  (define (hash-map->list f table)
    (map (lambda (entry) (f (car entry) (cdr entry))) (entries table)))

  (define (hash-count counts? table)
    (hash-fold (lambda (key value count) (if (counts? key value) (+ count 1) count)) 0 table))

  (define (hash key size) (mod (equal-hash key) size))
  (define (hashq key size) (mod (%identity-hash key) size))

  (define (acons key value alist) (cons (cons key value) alist))

  (define-syntax define-association
    (syntax-rules ()
      ((_ search ref set! remove!)
       (begin
         (define (ref alist key) (and (list? alist) (value-of (search key alist) #f)))
         (define (set! alist key value)
           (cond ((search key alist) => (lambda (entry) (set-cdr! entry value) alist))
                 (else (acons key value alist))))
         (define (remove! alist key) (remq (search key alist) alist))))))

  (define-association assoc assoc-ref assoc-set! assoc-remove!)
  (define-association assq assq-ref assq-set! assq-remove!)
  (define-association assv assv-ref assv-set! assv-remove!))
