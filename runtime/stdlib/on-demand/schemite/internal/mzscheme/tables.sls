;; MzScheme's hash tables, and its equal?, which looks inside them and inside boxes.
(library (schemite internal mzscheme tables)
  (export make-hash-table make-immutable-hash-table hash-table? hash-table-put! hash-table-get
          hash-table-remove! hash-table-map hash-table-for-each hash-table-count hash-table-copy
          hash-table-mutable? (rename (%identity-hash eq-hash-code)) equal-hash-code
          equal? member assoc)
  (import (rename (except (rnrs) assoc member) (equal? r6rs:equal?))
          (only (schemite) make-weak-eq-hashtable make-weak-eqv-hashtable)
          (only (schemite primitives) %identity-hash)
          (schemite internal arguments)
          (only (schemite internal hash-functions) mix-hashes)
          (schemite internal common data))

  ;; STORE is a hashtable of the entries. If the keys are both weak and compared with equal?, it
  ;; goes by their identity, and INDEX has a weak hashtable of the keys for each hash code.
  (define-record-type (hash-table new-table table?)
    (nongenerative schemite-mzscheme-hash-table)
    (sealed #t)
    (fields weak? equal? mutable? store index))

  (define (check-flags who flags)
    (unless (member flags '(() (weak) (equal) (weak equal) (equal weak)))
      (assertion-violation who "expected the flags weak and equal, each at most once" flags)))

  (define (empty-table weak? by-equal? mutable?)
    (new-table weak? by-equal? mutable?
               (cond ((and weak? by-equal?) (make-weak-eqv-hashtable))
                     (weak? (make-weak-eq-hashtable))
                     (by-equal? (make-hashtable equal-hash-code equal?))
                     (else (make-eq-hashtable)))
               (and weak? by-equal? (make-eqv-hashtable))))

  (define (make-hash-table . flags)
    (check-flags 'make-hash-table flags)
    (empty-table (and (memq 'weak flags) #t) (and (memq 'equal flags) #t) #t))

  (define* (make-immutable-hash-table entries (flag #f))
    (check-that 'make-immutable-hash-table (lambda (flag) (memq flag '(#f equal))) "equal" flag)
    (let ((table (empty-table #f (and flag #t) #f)))
      (for-each (lambda (entry) (put! table (car entry) (cdr entry))) entries)
      table))

  (define (hash-table? object . flags)
    (check-flags 'hash-table? flags)
    (and (table? object)
         (or (not (memq 'weak flags)) (hash-table-weak? object))
         (or (not (memq 'equal flags)) (hash-table-equal? object))))

  (define (bucket-of table key)
    (let ((index (hash-table-index table)))
      (and index (hashtable-ref index (equal-hash-code key) #f))))

  ;; The key that stands for KEY in the store.
  (define (stored-key table key)
    (let* ((bucket (bucket-of table key))
           (known (and bucket (member key (vector->list (hashtable-keys bucket))))))
      (if known (car known) key)))

  (define (index! index key)
    (let ((code (equal-hash-code key)))
      (unless (hashtable-contains? index code)
        (hashtable-set! index code (make-weak-eqv-hashtable)))
      (hashtable-set! (hashtable-ref index code #f) key #t)))

  ;; Once most buckets have lost their keys, the index is made again.
  (define (put! table key value)
    (let ((store (hash-table-store table))
          (index (hash-table-index table))
          (key (stored-key table key)))
      (hashtable-set! store key value)
      (when index
        (index! index key)
        (when (> (hashtable-size index) (* 2 (hashtable-size store)))
          (hashtable-clear! index)
          (for-each (lambda (key) (index! index key)) (keys-of table))))))

  (define absent (list 'absent))

  (define (look-up table key)
    (hashtable-ref (hash-table-store table) (stored-key table key) absent))

  (define (check-mutable who table)
    (unless (and (table? table) (hash-table-mutable? table))
      (assertion-violation who "expected a mutable hash table" table)))

  (define (hash-table-put! table key value)
    (check-mutable 'hash-table-put! table)
    (put! table key value))

  (define* (hash-table-get table key (failure absent))
    (let ((value (look-up table key)))
      (cond ((not (eq? value absent)) value)
            ((eq? failure absent) (assertion-violation 'hash-table-get "there is no such key" key))
            ((procedure? failure) (failure))
            (else failure))))

  (define (hash-table-remove! table key)
    (check-mutable 'hash-table-remove! table)
    (let* ((key (stored-key table key)) (bucket (bucket-of table key)))
      (when bucket (hashtable-delete! bucket key))
      (hashtable-delete! (hash-table-store table) key)))

  (define (keys-of table)
    (vector->list (hashtable-keys (hash-table-store table))))

  ;; PROCEDURE may remove entries or change their values.
  (define (hash-table-map table procedure)
    (check-procedure 'hash-table-map procedure)
    (fold-left (lambda (results key)
                 (let ((value (look-up table key)))
                   (if (eq? value absent) results (cons (procedure key value) results))))
               '()
               (keys-of table)))

  (define (hash-table-for-each table procedure)
    (hash-table-map table procedure)
    (if #f #f))

  (define (hash-table-count table)
    (hashtable-size (hash-table-store table)))

  (define (hash-table-copy table)
    (let ((copy (empty-table (hash-table-weak? table) (hash-table-equal? table) #t)))
      (hash-table-for-each table (lambda (key value) (put! copy key value)))
      copy))

  (define (equal? a b)
    (cond ((eq? a b) #t)
          ((pair? a) (and (pair? b) (equal? (car a) (car b)) (equal? (cdr a) (cdr b))))
          ((vector? a)
           (and (vector? b)
                (= (vector-length a) (vector-length b))
                (let loop ((index 0))
                  (or (= index (vector-length a))
                      (and (equal? (vector-ref a index) (vector-ref b index))
                           (loop (+ index 1)))))))
          ((box? a) (and (box? b) (equal? (unbox a) (unbox b))))
          ((table? a)
           (and (table? b)
                (eq? (hash-table-weak? a) (hash-table-weak? b))
                (eq? (hash-table-equal? a) (hash-table-equal? b))
                (= (hash-table-count a) (hash-table-count b))
                (for-all (lambda (key) (equal? (look-up a key) (look-up b key))) (keys-of a))))
          (else (r6rs:equal? a b))))

  (define (member object items)
    (cond ((null? items) #f)
          ((not (pair? items)) (assertion-violation 'member "expected a proper list" items))
          ((equal? object (car items)) items)
          (else (member object (cdr items)))))

  (define (assoc key entries)
    (cond ((null? entries) #f)
          ((not (and (pair? entries) (pair? (car entries))))
           (assertion-violation 'assoc "expected a list of pairs" entries))
          ((equal? key (caar entries)) (car entries))
          (else (assoc key (cdr entries)))))

  (define (equal-hash-code object)
    (define (mix code part) (mix-hashes code (equal-hash-code part)))
    (cond ((pair? object)
           (let loop ((code 1) (rest object))
             (if (pair? rest) (loop (mix code (car rest)) (cdr rest)) (mix code rest))))
          ((vector? object) (mix 2 (vector->list object)))
          ((box? object) (mix 3 (unbox object)))
          ((table? object) (apply + (hash-table-map object entry-hash-code)))
          (else (equal-hash object))))

  ;; A table may lead back to itself, so only what holds nothing more counts.
  (define (entry-hash-code key value)
    (define (shallow part)
      (if (or (pair? part) (vector? part) (box? part) (table? part)) 0 (equal-hash part)))
    (mix-hashes (shallow key) (shallow value))))
