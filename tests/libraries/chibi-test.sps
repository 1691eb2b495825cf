(import (scheme base) (check) (rename (chibi test) (test-exit finish))
        (only (schemite) with-output-to-string)
        (slib format))

(define (run)
  (test-group "passing"
    (test 1.0 1.000001)
    (test "named" '(1) (list 1))
    (test-equal eq? 'a 'a)
    (test-assert (test-equal? 1 1))
    (test-not #f)
    (test-values (values 1 2) (values 1 2))
    (test-error (car '())))
  (test-begin "failing")
  (parameterize ((current-test-epsilon 1e-9)) (test 1.0 1.000001))
  (parameterize ((current-test-comparator =)) (test-error "quiet" 1))
  (test-end))

(check (with-output-to-string run)
       "passing: 7 out of 7 tests passed
FAIL: 1.000001: expected 1.0 but got 1.000001
FAIL: quiet: nothing was raised
failing: 0 out of 2 tests passed
")
(check (test-failure-count) 2)
(check (format #f "~s ~,2e ~8,2f|~{~a~}" '|a b| 1234.5 -0.005 '(1 2)) "|a b| 1.23e+3    -0.01|12")
(report)
(test-failure-count 0)
(finish)
