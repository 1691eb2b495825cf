#!/usr/bin/env mit-scheme
;; What this prints is what MIT/GNU Scheme 12 prints.
(declare (usual-integrations))

(define-syntax show
  (rsc-macro-transformer
   (lambda (form environment) `(,(close-syntax 'write-line environment) (list ,@(cdr form))))))

;; Syntax
(define-syntax swap!
  (sc-macro-transformer
   (lambda (form environment)
     (let ((a (close-syntax (cadr form) environment))
           (b (make-syntactic-closure environment '() (caddr form))))
       `(let ((held ,a)) (set! ,a ,b) (set! ,b held))))))
(define-syntax else?
  (er-macro-transformer
   (lambda (form rename compare)
     `(,(rename 'list) ,(compare (cadr form) (rename 'else)) ,(identifier? (cadr form))))))
(define-syntax same-name?
  (sc-macro-transformer
   (lambda (form environment)
     (and (identifier=? environment (cadr form) environment (caddr form))
          (identifier? (make-synthetic-identifier 'temporary))
          `',(strip-syntactic-closures (close-syntax (cadr form) environment))))))
(define (options a #!optional b #!rest c) (list a (if (default-object? b) 'none b) c))
(define-structure (pet (constructor make-pet (name)) copier) name (legs 4))
(define-structure (spot (conc-name at-)) x y)
(show (let ((held 1) (other 2)) (swap! held other) (list held other)) (else? else)
      (let ((list vector)) (else? other)) (same-name? a a) (options 1) (options 1 2 3) 'Folded
      '|Kept|
      ((named-lambda (f x) x) 1) (cond-expand (mit 'mit) (else 'other))
      (let ((cat (copy-pet (make-pet 'tom))))
        (set-pet-name! cat 'kit) (list (pet? cat) (pet-name cat) (pet-legs cat)))
      (at-y (make-spot 1 2)))

;; Numbers and streams
(define (from n) (cons-stream n (from (1+ n))))
(display (list .5 -.25 3. 1e21 (number->string 2.) (write-to-string "a") true false))
(newline)
(pp '(a b))
(stream-for-each display (stream-append (stream 1 2) (list->stream '(3)) the-empty-stream))
(show (cube 2) (exact-nonnegative-integer? 1) (exact-rational? .5) (round->exact 2.5)
      (floor->exact 2.5)
      (ceiling->exact 2.5) (truncate->exact -2.5) (from 1)
      (stream-head (stream-map + (from 1) (stream-filter odd? (from 1))) 3)
      (stream->list (stream 1))
      (stream-car (stream-cdr (from 1))) (stream-ref (stream-tail (from 0) 2) 3) (stream-pair? '(1))
      (stream-null? (stream)) (stream-length (stream 1 2))
      (stream-first (stream-last-pair (stream 1 2))))

;; Lists, strings, vectors and tables
(show (sublist '(1 2 3) 1 2) (except-last-pair '(1 2)) (make-initialized-list 2 -)
      (boolean/and #t #f)
      (delq 'a '(a b))
      (del-assq 'a '((a . 1))) (del-assv 1 '((1) (2))) (del-assoc "a" '(("a")))
      (fold-left - 0 '(1 2))
      (fold-right cons* '() '(1) '(2)) (reduce + 0 '(1 2)) (symbol<? 'a 'b) (intern "A")
      (sort '(2 1) <))
(show (string 1 'a "b") (string-head "abc" 1) (string-tail "abc" 1)
      (string-search-forward "b" "abcb" 0)
      (string-search-all "b" "abcb") (substring? "x" "abc")
      (string-pad-left "12" 4) (char->string #\a) ((string-splitter) " a  b")
      (burst-string "a,b" #\, #f)
      (read (open-input-string "AB")))
(let ((items (make-initialized-vector 3 1+)))
  (show (vector-length (vector-grow items 4)) (subvector items 1 2) (vector-head items 1)
        (vector-tail items 2)
        (vector-first items) (subvector->list items 0 2)))
(let ((table (make-equal-hash-table)) (small (make-1d-table)) (cell (make-cell 1)))
  (hash-table-intern! table "a" (lambda () 1))
  (1d-table/put! small 'a 2)
  (2d-put! 'a 'b 3)
  (set-cell-contents! cell 4)
  (show (hash-table/count table) (hash-table->alist table) (1d-table/get small 'a #f) (2d-get 'a 'b)
        (cell? cell) (cell-contents cell) (hash-table? (make-strong-eqv-hash-table)))
  (hash-table-clear! table))

;; Conditions
(define condition-type:jam
  (make-condition-type 'jam condition-type:error '(place)
                       (lambda (jam port) (write (access-condition jam 'place) port))))
(define (caught types thunk)
  (call/cc (lambda (return) (bind-condition-handler types return thunk))))
(let ((simple (caught (list condition-type:simple-error) (lambda () (error "Bad:" "a" 1))))
      (jam (caught '() (lambda ()
                         ((condition-signaller condition-type:jam '(place) standard-error-handler)
                          'tray)))))
  (write-condition-report jam (current-output-port))
  (show (condition/report-string simple)
        (and ((condition-predicate condition-type:jam) jam) #t)
        ((condition-predicate condition-type:warning) jam)
        (eq? jam (caught (list condition-type:error) (lambda () (signal-condition jam))))
        (procedure? (condition-constructor condition-type:jam '(place)))
        (condition/report-string (caught '() (lambda () (warn "Careful:" 1))))))
(show (map (lambda (type thunk) (and ((condition-predicate type) (caught '() thunk)) #t))
           (list condition-type:arithmetic-error condition-type:divide-by-zero
                 condition-type:wrong-type-argument condition-type:bad-range-argument
                 condition-type:unbound-variable)
           (list (lambda () (/ 1 0)) (lambda () (/ 2 0)) (lambda () (car 0))
                 (lambda () (vector-ref (vector) 0))
                 (lambda () (eval 'unheard-of system-global-environment))))
      (eq? (condition/type (caught '() (lambda () (car 0)))) condition-type:wrong-type-argument))

;; Pathnames and the system
(close-port (open-output-file "a.txt" #t))
(delete-file "a.txt")
(show (->namestring (merge-pathnames "b.c" "/a/x")) (directory-namestring "/a/b.c")
      (pathname-name "/a/b.c")
      (pathname-type "b.c") (->namestring (pathname-new-type "b.c" "d"))
      (->namestring (pathname-as-directory "/a"))
      (with-working-directory-pathname "/" (lambda () (->namestring (pwd))))
      (real? (runtime)) (with-timings (lambda () 1) list)
      (eval '(options 1) (nearest-repl/environment)) (procedure? load))
