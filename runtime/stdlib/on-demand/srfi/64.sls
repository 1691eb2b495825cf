;; Test suites.
(library (srfi 64)
  (export test-begin test-end test-group test-group-with-cleanup
          test-assert test-eq test-eqv test-equal test-approximate test-error test-read-eval-string
          test-skip test-expect-fail test-match-name test-match-nth test-match-any test-match-all
          test-apply test-with-runner test-runner-current test-runner-get test-runner-factory
          test-runner-create test-runner? test-runner-null test-runner-simple test-runner-reset
          test-runner-on-test-begin test-runner-on-test-begin!
          test-runner-on-test-end test-runner-on-test-end!
          test-runner-on-group-begin test-runner-on-group-begin!
          test-runner-on-group-end test-runner-on-group-end!
          test-runner-on-bad-count test-runner-on-bad-count!
          test-runner-on-bad-end-name test-runner-on-bad-end-name!
          test-runner-on-final test-runner-on-final!
          test-on-test-begin-simple test-on-test-end-simple test-on-group-begin-simple
          test-on-group-end-simple test-on-bad-count-simple test-on-bad-end-name-simple
          test-on-final-simple
          test-runner-pass-count test-runner-fail-count test-runner-xpass-count
          test-runner-xfail-count test-runner-skip-count
          test-runner-test-name test-runner-group-path test-runner-group-stack
          test-runner-aux-value test-runner-aux-value! test-result-kind test-passed?
          test-result-alist test-result-ref test-result-set! test-result-remove test-result-clear)
  (import (rnrs)
          (rnrs eval)
          (only (schemite internal extras) make-parameter parameterize)
          (only (schemite compile-time) syntax-location)
          (schemite internal arguments)
          (schemite internal testing runner))

  (define test-runner-current (make-parameter #f))
  (define test-runner-factory (make-parameter test-runner-simple))

  (define (test-runner-create) ((test-runner-factory)))

  (define (test-runner-get)
    (or (test-runner-current)
        (assertion-violation 'test-runner-get "there is no test runner; call test-begin first")))

  (define-syntax test-with-runner
    (syntax-rules ()
      ((_ runner body more ...) (parameterize ((test-runner-current runner)) body more ...))))

  (define* (test-result-kind (runner (test-runner-get)))
    (test-result-ref runner 'result-kind))

  (define* (test-passed? (runner (test-runner-get)))
    (and (memq (test-result-kind runner) '(pass xpass)) #t))

  (define (test-match-name name)
    (lambda (runner) (equal? name (test-runner-test-name runner))))

  (define* (test-match-nth first (count 1))
    (let ((calls 0))
      (lambda (runner)
        (set! calls (+ calls 1))
        (<= first calls (+ first count -1)))))

  (define (->predicate specifier)
    (cond ((procedure? specifier) specifier)
          ((string? specifier) (test-match-name specifier))
          ((integer? specifier) (test-match-nth 1 specifier))
          (else (assertion-violation #f "expected a test name, a count or a predicate" specifier))))

  ;; Specifiers may count their calls, so every one is asked.
  (define (matching quantifier specifiers)
    (let ((predicates (map ->predicate specifiers)))
      (lambda (runner)
        (and (quantifier values (map (lambda (matches?) (matches? runner)) predicates)) #t))))

  (define (test-match-any . specifiers) (matching exists specifiers))
  (define (test-match-all . specifiers) (matching for-all specifiers))

  (define (innermost runner) (car (runner-groups runner)))

  (define (test-skip . specifiers)
    (let ((group (innermost (test-runner-get))))
      (group-skips-set! group (cons (matching for-all specifiers) (group-skips group)))))

  (define (test-expect-fail . specifiers)
    (let ((group (innermost (test-runner-get))))
      (group-failures-set! group (cons (matching for-all specifiers) (group-failures group)))))

  (define (test-apply first . rest)
    (cond ((test-runner? first) (test-with-runner first (apply test-apply rest)))
          ((not (test-runner-current)) (apply test-apply (test-runner-create) first rest))
          (else
           (let* ((runner (test-runner-get))
                  (outer (runner-selector runner))
                  (backward (reverse (cons first rest)))
                  (inner (if (null? rest) outer (matching exists (reverse (cdr backward))))))
             (dynamic-wind (lambda () (runner-selector-set! runner inner))
                           (car backward)
                           (lambda () (runner-selector-set! runner outer)))))))

  ;; A runner that test-begin made stays current after its suite, so that its counts can be read,
  ;; until the next suite begins.
  (define implicit-runner #f)

  (define (runner-for-group)
    (let ((runner (test-runner-current)))
      (when (or (not runner)
                (and (eq? runner implicit-runner) (null? (test-runner-group-stack runner))))
        (set! implicit-runner (test-runner-create))
        (test-runner-current implicit-runner))
      (test-runner-current)))

  (define (count-member! runner)
    (group-count-set! (innermost runner) (+ (group-count (innermost runner)) 1)))

  (define (open-group! runner name count)
    (let ((outer (innermost runner)))
      ((test-runner-on-group-begin runner) runner name count)
      (runner-groups-set! runner
                          (cons (make-group name count 0 (group-skips outer) (group-failures outer))
                                (runner-groups runner)))))

  (define* (test-begin name (count #f))
    (open-group! (runner-for-group) name count))

  (define* (test-end (name #f))
    (let* ((runner (test-runner-get))
           (group (innermost runner))
           (expected (group-expected-count group)))
      (when (null? (test-runner-group-stack runner))
        (assertion-violation 'test-end "no group of tests is open" name))
      (when (and name (not (equal? name (group-name group))))
        ((test-runner-on-bad-end-name runner) runner (group-name group) name))
      (when (and expected (not (= expected (group-count group))))
        ((test-runner-on-bad-count runner) runner (group-count group) expected))
      ((test-runner-on-group-end runner) runner)
      (runner-groups-set! runner (cdr (runner-groups runner)))
      (count-member! runner)
      (when (null? (test-runner-group-stack runner))
        ((test-runner-on-final runner) runner))))

  (define (start-result! runner name)
    (test-result-clear runner)
    (when name (test-result-set! runner 'test-name name)))

  (define (skipped? runner)
    ((matching exists (group-skips (innermost runner))) runner))

  (define (run-group name thunk)
    (let ((runner (runner-for-group)))
      (start-result! runner name)
      (if (skipped? runner)
          (count-member! runner)
          (dynamic-wind (lambda () (open-group! runner name #f))
                        thunk
                        (lambda () (test-end name))))))

  (define-syntax test-group
    (syntax-rules ()
      ((_ name body ...) (run-group name (lambda () body ... (if #f #f))))))

  (define-syntax test-group-with-cleanup
    (syntax-rules ()
      ((_ name body ... cleanup)
       (test-group name
         (dynamic-wind values (lambda () body ... (if #f #f)) (lambda () cleanup))))))

  ;; The tests that another test runs may be meant to fail.
  (define inside-test? (make-parameter #f))

  ;; The file and line of the macro use that this comes from, or #f.
  (define-syntax here
    (lambda (form) #`(quote #,(syntax-location form))))

  ;; PASSES? evaluates the test, and notes its values in the runner that it is given.
  (define (run-test name form place passes?)
    (let ((runner (test-runner-get)))
      (define (set-kind! kind) (test-result-set! runner 'result-kind kind))
      (start-result! runner name)
      (test-result-set! runner 'source-form form)
      (when place
        (test-result-set! runner 'source-file (car place))
        (test-result-set! runner 'source-line (cadr place)))
      (let* ((selected? (or (not (runner-selector runner)) ((runner-selector runner) runner)))
             (skip? (or (not selected?) (skipped? runner)))
             (doomed? ((matching exists (group-failures (innermost runner))) runner)))
        (cond (skip? (set-kind! 'skip))
              (doomed? (set-kind! 'xfail)))
        ((test-runner-on-test-begin runner) runner)
        (unless skip?
          (set-kind! (if (guard (object (#t (note runner 'actual-error object) #f))
                           (parameterize ((inside-test? #t)) (passes? runner)))
                         (if doomed? 'xpass 'pass)
                         (if doomed? 'xfail 'fail))))
        (when (and (memq (test-result-kind runner) '(fail xpass)) (not (inside-test?)))
          (note-failure!))
        (count-result! runner (test-result-kind runner))
        (count-member! runner)
        ((test-runner-on-test-end runner) runner))))

  (define (note runner key value)
    (test-result-set! runner key value)
    value)

  (define (comparing same? expected actual)
    (lambda (runner)
      (let ((expected (note runner 'expected-value (expected))))
        (same? expected (note runner 'actual-value (actual))))))

  ;; A difference of reals could round past the tolerance, and that of two infinities is a NaN.
  (define (within tolerance)
    (lambda (expected actual)
      (if (and (real? expected) (real? actual))
          (<= (- expected tolerance) actual (+ expected tolerance))
          (<= (magnitude (- actual expected)) tolerance))))

  (define (raising type thunk)
    (lambda (runner)
      (note runner 'expected-error type)
      (guard (object (#t (note runner 'actual-error object)
                         (cond ((procedure? type) (type object))
                               ((record-type-descriptor? type) ((condition-predicate type) object))
                               (else #t))))
        (call-with-values thunk (case-lambda ((value) (note runner 'actual-value value)) (any #f)))
        #f)))

  ;; Defines a test form whose name may be left out.
  (define-syntax define-test
    (syntax-rules ()
      ((_ (keyword operand ...) judge more-rules ...)
       (define-syntax keyword
         (syntax-rules ()
           ((_ operand ...) (run-test #f '(keyword operand ...) (here) judge))
           ((_ name operand ...) (run-test name '(keyword name operand ...) (here) judge))
           more-rules ...)))))

  (define-test (test-assert test) (lambda (runner) (note runner 'actual-value test)))
  (define-test (test-eq wanted test) (comparing eq? (lambda () wanted) (lambda () test)))
  (define-test (test-eqv wanted test) (comparing eqv? (lambda () wanted) (lambda () test)))
  (define-test (test-equal wanted test) (comparing equal? (lambda () wanted) (lambda () test)))

  (define-test (test-approximate wanted test tolerance)
    (comparing (within tolerance) (lambda () wanted) (lambda () test)))

  (define-test (test-error type test) (raising type (lambda () test))
    ((_ test) (test-error #t test)))

  (define (read-only-datum string)
    (let* ((port (open-string-input-port string)) (datum (get-datum port)))
      (when (or (eof-object? datum) (not (eof-object? (get-char port))))
        (error 'test-read-eval-string "expected exactly one datum" string))
      datum))

  ;; A macro, so that only the programs that use it contain the evaluator.
  (define-syntax test-read-eval-string
    (identifier-syntax (lambda (string) (eval (read-only-datum string) (environment '(rnrs)))))))
