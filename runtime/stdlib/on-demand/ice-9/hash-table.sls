(library (ice-9 hash-table)
  (export alist->hash-table alist->hashq-table (rename (alist->hashq-table alist->hashv-table)))
  (import (rnrs base) (schemite internal guile tables))

  ;; The first entry for a key counts.
  (define (table-of alist set!)
    (let ((table (make-hash-table)))
      (for-each (lambda (entry) (set! table (car entry) (cdr entry))) (reverse alist))
      table))

  (define (alist->hash-table alist) (table-of alist hash-set!))
  (define (alist->hashq-table alist) (table-of alist hashq-set!)))
