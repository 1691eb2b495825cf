;; Racket's procedures on lists, strings, numbers and tables.
(library (schemite internal racket data)
  (export empty foldl foldr build-list build-vector flatten remove remove* filter-not index-of
          argmin argmax add-between sort curry void void? pi sqr sgn random string-split string-join
          string-contains? string-prefix? string-suffix? make-hash hash hash-ref hash-set
          hash-remove hash-update hash-update! hash-ref! hash-map hash-for-each
          current-inexact-milliseconds current-seconds gcd lcm exact-positive-integer? curryr
          conjoin disjoin takef dropf list-set list-update check-duplicates remove-duplicates
          group-by shuffle cartesian-product permutations string-trim string-replace
          non-empty-string? hash-empty? hash-copy append*)
  (import (except (rnrs) gcd lcm remove)
          (prefix (only (rnrs) gcd lcm) r6rs:)
          (prefix (only (schemite) void) plain:)
          (only (schemite) current-second)
          (only (srfi 1) append-map delete-duplicates drop-while fold list-index list-tabulate
                reduce take-while)
          (prefix (only (srfi 13) string-join string-prefix? string-suffix? string-tokenize
                        string-trim string-trim-right)
                  srfi:)
          (only (srfi 13) string-contains)
          (only (ice-9 string-fun) string-replace-substring)
          (only (schemite primitives) %arities)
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

  (define (current-seconds) (exact (floor (current-second))))
  (define (exact-positive-integer? n) (and (integer? n) (exact? n) (positive? n)))

  ;; Both take fractions too.
  (define (gcd . numbers)
    (/ (apply r6rs:gcd (map numerator numbers)) (apply r6rs:lcm (map denominator numbers))))

  (define (lcm . numbers)
    (/ (apply r6rs:lcm (map numerator numbers)) (max 1 (apply r6rs:gcd (map denominator numbers)))))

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

  (define (append* . lists) (apply append (apply cons* lists)))
  (define (takef items wanted?) (take-while wanted? items))
  (define (dropf items unwanted?) (drop-while unwanted? items))
  (define (list-set items index value) (list-update items index (lambda (old) value)))

  (define (list-update items index update)
    (if (zero? index)
        (cons (update (car items)) (cdr items))
        (cons (car items) (list-update (cdr items) (- index 1) update))))

  (define* (remove-duplicates items #:optional (same? equal?) #:key (key values))
    (delete-duplicates items (lambda (a b) (same? (key a) (key b)))))

  (define (check-duplicates items)
    (let search ((items items) (seen '()))
      (cond ((null? items) #f)
            ((member (car items) seen) (car items))
            (else (search (cdr items) (cons (car items) seen))))))

  (define (group-by key items)
    (map (lambda (wanted) (filter (lambda (item) (equal? (key item) wanted)) items))
         (delete-duplicates (map key items))))

  (define (shuffle items)
    (map cdr (sort (map (lambda (item) (cons (random) item)) items) < '#:key car)))

  (define (cartesian-product . lists)
    (fold-right (lambda (items tails)
                  (append-map (lambda (item) (map (lambda (tail) (cons item tail)) tails)) items))
                '(())
                lists))

  (define (permutations items)
    (if (null? items)
        '(())
        (append-map (lambda (item)
                      (map (lambda (rest) (cons item rest)) (permutations (remove item items eq?))))
                    items)))

  ;; It waits for as many arguments as F needs.
  (define (curry f . given)
    (lambda more
      (let ((all (append given more)))
        (if (< (length all) (apply min (map car (%arities f)))) (apply curry f all) (apply f all)))))

  (define (curryr f . given) (lambda more (apply f (append more given))))
  (define (conjoin . tests) (lambda arguments (for-all (lambda (f) (apply f arguments)) tests)))
  (define (disjoin . tests) (lambda arguments (exists (lambda (f) (apply f arguments)) tests)))

  (define (non-empty-string? object) (and (string? object) (not (string=? object ""))))

  (define* (string-trim text #:optional separator #:key (left? #t) (right? #t))
    (define (from-left text)
      (cond ((not separator) (srfi:string-trim text))
            ((string-prefix? text separator) (string-copy text (string-length separator)))
            (else text)))
    (define (from-right text)
      (cond ((not separator) (srfi:string-trim-right text))
            ((string-suffix? text separator)
             (substring text 0 (- (string-length text) (string-length separator))))
            (else text)))
    ((if right? from-right values) (if left? (from-left text) text)))

  (define (string-replace text old new) (string-replace-substring text old new))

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

  (define (hash-empty? table) (zero? (hashtable-size table)))
  (define (hash-copy table) (hashtable-copy table #t))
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
