;; MIT/GNU Scheme's procedures on lists, strings, vectors and tables.
(library (schemite internal mit-gnu data)
  (export true false cube exact-nonnegative-integer? exact-rational? round->exact floor->exact
          ceiling->exact truncate->exact boolean/and symbol<? intern sublist except-last-pair
          make-initialized-list list-search-positive keep-matching-items delq del-assq del-assv
          del-assoc string string-head string-tail string-search-forward
          string-search-backward string-search-all substring? string-pad-left char->string
          string-splitter burst-string make-initialized-vector vector-grow subvector vector-head
          vector-tail vector-first vector-last subvector->list make-strong-eqv-hash-table
          make-equal-hash-table hash-table-clear! hash-table-count hash-table-intern!
          make-1d-table 2d-put! 2d-get make-cell cell? cell-contents set-cell-contents!)
  (import (except (rnrs) display string)
          (only (scheme base) vector-copy vector-copy!)
          (only (srfi 1) drop-right iota list-tabulate take)
          (only (srfi 13) string-contains string-index string-pad string-prefix?)
          (schemite internal arguments)
          (only (schemite internal mit-gnu printing) display))

  (define true #t)
  (define false #f)
  (define (cube z) (* z z z))
  (define (exact-rational? object) (and (rational? object) (exact? object)))
  (define (exact-nonnegative-integer? n) (and (integer? n) (exact? n) (>= n 0)))
  (define (round->exact x) (exact (round x)))
  (define (floor->exact x) (exact (floor x)))
  (define (ceiling->exact x) (exact (ceiling x)))
  (define (truncate->exact x) (exact (truncate x)))
  (define (boolean/and . objects) (for-all values objects))
  (define (symbol<? a b) (string<? (symbol->string a) (symbol->string b)))
  (define (intern name) (string->symbol (string-foldcase name)))

  (define (sublist items start end) (take (list-tail items start) (- end start)))
  (define (except-last-pair items) (drop-right items 1))
  (define (make-initialized-list size f) (list-tabulate size f))
  (define (list-search-positive items wanted?) (find wanted? items))
  (define (keep-matching-items items wanted?) (filter wanted? items))
  (define (delq object items) (remq object items))

  (define (without-key same? key alist) (remp (lambda (entry) (same? (car entry) key)) alist))
  (define (del-assq key alist) (without-key eq? key alist))
  (define (del-assv key alist) (without-key eqv? key alist))
  (define (del-assoc key alist) (without-key equal? key alist))

  (define (string . objects)
    (call-with-string-output-port (lambda (port)
                                    (for-each (lambda (it) (display it port)) objects))))

  (define (char->string char) (string char))
  (define (string-head text end) (substring text 0 end))
  (define (string-tail text start) (string-copy text start))
  (define* (string-pad-left text width (fill #\space)) (string-pad text width fill))
  (define* (string-search-forward pattern text (start 0)) (string-contains text pattern start))
  (define (substring? pattern text) (and (string-contains text pattern) #t))

  (define (string-search-all pattern text)
    (filter (lambda (start) (string-prefix? pattern text 0 (string-length pattern) start))
            (iota (+ (string-length text) 1))))

  ;; The index of the end of the last match.
  (define (string-search-backward pattern text end)
    (let ((starts (string-search-all pattern (string-head text end))))
      (and (pair? starts) (+ (apply max starts) (string-length pattern)))))

  (define (burst-string text delimiter allows-runs?)
    (let split ((start 0))
      (let* ((end (string-index text delimiter start))
             (field (substring text start (or end (string-length text))))
             (rest (if end (split (+ end 1)) '())))
        (if (and allows-runs? (string=? field "")) rest (cons field rest)))))

  (define (string-splitter . options)
    (define (option name default) (cond ((memq name options) => cadr) (else default)))
    (lambda (text)
      (burst-string text (option 'delimiter char-whitespace?) (option 'allow-runs? #t))))

  (define (make-initialized-vector size f) (list->vector (list-tabulate size f)))
  (define (subvector items start end) (vector-copy items start end))
  (define (subvector->list items start end) (vector->list items start end))
  (define (vector-head items end) (vector-copy items 0 end))
  (define (vector-tail items start) (vector-copy items start))
  (define (vector-first items) (vector-ref items 0))
  (define (vector-last items) (vector-ref items (- (vector-length items) 1)))

  (define (vector-grow items size)
    (let ((longer (make-vector size #f)))
      (vector-copy! longer 0 items)
      longer))

  (define* (make-strong-eqv-hash-table (size 0)) (make-eqv-hashtable))
  (define* (make-equal-hash-table (size 0)) (make-hashtable equal-hash equal?))
  (define (make-1d-table) (make-eqv-hashtable))
  (define (hash-table-clear! table) (hashtable-clear! table))
  (define (hash-table-count table) (hashtable-size table))

  (define (hash-table-intern! table key make-value)
    (unless (hashtable-contains? table key) (hashtable-set! table key (make-value)))
    (hashtable-ref table key #f))

  ;; A table of tables. It is made on first use.
  (define associations #f)

  (define (row key)
    (unless associations (set! associations (make-1d-table)))
    (hash-table-intern! associations key make-1d-table))

  (define (2d-put! key other-key value) (hashtable-set! (row key) other-key value))
  (define (2d-get key other-key) (hashtable-ref (row key) other-key #f))

  (define-record-type cell
    (nongenerative schemite-mit-cell)
    (sealed #t)
    (fields (mutable contents cell-contents set-cell-contents!))))
