;; The time objects of SRFI 19.
(library (schemite internal time instants)
  (export time-duration time-monotonic time-process time-tai time-thread time-utc
          make-time time? time-type time-nanosecond time-second
          set-time-type! set-time-nanosecond! set-time-second! copy-time
          current-time time-resolution time=? time<? time>? time<=? time>=?
          time-difference time-difference! add-duration add-duration!
          subtract-duration subtract-duration!
          billion nanoseconds-of nanoseconds->time overwrite! utc->tai tai->utc)
  (import (rnrs)
          (only (schemite primitives) %processor-microseconds current-second)
          (schemite internal arguments)
          (only (schemite internal common structures) compare-by-fields))

  (define time-duration 'time-duration)
  (define time-monotonic 'time-monotonic)
  (define time-process 'time-process)
  (define time-tai 'time-tai)
  (define time-thread 'time-thread)
  (define time-utc 'time-utc)

  (define billion 1000000000)

  (define (check-type who type)
    (unless (memq type '(time-duration time-monotonic time-process time-tai time-thread time-utc))
      (assertion-violation who "expected a type of time" type)))

  (define-record-type time
    (nongenerative schemite-time)
    (opaque #t)
    (fields (mutable type time-type set-time-type!)
            (mutable nanosecond time-nanosecond set-time-nanosecond!)
            (mutable second time-second set-time-second!))
    (protocol (lambda (new)
                (lambda (type nanosecond second)
                  (check-type 'make-time type)
                  (check-that 'make-time integer? "an integer" nanosecond)
                  (check-that 'make-time integer? "an integer" second)
                  (new type nanosecond second)))))

  (define (copy-time time)
    (make-time (time-type time) (time-nanosecond time) (time-second time)))

  (define (nanoseconds-of who type time)
    (unless (and (time? time) (eq? (time-type time) type))
      (assertion-violation who (string-append "expected a time of type " (symbol->string type))
                           time))
    (+ (* (time-second time) billion) (time-nanosecond time)))

  (define (nanoseconds->time type nanoseconds)
    (make-time type (mod nanoseconds billion) (div nanoseconds billion)))

  (define (overwrite! time new)
    (set-time-type! time (time-type new))
    (set-time-nanosecond! time (time-nanosecond new))
    (set-time-second! time (time-second new))
    time)

  ;; The days, counted from 1970, that began with TAI one more second ahead of UTC, latest first.
  (define leap-days
    '(17167 16617 15522 14245 13149 10592 10043 9496 8947 8582 8217 7670 7305 6574
      5660 4929 4564 4199 3652 3287 2922 2557 2191 1826 1461 1096 912))

  ;; TAI was ten seconds ahead when the present UTC began, on this day in 1972.
  (define first-day 730)

  ;; How far TAI is ahead after the last change at which (BEGUN? utc-nanoseconds lead) holds.
  (define (lead-when begun?)
    (let loop ((days leap-days) (lead (* (+ 10 (length leap-days)) billion)))
      (cond ((begun? (* (if (null? days) first-day (car days)) 86400 billion) lead) lead)
            ((null? days) 0)
            (else (loop (cdr days) (- lead billion))))))

  (define (utc->tai utc)
    (+ utc (lead-when (lambda (start lead) (>= utc start)))))

  ;; A leap second repeats the second before it.
  (define (tai->utc tai)
    (- tai (lead-when (lambda (start lead) (>= tai (+ start lead (- billion)))))))

  (define* (current-time (type time-utc))
    (let ((utc (* (exact (floor (* (current-second) 1e6))) 1000)))
      (nanoseconds->time type
                         (case type
                           ((time-utc) utc)
                           ((time-tai time-monotonic) (utc->tai utc))
                           ((time-process time-thread) (* (%processor-microseconds) 1000))
                           (else (assertion-violation 'current-time "no such clock" type))))))

  (define* (time-resolution (type time-utc))
    (check-type 'time-resolution type)
    1000)

  (define (type-of who time)
    (check-that who time? "a time" time)
    (time-type time))

  (define (span who later earlier)
    (let ((type (type-of who later)))
      (- (nanoseconds-of who type later) (nanoseconds-of who type earlier))))

  (define (time=? a b) (= (span 'time=? a b) 0))
  (define (time<? a b) (< (span 'time<? a b) 0))
  (define (time>? a b) (> (span 'time>? a b) 0))
  (define (time<=? a b) (<= (span 'time<=? a b) 0))
  (define (time>=? a b) (>= (span 'time>=? a b) 0))

  (define (moved who direction time duration)
    (let ((type (type-of who time)))
      (nanoseconds->time type (direction (nanoseconds-of who type time)
                                         (nanoseconds-of who time-duration duration)))))

  (define (time-difference a b) (nanoseconds->time time-duration (span 'time-difference a b)))
  (define (add-duration time duration) (moved 'add-duration + time duration))
  (define (subtract-duration time duration) (moved 'subtract-duration - time duration))

  (define (time-difference! a b) (overwrite! a (time-difference a b)))
  (define (add-duration! time duration) (overwrite! time (add-duration time duration)))
  (define (subtract-duration! time duration) (overwrite! time (subtract-duration time duration)))

  (compare-by-fields time))
