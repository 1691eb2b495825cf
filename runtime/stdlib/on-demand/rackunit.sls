;; RackUnit. A check that fails says so on standard error, and ends the test case that it is in.
(library (rackunit)
  (export check check-equal? check-not-equal? check-eq? check-not-eq? check-eqv? check-=
          check-within check-true check-false check-not-false check-pred check-exn check-not-exn
          fail fail-check define-check define-simple-check define-binary-check with-check-info
          test-case test-begin test-equal? test-eq? test-true test-false test-exn test-suite
          define-test-suite run-tests)
  (import (rnrs)
          (only (schemite) make-parameter parameterize)
          (only (srfi 115) regexp-search)
          (only (schemite internal common match compiler) word?)
          (only (schemite internal mzscheme control) exn-message)
          (only (schemite internal racket printing) eprintf fprintf))

  (define-condition-type &failure &error make-failure failure?)

  (define (fail-check . notes)
    (raise (condition (make-failure) (make-irritants-condition notes))))

  ;; How many tests have passed, failed and raised an error, while run-tests is at work.
  (define tally (make-parameter #f))
  (define is-in-test (make-parameter #f))

  (define (report name object)
    (eprintf "--------------------~n~a~nname:       ~a~n" (if (failure? object) "FAILURE" "ERROR")
             name)
    (for-each (lambda (note) (eprintf "  ~v~n" note))
              (cond ((failure? object) (condition-irritants object))
                    ((message-condition? object) (list (exn-message object)))
                    (else (list object))))
    (eprintf "--------------------~n"))

  (define (run-test name thunk)
    (let ((outcome (guard (object (#t (report name object) (if (failure? object) 1 2)))
                     (parameterize ((is-in-test #t)) (thunk))
                     0)))
      (when (tally) (vector-set! (tally) outcome (+ (vector-ref (tally) outcome) 1)))))

  ;; Outside a test case, a check is a test of its own.
  (define (run-check name operands thunk)
    (define (checked)
      (guard (object ((failure? object)
                      (apply fail-check (append (condition-irritants object) operands))))
        (thunk)
        (if #f #f)))
    (if (is-in-test) (checked) (run-test name checked)))

  (define-syntax define-check
    (syntax-rules ()
      ((_ (name operand ...) body ...)
       (define (name operand ... . notes)
         (run-check 'name (cons* operand ... notes) (lambda () body ...))))))

  (define-syntax define-simple-check
    (syntax-rules ()
      ((_ header body ...) (define-check header (unless (let () body ...) (fail-check))))))

  (define-syntax define-binary-check
    (syntax-rules ()
      ((_ (name related? a b)) (define-simple-check (name a b) (related? a b)))
      ((_ header body ...) (define-simple-check header body ...))))

  (define-syntax with-check-info
    (syntax-rules ()
      ((_ details body ...) (let () body ...))))

  (define (close? a b tolerance)
    (cond ((and (number? a) (number? b)) (<= (magnitude (- a b)) tolerance))
          ((and (pair? a) (pair? b))
           (and (close? (car a) (car b) tolerance) (close? (cdr a) (cdr b) tolerance)))
          ((and (vector? a) (vector? b)) (close? (vector->list a) (vector->list b) tolerance))
          (else (equal? a b))))

  (define-simple-check (check related? a b) (related? a b))
  (define-simple-check (check-equal? a b) (equal? a b))
  (define-simple-check (check-not-equal? a b) (not (equal? a b)))
  (define-simple-check (check-eq? a b) (eq? a b))
  (define-simple-check (check-not-eq? a b) (not (eq? a b)))
  (define-simple-check (check-eqv? a b) (eqv? a b))
  (define-simple-check (check-= a b tolerance) (<= (magnitude (- a b)) tolerance))
  (define-simple-check (check-within a b tolerance) (close? a b tolerance))
  (define-simple-check (check-true object) (eq? object #t))
  (define-simple-check (check-false object) (not object))
  (define-simple-check (check-not-false object) object)
  (define-simple-check (check-pred fits? object) (fits? object))
  (define-simple-check (check-not-exn thunk) (guard (object (#t #f)) (thunk) #t))
  (define-simple-check (fail) #f)

  ;; WANTED is a predicate, or a regular expression for the message.
  (define-simple-check (check-exn wanted thunk)
    (guard (object ((procedure? wanted) (wanted object))
                   (else (regexp-search wanted (exn-message object))))
      (thunk)
      #f))

  (define-syntax test-case
    (syntax-rules ()
      ((_ name body ...) (run-test name (lambda () body ... (if #f #f))))))

  (define-syntax test-begin
    (syntax-rules ()
      ((_ body ...) (test-case "unnamed" body ...))))

  (define-syntax define-shortcuts
    (syntax-rules ()
      ((_ (shortcut check) ...)
       (begin (define-syntax shortcut
                (syntax-rules ()
                  ((_ name . operands) (test-case name (check . operands)))))
              ...))))

  (define-shortcuts (test-equal? check-equal?) (test-eq? check-eq?) (test-true check-true)
                    (test-false check-false) (test-exn check-exn))

  (define-record-type suite
    (nongenerative schemite-rackunit-suite)
    (sealed #t)
    (fields body))

  (define (run-if-suite object) (when (suite? object) ((suite-body object))))

  (define-syntax test-suite
    (lambda (form)
      (define (step form)
        (syntax-case form ()
          ((head . rest) (not (word? #'head 'test-suite)) form)
          (_ #`(run-if-suite #,form))))
      (syntax-case form ()
        ((_ name body ...)
         #`(make-suite (lambda () #,@(map step #'(body ...)) (if #f #f)))))))

  (define-syntax define-test-suite
    (syntax-rules ()
      ((_ name body ...) (define name (test-suite 'name body ...)))))

  ;; Gives the number of tests that did not pass.
  (define (run-tests suite . verbosity)
    (let ((counts (vector 0 0 0)))
      (parameterize ((tally counts)) ((suite-body suite)))
      (let ((bad (+ (vector-ref counts 1) (vector-ref counts 2))))
        (apply fprintf (if (zero? bad) (current-output-port) (current-error-port))
               "~a success(es) ~a failure(s) ~a error(s) ~a test(s) run~n"
               (append (vector->list counts) (list (+ bad (vector-ref counts 0)))))
        bad))))
