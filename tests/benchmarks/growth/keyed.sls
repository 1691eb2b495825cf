;; Tables, sets and bags, each with every kind of key.
(library (keyed)
  (export keyed-jobs)
  (import (rnrs)
          (only (srfi 1) append-map delete-duplicates iota lset-union lset-xor)
          (prefix (srfi 69) basic:)
          (srfi 113)
          (srfi 125)
          (srfi 128)
          (only (schemite) make-weak-eqv-hashtable)
          (prefix (mzscheme) mz:)
          (prefix (only (scm) hash hashv) scm:)
          (prefix (only (sicp) get put) sicp:)
          (jobs)
          (keys))

  (define default (make-default-comparator))

  (define (fill table keys)
    (for-each (lambda (key) (hashtable-update! table key not #f)) keys)
    table)

  (define (fill-and-empty table keys)
    (fill table keys)
    (for-each (lambda (key) (hashtable-delete! table key)) keys))

  (define (use-mzscheme-table keys . flags)
    (let ((table (apply mz:make-hash-table flags)))
      (for-each (lambda (key) (mz:hash-table-put! table key (mz:hash-table-count table))) keys)
      (for-each (lambda (key) (mz:hash-table-remove! table key)) keys)))

  (define (bounded hash) (lambda (key) (hash key #xFFFFFFF)))

  (define (jobs-with make-keys)
    (jobs (keys make-keys)
      ("eq table" (fill-and-empty (make-eq-hashtable) keys))
      ("eqv table" (fill-and-empty (make-eqv-hashtable) keys))
      ("weak table" (fill-and-empty (make-weak-eqv-hashtable) keys))
      ("equal table" (fill-and-empty (make-hashtable equal-hash equal?) keys))
      ("equal-hash" (fill-and-empty (make-hashtable equal-hash (lambda (a b) (equal? a b))) keys))
      ("1 delete-duplicates" (delete-duplicates keys))
      ("1 lists as sets" (lset-xor equal? (lset-union equal? (cdr keys) keys) keys))
      ("69 hash-by-identity" (fill (make-hashtable basic:hash-by-identity eqv?) keys))
      ("125 default comparator" (fill-and-empty (make-hash-table default) keys))
      ("125 hash-table-pop!"
       (do ((table (fill (make-hash-table equal?) keys))) ((hash-table-empty? table))
         (hash-table-pop! table)))
      ("113 set-adjoin" (fold-left set-adjoin (set default) keys))
      ("113 set-find and set-delete"
       (do ((rest (list->set (make-eqv-comparator) keys)
                  (set-delete rest (set-find (lambda (key) #t) rest list))))
           ((set-empty? rest))))
      ("113 bags"
       (let ((items (bag (make-equal-comparator))))
         (for-each (lambda (key) (bag-size (bag-adjoin! items key))) keys)
         (bag=? items (bag-xor (bag-sum items items) items))))
      ("mzscheme table" (use-mzscheme-table keys))
      ("mzscheme equal table" (use-mzscheme-table keys 'equal))
      ("mzscheme weak equal table" (use-mzscheme-table keys 'weak 'equal))
      ("scm hash" (fill (make-hashtable (bounded scm:hash) equal?) keys))
      ("scm hashv" (fill (make-hashtable (bounded scm:hashv) eqv?) keys))
      ("sicp put and get"
       (for-each (lambda (key) (sicp:put 'operation key (sicp:get 'operation key))) keys))))

  (define (jobs-of-kind kind)
    (map (lambda (job)
           (make-job (string-append (job-name job) ": " (car kind))
                     (job-prepare job)
                     (job-run job)))
         (jobs-with (cdr kind))))

  (define keyed-jobs
    (append (append-map jobs-of-kind key-kinds)
            (jobs (numbers iota)
              ("113 ordering and no hash" (list->set (make-comparator real? #t < #f) numbers))
              ("113 sets of sets"
               (list->set set-comparator
                          (map (lambda (i) (set default (div i 300) (+ 1000 (mod i 300))))
                               numbers)))
              ("128 deep comparison"
               (<? default (fold-left cons 0 numbers) (fold-left cons 1 numbers)))))))
