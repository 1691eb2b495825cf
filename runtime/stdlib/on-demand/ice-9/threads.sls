;; Guile's threads, as those of SRFI 18. The parallel forms do one thing after another.
(library (ice-9 threads)
  (export call-with-new-thread begin-thread current-thread thread? make-mutex with-mutex
          make-condition-variable wait-condition-variable n-par-map n-par-for-each
          current-processor-count
          (rename (thread-join! join-thread) (thread-yield! yield) (mutex-lock! lock-mutex)
                  (mutex-unlock! unlock-mutex) (thread-terminate! cancel-thread)
                  (condition-variable-signal! signal-condition-variable)
                  (condition-variable-broadcast! broadcast-condition-variable)
                  (map par-map) (for-each par-for-each) (values parallel) (let letpar)))
  (import (rnrs) (srfi 18))

  (define (call-with-new-thread thunk) (thread-start! (make-thread thunk)))

  (define-syntax begin-thread
    (syntax-rules ()
      ((_ body ...) (call-with-new-thread (lambda () body ...)))))

  (define-syntax with-mutex
    (syntax-rules ()
      ((_ mutex body ...)
       (let ((held mutex))
         (dynamic-wind (lambda () (mutex-lock! held))
                       (lambda () body ...)
                       (lambda () (mutex-unlock! held)))))))

  (define (wait-condition-variable variable mutex)
    (mutex-unlock! mutex variable)
    (mutex-lock! mutex))

  (define (current-processor-count) 1)
  (define (n-par-map count f . lists) (apply map f lists))
  (define (n-par-for-each count f . lists) (apply for-each f lists)))
