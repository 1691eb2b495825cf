;; What this prints is what Guile 3.0 prints.
(use-modules (ice-9 atomic) (ice-9 copy-tree) (ice-9 futures) (ice-9 iconv) (ice-9 peg)
             (ice-9 regex) (ice-9 threads) (ice-9 vlist) (srfi srfi-171) (srfi srfi-171 gnu)
             (srfi srfi-171 meta))
(define (show . objects) (write objects) (newline))

(define-peg-string-patterns
  "table <-- row* !.
   row <-- cell (COMMA cell)* NL?
   cell <- number / word / group / blank
   number <-- '-'? [0-9]+
   word <-- &[a-z] [a-z_]+
   group <-- OPEN cell* CLOSE
   blank <-- ' '*
   COMMA < ','
   OPEN < '('
   CLOSE < ')'
   NL < '\n'")
(for-each (lambda (text) (show (peg:tree (match-pattern table text))))
          '("1,-23,ab\n(4x),(5)\n6" "7" "" "a,,b" "1;"))
(define-peg-pattern digit body (range #\0 #\9))
(define-peg-pattern size all (and (+ digit) (ignore "x") (+ digit)))
(define-peg-pattern sizes all (* (and size (? (ignore (or " " "," peg-any))))))
(define-peg-pattern marked all (and "<" size (not-followed-by "!") (followed-by ">") ">" (? size)))
(let ((found (search-for-pattern size "is 12x3.")))
  (show (peg-record? found) (peg:start found) (peg:end found) (peg:substring found)
        (peg:string found) (peg:tree found)))
(show (peg:tree (match-pattern sizes "1x2 3x4;5x6")) (peg:tree (match-pattern sizes "1x2"))
      (peg:tree (match-pattern marked "<1x2>")) (peg:tree (match-pattern marked "<1x2>3x4"))
      (keyword-flatten '(a) '(b (a 1) ((a 2) (c (a 3))))) (keyword-flatten '(a) '(("b")))
      (context-flatten (lambda (part) (number? (car part))) '((1 2) (((3 4)) 5))))

(define ages (vhash-cons "a" 3 (alist->vhash '(("a" . 1) ("b" . 2)))))
(define items (vlist-cons 1 (list->vlist '(2 3))))
(show (vhash? ages) (vhash-assoc "a" ages) (vhash-assoc "a" (vhash-delete "a" ages))
      (vhash-fold* cons '() "a" ages) (vhash-fold (lambda (key age sum) (+ age sum)) 0 ages)
      (vhash-assq 'k (vhash-consq 'k 1 vlist-null)) (vhash-assv 2 (vhash-consv 1 1 vlist-null)))
(vlist-for-each display items)
(show (vlist? items) (vlist-null? items) (vlist-head (vlist-tail items)) (vlist-length items)
      (vlist-ref items 2) (vlist-fold cons '() items) (vlist->list (vlist-map - items)))

(define lock (make-mutex))
(define ready (make-condition-variable))
(define box (make-atomic-box 0))
(lock-mutex lock)
(define worker
  (call-with-new-thread (lambda ()
                          (with-mutex lock (atomic-box-set! box 1) (signal-condition-variable ready))
                          (yield)
                          'done)))
(while (zero? (atomic-box-ref box)) (wait-condition-variable ready lock))
(broadcast-condition-variable ready)
(unlock-mutex lock)
(show (join-thread worker) (thread? (current-thread)) (join-thread (begin-thread 2))
      (atomic-box? box) (atomic-box-swap! box 2) (atomic-box-compare-and-swap! box 1 3)
      (par-map - '(1 2)) (n-par-map 2 - '(3)) (letpar ((a 1)) a) (positive? (current-processor-count))
      (call-with-values (lambda () (parallel 1 2)) list)
      (future? (future 1)) (touch (make-future (lambda () 2))))
(cancel-thread worker)
(par-for-each show '(1))
(n-par-for-each 2 show '(2))

(show (copy-tree '(1 #(2))) (string->bytevector "é" "ISO-8859-1")
      (bytevector->string #vu8(195 169) "UTF-8")
      (match:start (regexp-exec (make-regexp "^b" regexp/newline) "a\nb"))
      (list-transduce (tbatch (ttake 2) rcons) rcons '(1 2 3 4 5))
      (list-transduce (tfold +) rcons '(1 2 3)) (reduced? 1) (unreduce (ensure-reduced (reduced 1))))
