;; Green threads. One runs until it yields, waits or ends.
(library (schemite internal threads)
  (export new-thread thread? thread-name thread-specific thread-specific-set! thread-outcome
          current-thread start! finish! wait-until)
  (import (rnrs)
          (only (schemite) current-second)
          (only (schemite primitives) %exchange-winders! %set-handlers!)
          (only (schemite internal common control) sleep-seconds))

  ;; OUTCOME is #f until the thread has ended, and then a thunk that gives or raises its result.
  (define-record-type thread
    (nongenerative schemite-thread)
    (opaque #t)
    (sealed #t)
    (fields name (mutable body) (mutable specific) (mutable outcome)))

  (define (new-thread body name) (make-thread name body #f #f))

  (define primordial (new-thread #f 'primordial))
  (define running primordial)
  (define (current-thread) running)

  ;; A thread that is not running. It can go on once (READY?) is true or DEADLINE has passed.
  (define-record-type waiter
    (nongenerative schemite-waiter)
    (sealed #t)
    (fields thread ready? deadline resume))

  ;; The longest waiting is first.
  (define waiters '())

  (define (enqueue! waiter) (set! waiters (append waiters (list waiter))))

  (define (due? waiter)
    (or ((waiter-ready? waiter))
        (and (waiter-deadline waiter) (<= (waiter-deadline waiter) (current-second)))))

  (define (run-next)
    (cond ((find due? waiters)
           => (lambda (waiter)
                (set! waiters (remq waiter waiters))
                (set! running (waiter-thread waiter))
                ((waiter-resume waiter) #f)))
          (else (let ((deadlines (filter values (map waiter-deadline waiters))))
                  (cond ((pair? deadlines)
                         (sleep-seconds (+ (- (apply min deadlines) (current-second)) 1/1000))
                         (run-next))
                        (else (wake-primordial)))))))

  ;; Nothing can go on, which is reported where the program is waiting.
  (define (wake-primordial)
    (let ((waiter (find (lambda (waiter) (eq? (waiter-thread waiter) primordial)) waiters)))
      (set! waiters (remq waiter waiters))
      (set! running primordial)
      ((waiter-resume waiter) #t)))

  ;; Lets the others run until (READY?) is true or DEADLINE, unless it is #f, has passed. It gives
  ;; (READY?). The thunks of dynamic-wind are not for this, so they are put aside meanwhile.
  (define (wait-until ready? deadline)
    (let* ((winders (%exchange-winders! #f))
           (is-deadlock (call/cc (lambda (resume)
                                   (enqueue! (make-waiter running ready? deadline resume))
                                   (run-next)))))
      (%exchange-winders! winders)
      (when is-deadlock (error #f "every thread is waiting for another"))
      (ready?)))

  (define (start! thread)
    (let ((body (thread-body thread)))
      (unless body (assertion-violation 'thread-start! "the thread has been started" thread))
      (thread-body-set! thread #f)
      (enqueue! (make-waiter thread (lambda () #t) #f
                             (lambda (ignored) (%set-handlers! #f) (finish! thread (body)))))))

  (define (finish! thread outcome)
    (unless (thread-outcome thread) (thread-outcome-set! thread outcome))
    (set! waiters (remp (lambda (waiter) (eq? (waiter-thread waiter) thread)) waiters))
    (cond ((eq? thread primordial) (exit))
          ((eq? thread running) (%exchange-winders! #f) (run-next)))))
