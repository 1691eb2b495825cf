;; What this prints is what Chez Scheme 9.5 prints.
(import (chezscheme))
(define (show . objects) (write objects) (newline))

(define-syntax kind
  (syntax-rules ()
    ((_ name) (identifier? #'name) 'name)
    ((_ (item ...)) (list (kind item) ...))
    ((_ other) 'other)))
(show (kind (a (1 b))) (vector-length (syntax->vector #'#(a b))) (literal-identifier=? #'a #'a))

(define (count-down n) (if (zero? n) 'done (count-down (- n 1))))
(define (depth n) (if (zero? n) 0 (+ 1 (depth (- n 1)))))
(show (trace count-down depth))
(count-down 2)
(depth 11)
(untrace depth)
(depth 1)

(define (race thunk)
  ((make-engine thunk) 1000000000 (lambda (ticks . results) results) (lambda (rest) rest)))
(define (forever) (forever))
(show ((make-engine forever) 10000 list (lambda (rest) 'expired)) (race (lambda () (values 1 2)))
      (race (lambda () (engine-return 3) 4))
      ((race (lambda () (engine-block) 5)) 1000000000 (lambda (ticks result) result) list))

(define-record-type point (fields x y))
(define text (with-output-to-string (lambda () (write (list (make-point "a" (box 2)))))))
(let ((point (car (read (open-input-string text))))
      (type (make-record-type "spot" '(x (immutable y)))))
  (show (point-x point) (point-y point) ((record-accessor type 1) ((record-constructor type) 1 2))))

(let ((text (string-copy "abcd")) (port (open-input-string "xy")) (table (make-hashtable symbol-hash eq?))
      (cells (vector 1)))
  (string-copy! "xyz" 1 text 0 2)
  (unread-char (read-char port) port)
  (unget-char port (read-char port))
  (symbol-hashtable-update! table 'a add1 0)
  (symbol-hashtable-delete! table 'b)
  (vector-set-fixnum! cells 0 2)
  (show (string-truncate! text 3) (file-position port) (port-closed? port) cells
        (symbol-hashtable-contains? table 'a)))
(show (bytevector-truncate! (bytevector 1 2) 1) (string->immutable-string "a")
      (vector->immutable-vector '#(1)) (weak-cons 1 2) (subst! 1 2 (list 2 3))
      (procedure-arity-mask (case-lambda ((a) a) ((a b c . more) a))) (fxlogbit0 0 3) (fxlogbit1 2 0)
      (fxnonnegative? 0) (fxnonpositive? 1) (flnonnegative? -1.0) (conjugate 1+2i)
      (magnitude-squared 3+4i) (< 0.88 (asinh 1) 0.89) (< (acosh 1) 0.1) (< 0.54 (atanh 0.5) 0.55)
      (with-interrupts-disabled 1) (directory-separator? #\/) (symbol? (machine-type))
      (boolean? (threaded?)) (print-length) (print-level) (generate-inspector-information)
      (compile-imported-libraries) (boolean? (suppress-greeting)))
(let ((date (time-utc->date (date->time-utc (make-date 5 0 0 12 1 2 2003 0)) 3600)))
  (show (date-nanosecond date) (date-hour date) (date-zone-offset date)))
(define (draw) (random-seed 7) (random 1000000))
(show (= (draw) (draw)))

#!eof

Nothing reads this ) #<
