;; The test forms of Chibi Scheme.
(library (chibi test)
  (export test test-equal test-assert test-not test-values test-error test-group test-begin test-end
          test-exit test-failure-count test-equal? current-test-epsilon current-test-comparator)
  (import (except (rnrs) display write)
          (only (scheme write) display write)
          (only (schemite) make-parameter)
          (only (schemite internal testing runner) note-failure!))

  (define current-test-epsilon (make-parameter 1e-5))

  ;; An inexact number need only be close to the one expected.
  (define (test-equal? expected actual)
    (or (equal? expected actual)
        (and (number? expected)
             (number? actual)
             (inexact? expected)
             (< (magnitude (- expected actual))
                (* (current-test-epsilon)
                   (if (or (zero? expected) (zero? actual))
                       1
                       (max (magnitude expected) (magnitude actual))))))))

  (define current-test-comparator (make-parameter test-equal?))
  (define test-failure-count (make-parameter 0))
  (define test-count 0)

  ;; For each open group, innermost first: its name, and the two counts when it began.
  (define groups '())

  (define (say . parts)
    (for-each display parts)
    (newline))

  (define (text-of object) (call-with-string-output-port (lambda (port) (write object port))))

  ;; CHECK gives #f, or else a complaint.
  (define (run-test name check)
    (set! test-count (+ test-count 1))
    (let ((complaint (guard (object (#t (string-append "raised " (text-of object)))) (check))))
      (when complaint
        (note-failure!)
        (test-failure-count (+ (test-failure-count) 1))
        (say "FAIL: " name ": " complaint))))

  (define (mismatch same? expected actual)
    (and (not (same? expected actual))
         (string-append "expected " (text-of expected) " but got " (text-of actual))))

  (define-syntax test-equal
    (syntax-rules ()
      ((_ same? expected form) (test-equal same? 'form expected form))
      ((_ same? name expected form) (run-test name (lambda () (mismatch same? expected form))))))

  (define-syntax test
    (syntax-rules ()
      ((_ operand ...) (test-equal (current-test-comparator) operand ...))))

  (define-syntax test-values
    (syntax-rules ()
      ((_ expected form) (test-values 'form expected form))
      ((_ name expected form)
       (test name (call-with-values (lambda () expected) list)
             (call-with-values (lambda () form) list)))))

  (define-syntax test-assert
    (syntax-rules ()
      ((_ form) (test-assert 'form form))
      ((_ name form) (run-test name (lambda () (and (not form) "the assertion failed"))))))

  (define-syntax test-not
    (syntax-rules ()
      ((_ name ... form) (test-assert name ... (not form)))))

  (define-syntax test-error
    (syntax-rules ()
      ((_ form) (test-error 'form form))
      ((_ name form) (test-error name (lambda (object) #t) form))
      ((_ name expected? form)
       (run-test name
                 (lambda () (guard (object ((expected? object) #f)) form "nothing was raised"))))))

  (define (test-begin . name)
    (set! groups
          (cons (list (if (pair? name) (car name) "") test-count (test-failure-count)) groups)))

  (define (test-end . name)
    (when (pair? groups)
      (let ((count (- test-count (cadar groups)))
            (failures (- (test-failure-count) (caddar groups))))
        (say (caar groups) ": " (- count failures) " out of " count " tests passed")
        (set! groups (cdr groups)))))

  (define-syntax test-group
    (syntax-rules ()
      ((_ name body ...) (begin (test-begin name) (let () body ... #f) (test-end)))))

  (define (test-exit) (exit (zero? (test-failure-count)))))
