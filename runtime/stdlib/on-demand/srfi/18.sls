;; Threads.
(library (srfi 18)
  (export current-thread thread? make-thread thread-name thread-specific thread-specific-set!
          thread-start! thread-yield! thread-sleep! thread-terminate! thread-join!
          mutex? make-mutex mutex-name mutex-specific mutex-specific-set! mutex-state mutex-lock!
          mutex-unlock! condition-variable? make-condition-variable condition-variable-name
          condition-variable-specific condition-variable-specific-set! condition-variable-signal!
          condition-variable-broadcast! current-time time? time->seconds seconds->time
          current-exception-handler with-exception-handler raise join-timeout-exception?
          abandoned-mutex-exception? terminated-thread-exception? uncaught-exception?
          uncaught-exception-reason)
  (import (rnrs)
          (only (schemite) current-second)
          (only (schemite primitives) %handlers)
          (schemite internal arguments)
          (schemite internal threads))

  (define-condition-type &join-timeout &error make-join-timeout join-timeout-exception?)
  (define-condition-type &abandoned-mutex &error make-abandoned-mutex abandoned-mutex-exception?)
  (define-condition-type &terminated &error make-terminated terminated-thread-exception?)
  (define-condition-type &uncaught &error make-uncaught uncaught-exception?
    (reason uncaught-exception-reason))

  (define (current-exception-handler)
    (if (pair? (%handlers)) (car (%handlers)) raise))

  (define-record-type (time seconds->time time?)
    (nongenerative schemite-thread-time)
    (sealed #t)
    (fields (immutable seconds time->seconds)))

  (define (current-time) (seconds->time (current-second)))

  (define (deadline-of timeout)
    (and timeout (if (time? timeout) (time->seconds timeout) (+ (current-second) timeout))))

  (define* (make-thread thunk (name #f))
    (check-procedure 'make-thread thunk)
    (new-thread (lambda ()
                  (guard (reason (#t (lambda () (raise (make-uncaught reason)))))
                    (let-values ((results (thunk))) (lambda () (apply values results)))))
                name))

  (define (thread-start! thread) (start! thread) thread)
  (define (thread-yield!) (wait-until (lambda () #t) #f))
  (define (thread-sleep! timeout) (wait-until (lambda () #f) (deadline-of timeout)))
  (define (thread-terminate! thread) (finish! thread (lambda () (raise (make-terminated)))))

  (define (thread-join! thread . timeout)
    (cond ((wait-until (lambda () (thread-outcome thread))
                       (and (pair? timeout) (deadline-of (car timeout))))
           => (lambda (outcome) (outcome)))
          ((pair? (cdr timeout)) (cadr timeout))
          (else (raise (make-join-timeout)))))

  ;; HOLDER is a thread, not-owned or not-abandoned.
  (define-record-type (mutex new-mutex mutex?)
    (nongenerative schemite-mutex)
    (sealed #t)
    (fields name (mutable specific) (mutable holder)))

  (define* (make-mutex (name #f)) (new-mutex name #f 'not-abandoned))

  (define (mutex-state mutex)
    (let ((holder (mutex-holder mutex)))
      (if (and (thread? holder) (thread-outcome holder)) 'abandoned holder)))

  (define* (mutex-lock! mutex (timeout #f) (owner (current-thread)))
    (define (free?) (memq (mutex-state mutex) '(abandoned not-abandoned)))
    (and (or (free?) (wait-until free? (deadline-of timeout)))
         (let ((state (mutex-state mutex)))
           (mutex-holder-set! mutex (or owner 'not-owned))
           (or (eq? state 'not-abandoned) (raise (make-abandoned-mutex))))))

  ;; SLEEPERS are the threads that wait for a signal, the longest waiting first.
  (define-record-type (condition-variable new-condition-variable condition-variable?)
    (nongenerative schemite-condition-variable)
    (sealed #t)
    (fields name (mutable specific) (mutable sleepers sleepers set-sleepers!)))

  (define* (make-condition-variable (name #f)) (new-condition-variable name #f '()))

  ;; The others get a turn, so that a loop which polls under a mutex does not starve them.
  (define* (mutex-unlock! mutex (variable #f) (timeout #f))
    (mutex-holder-set! mutex 'not-abandoned)
    (if variable
        (let ((self (current-thread)))
          (set-sleepers! variable (append (sleepers variable) (list self)))
          (or (wait-until (lambda () (not (memq self (sleepers variable)))) (deadline-of timeout))
              (begin (set-sleepers! variable (remq self (sleepers variable))) #f)))
        (thread-yield!)))

  (define (condition-variable-signal! variable)
    (let ((living (remp thread-outcome (sleepers variable))))
      (set-sleepers! variable (if (pair? living) (cdr living) '()))))

  (define (condition-variable-broadcast! variable) (set-sleepers! variable '())))
