;; SCM's clocks, timers, signals and finalizers, and the callbacks that they lead to.
(define-library (schemite internal scm interrupts)
  (export ticks alarm milli-alarm virtual-alarm profile-alarm add-finalizer
          gc-hook ticks-interrupt alarm-interrupt virtual-alarm-interrupt profile-alarm-interrupt
          user-interrupt hang-up end-of-program out-of-storage arithmetic-error
          start-program finish-program)
  (import (rnrs)
          (only (schemite primitives)
                %catch-signal! %handlers %interrupt-after! %processor-microseconds %set-handlers!
                %take-signal! current-jiffy)
          (only (schemite) make-guardian make-weak-eq-hashtable)
          (schemite internal arguments)
          (schemite internal classic settings)
          (only (schemite internal scm system) set-finisher!))
  (begin
    (define-setting gc-hook #f)
    (define-setting ticks-interrupt #f)
    (define-setting alarm-interrupt #f)
    (define-setting virtual-alarm-interrupt #f)
    (define-setting profile-alarm-interrupt #f)
    (define-setting user-interrupt #f)
    (define-setting hang-up #f)
    (define-setting end-of-program #f)
    (define-setting out-of-storage #f)
    (define-setting arithmetic-error #f)

    ;; How many time slices lie between polls, with a timer set and without.
    (define slices-when-timing 16)
    (define slices-when-idle 256)

    ;; A tick is one poll.
    (define polls 0)

    ;; CLOCK gives the time in the timer's unit. DEADLINE is #f while the timer is off.
    (define-record-type timer
      (fields name clock callback (mutable deadline) (mutable interval)))

    (define-syntax define-timer
      (syntax-rules ()
        ((_ name time callback)
         (define name (make-timer 'callback (lambda () time) (lambda () callback) #f 0)))))

    (define-timer tick-timer polls ticks-interrupt)
    (define-timer real-timer (div (current-jiffy) 1000) alarm-interrupt)
    (define-timer virtual-timer (div (%processor-microseconds) 1000) virtual-alarm-interrupt)
    (define-timer profile-timer (div (%processor-microseconds) 1000) profile-alarm-interrupt)
    (define timers (list tick-timer real-timer virtual-timer profile-timer))

    ;; Gives the time that was left.
    (define (set-timer! who timer delay interval)
      (check-count who delay)
      (check-count who interval)
      (let* ((now ((timer-clock timer)))
             (left (if (timer-deadline timer) (max 1 (- (timer-deadline timer) now)) 0)))
        (timer-deadline-set! timer (and (positive? delay) (+ now delay)))
        (timer-interval-set! timer interval)
        (arm!)
        left))

    (define (ticks count) (set-timer! 'ticks tick-timer count 0))

    (define (alarm seconds)
      (check-count 'alarm seconds)
      (ceiling (/ (set-timer! 'alarm real-timer (* seconds 1000) 0) 1000)))

    (define* (milli-alarm delay (interval 0)) (set-timer! 'milli-alarm real-timer delay interval))

    (define* (virtual-alarm delay (interval 0))
      (set-timer! 'virtual-alarm virtual-timer delay interval))

    (define* (profile-alarm delay (interval 0))
      (set-timer! 'profile-alarm profile-timer delay interval))

    (define (check-timer timer)
      (when (and (timer-deadline timer) (>= ((timer-clock timer)) (timer-deadline timer)))
        (set-timer! 'alarm timer (timer-interval timer) (timer-interval timer))
        (cond (((timer-callback timer)) => (lambda (callback) (callback)))
              (else (error (timer-name timer) "a timer has run out, and has no callback")))))

    ;; A signal is caught only while it has a callback.
    (define (signal-checker number)
      (let ((is-caught #f))
        (lambda (callback)
          (unless (eq? is-caught (procedure? callback))
            (set! is-caught (procedure? callback))
            (%catch-signal! number is-caught))
          (when (and is-caught (%take-signal! number)) (callback)))))

    (define check-hang-up (signal-checker 1))
    (define check-user-interrupt (signal-checker 2))

    (define dead (make-guardian))
    (define finalizers (make-weak-eq-hashtable))

    (define (add-finalizer object finalizer)
      (check-procedure 'add-finalizer finalizer)
      (dead object)
      (hashtable-update! finalizers object (lambda (others) (cons finalizer others)) '()))

    (define (finalize object)
      (let ((thunks (hashtable-ref finalizers object '())))
        (hashtable-delete! finalizers object)
        (for-each (lambda (thunk) (thunk)) thunks)))

    (define is-polling #f)

    (define (arm!)
      (unless is-polling
        (%interrupt-after! poll
                           (if (exists timer-deadline timers) slices-when-timing slices-when-idle))))

    (define (poll has-collected)
      (dynamic-wind
       (lambda () (set! is-polling #t))
       (lambda ()
         (set! polls (+ polls 1))
         (do ((object (dead) (dead))) ((not object)) (finalize object))
         (when (and has-collected gc-hook) (gc-hook))
         (for-each check-timer timers)
         (check-hang-up (or hang-up (and end-of-program (lambda () (finish-program) (exit 129)))))
         (check-user-interrupt user-interrupt))
       (lambda () (set! is-polling #f) (arm!))))

    (define arithmetic
      '(+ - * / quotient remainder modulo expt exact inexact->exact log atan exact-integer-sqrt))

    ;; The callback for an exception that the program has not handled, or #f.
    (define (callback-for object)
      (cond ((and (message-condition? object)
                  (equal? (condition-message object) "the result is too large for memory"))
             out-of-storage)
            ((and (who-condition? object) (memq (condition-who object) arithmetic))
             arithmetic-error)
            (else #f)))

    (define (start-program)
      (define (handler object)
        (cond ((callback-for object) => (lambda (callback) (callback))))
        (raise-continuable object))
      (%set-handlers! (cons handler (%handlers))))

    (define (finish-program)
      (let ((callback end-of-program))
        (set! end-of-program #f)
        (when callback (callback)))
      (vector-for-each finalize (hashtable-keys finalizers)))

    (set-finisher! finish-program)
    (arm!)))
