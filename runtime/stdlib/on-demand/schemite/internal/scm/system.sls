;; SCM's small utilities, and its view of the system.
(library (schemite internal scm system)
  (export acons copy-tree (rename (copy-tree @copy-tree)) identity last-pair 1+ -1+
          make-exchanger make-arbiter try-arbiter release-arbiter
          comment procedure-documentation (rename (collect gc))
          internal-time-units-per-second get-internal-run-time get-internal-real-time
          current-time (rename (- difftime) (+ offset-time))
          (rename (get-environment-variable getenv) (%system system)) tmpnam program-arguments
          exit (rename (exit quit)) abort set-finisher!
          hash hashv (rename (hashv hashq)))
  (import (rename (rnrs) (exit r6rs:exit))
          (only (schemite primitives)
                %cyclic? %identity-hash %processor-microseconds %system collect current-jiffy
                current-second get-environment-variable)
          (schemite internal arguments)
          (only (schemite internal lists parts) last-pair)
          (only (schemite internal scm arrays) array->vector array?)
          (only (schemite internal top-level) documentation-of))

  (define (acons key datum alist) (cons (cons key datum) alist))
  (define (identity object) object)
  (define (1+ z) (+ z 1))
  (define (-1+ z) (- z 1))

  (define (copy-tree tree)
    (cond ((pair? tree) (cons (copy-tree (car tree)) (copy-tree (cdr tree))))
          ((vector? tree) (vector-map copy-tree tree))
          (else tree)))

  ;; An interrupt comes only at a call or a return, so none can split an exchange.
  (define (make-exchanger content)
    (lambda (new)
      (let ((old content))
        (set! content new)
        old)))

  (define-record-type (arbiter new-arbiter arbiter?)
    (nongenerative schemite-scm-arbiter)
    (fields name exchanger))

  (define (make-arbiter name) (new-arbiter name (make-exchanger #f)))
  (define (try-arbiter arbiter) (not ((arbiter-exchanger arbiter) #t)))
  (define (release-arbiter arbiter) ((arbiter-exchanger arbiter) #f))

  ;; The latest is first.
  (define comments '())

  (define (comment . strings)
    (for-each (lambda (text) (check-string 'comment text)) strings)
    (if (pair? strings)
        (set! comments (append (reverse strings) comments))
        (let ((text (apply string-append (reverse comments))))
          (set! comments '())
          text)))

  (define (procedure-documentation procedure)
    (check-procedure 'procedure-documentation procedure)
    (documentation-of procedure))

  (define internal-time-units-per-second 1000)
  (define (get-internal-run-time) (div (%processor-microseconds) 1000))
  (define (get-internal-real-time) (div (current-jiffy) 1000))
  (define (current-time) (exact (floor (current-second))))

  (define (program-arguments) (command-line))

  (define temporary-names 0)

  (define (tmpnam)
    (set! temporary-names (+ temporary-names 1))
    (let ((name (string-append (or (exists get-environment-variable '("TMPDIR" "TEMP")) "/tmp")
                               "/scm-"
                               (number->string (exact (floor (* (current-second) 1e6))) 16)
                               "-"
                               (number->string temporary-names))))
      (if (file-exists? name) (tmpnam) name)))

  ;; What is to run before the program exits.
  (define finisher values)

  (define (set-finisher! thunk)
    (set! finisher thunk))

  (define (exit . status)
    (finisher)
    (apply r6rs:exit status))

  (define (abort)
    (error 'abort "the program has aborted"))

  ;; Arrays are equal? by their elements.
  (define (without-arrays object)
    (cond ((pair? object) (cons (without-arrays (car object)) (without-arrays (cdr object))))
          ((vector? object) (vector-map without-arrays object))
          ((and (record? object) (array? object)) (without-arrays (array->vector object)))
          (else object)))

  (define (hash object limit)
    (mod (equal-hash (if (%cyclic? object) object (without-arrays object))) limit))

  (define (hashv object limit)
    (mod (%identity-hash object) limit)))
