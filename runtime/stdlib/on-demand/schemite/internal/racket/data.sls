;; Racket's procedures on lists, strings, numbers and tables.
(library (schemite internal racket data)
  (export empty foldl foldr build-list build-vector flatten remove remove* filter-not index-of
          argmin argmax add-between sort curry void void? pi sqr sgn random string-split string-join
          string-contains? string-prefix? string-suffix? make-hash hash hash-ref hash-set
          hash-remove hash-update hash-update! hash-ref! hash-map hash-for-each
          current-inexact-milliseconds)
  (import (except (rnrs) remove)
          (prefix (only (schemite) void) plain:)
          (only (schemite) current-second)
          (only (srfi 1) append-map fold list-index list-tabulate reduce)
          (prefix (only (srfi 13) string-join string-prefix? string-suffix? string-tokenize) srfi:)
          (only (srfi 13) string-contains)
          (only (srfi 69) alist->hash-table hash-table->alist hash-table-walk)
          (rename (only (schemite internal common lists) random) (random random-below))
          (only (schemite internal common notation) unspecified?)
          (schemite internal guile optionals))

  (define empty '())
  (define pi (acos -1))
  (define (sqr z) (* z z))
  (define (sgn x) (if (zero? x) x (/ x (abs x))))
  (define (void . ignored) (plain:void))
  (define (void? object) (unspecified? object))
  (define (current-inexact-milliseconds) (* (current-second) 1000))

  (define* (random #:optional (bound 1.0) end)
    (if end (+ bound (random-below (- end bound))) (random-below bound)))

  (define (foldl f seed . lists) (apply fold f seed lists))
  (define (foldr f seed . lists) (apply fold-right f seed lists))
  (define (build-list size f) (list-tabulate size f))
  (define (build-vector size f) (list->vector (build-list size f)))
  (define (filter-not unwanted? items) (remp unwanted? items))
  (define (index-of items item) (list-index (lambda (other) (equal? item other)) items))
  (define (remove* unwanted items) (remp (lambda (item) (member item unwanted)) items))

  (define* (remove item items #:optional (same? equal?))
    (cond ((null? items) items)
          ((same? item (car items)) (cdr items))
          (else (cons (car items) (remove item (cdr items) same?)))))

  (define (flatten tree)
    (let walk ((tree tree) (rest '()))
      (cond ((pair? tree) (walk (car tree) (walk (cdr tree) rest)))
            ((null? tree) rest)
            (else (cons tree rest)))))

  (define (best better? measure items)
    (reduce (lambda (new old) (if (better? (measure new) (measure old)) new old)) #f items))

  (define (argmin measure items) (best < measure items))
  (define (argmax measure items) (best > measure items))

  (define (add-between items separator)
    (if (null? items) items (cdr (append-map (lambda (item) (list separator item)) items))))

  (define* (sort items less? #:key (key values))
    (list-sort (lambda (a b) (less? (key a) (key b))) items))

  (define (curry f . given) (lambda more (apply f (append given more))))

  (define* (string-join texts #:optional (separator " ")) (srfi:string-join texts separator))
  (define (string-contains? text part) (and (string-contains text part) #t))
  (define (string-prefix? text prefix) (srfi:string-prefix? prefix text))
  (define (string-suffix? text suffix) (srfi:string-suffix? suffix text))

  ;; A separator at either end makes no field.
  (define* (string-split text #:optional separator)
    (if separator
        (let split ((start (if (string-prefix? text separator) (string-length separator) 0)))
          (let ((end (string-contains text separator start)))
            (cond (end (cons (substring text start end) (split (+ end (string-length separator)))))
                  ((= start (string-length text)) '())
                  (else (list (string-copy text start))))))
        (srfi:string-tokenize text)))

  (define* (make-hash #:optional (entries '())) (alist->hash-table (reverse entries)))

  (define* (hash-ref table key #:optional (failure (lambda () (error 'hash-ref "no such key" key))))
    (cond ((hashtable-contains? table key) (hashtable-ref table key #f))
          ((procedure? failure) (failure))
          (else failure)))

  (define (hash-update! table key update . failure)
    (hashtable-set! table key (update (apply hash-ref table key failure))))

  (define (hash-ref! table key failure)
    (hash-update! table key values failure)
    (hash-ref table key))

  (define (hash-map table f) (map (lambda (it) (f (car it) (cdr it))) (hash-table->alist table)))
  (define (hash-for-each table f) (hash-table-walk table f))

  ;; An immutable table is copied for each change.
  (define (changed table change! . operands)
    (let ((copy (hashtable-copy table #t)))
      (apply change! copy operands)
      copy))

  (define (hash-set table key value) (changed table hashtable-set! key value))
  (define (hash-remove table key) (changed table hashtable-delete! key))
  (define (hash-update table . operands) (apply changed table hash-update! operands))

  (define (hash . items)
    (do ((table (make-hash)) (items items (cddr items))) ((null? items) table)
      (hashtable-set! table (car items) (cadr items)))))
