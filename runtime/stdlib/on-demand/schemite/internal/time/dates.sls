;; The dates of SRFI 19, in the proleptic Gregorian calendar. The year before 1 is 0.
(library (schemite internal time dates)
  (export make-date date? date-nanosecond date-second date-minute date-hour date-day date-month
          date-year date-zone-offset date-year-day date-week-day date-week-number
          day-length date->utc date->tai utc->date tai->date local-offset)
  (import (rnrs)
          (only (schemite primitives) %utc-offset)
          (schemite internal arguments)
          (only (schemite internal common structures) compare-by-fields)
          (only (schemite internal time instants) billion tai->utc utc->tai))

  (define-record-type date
    (nongenerative schemite-date)
    (opaque #t)
    (fields nanosecond second minute hour day month year zone-offset)
    (protocol (lambda (new)
                (lambda (nanosecond second minute hour day month year zone-offset)
                  (for-each (lambda (n) (check-that 'make-date fixnum? "an exact integer" n))
                            (list nanosecond second minute hour day month year zone-offset))
                  (new nanosecond second minute hour day month year zone-offset)))))

  (define day-length (* 86400 billion))

  ;; Days from the start of 1970. Years are counted from March, which puts a leap day last.
  (define (day-number year month day)
    (let-values (((year month) (div-and-mod (+ (* year 12) month -3) 12)))
      (+ (* year 365) (div year 4) (- (div year 100)) (div year 400)
         (div (+ (* month 153) 2) 5)
         (- day 719469))))

  (define (day-number-of date)
    (day-number (date-year date) (date-month date) (date-day date)))

  ;; The year, month and day of a day number, found by going back from a month that is no earlier.
  (define (calendar-day number)
    (let loop ((months (+ (* 1970 12) (div (* number 4800) 146097) 1)))
      (let* ((year (div months 12)) (month (+ (mod months 12) 1)) (first (day-number year month 1)))
        (if (> first number) (loop (- months 1)) (values year month (+ (- number first) 1))))))

  (define (date-year-day date) (- (day-number-of date) (day-number (date-year date) 1 0)))
  (define (date-week-day date) (mod (+ (day-number-of date) 4) 7))

  ;; The days before the first whole week are in week zero.
  (define (date-week-number date first-week-day)
    (div (- (+ (date-year-day date) 6) (mod (- (date-week-day date) first-week-day) 7)) 7))

  ;; Instants are in nanoseconds from the start of 1970.
  (define (date->utc date)
    (let* ((minutes (+ (* (+ (* (day-number-of date) 24) (date-hour date)) 60) (date-minute date)))
           (seconds (- (+ (* minutes 60) (date-second date)) (date-zone-offset date))))
      (+ (* seconds billion) (date-nanosecond date))))

  (define (date->tai date)
    (let ((leap (if (= (date-second date) 60) billion 0)))
      (+ (utc->tai (- (date->utc date) leap)) leap)))

  (define (local-offset utc) (%utc-offset (div utc billion)))

  (define (date-at utc zone-offset leap-seconds)
    (let*-values (((offset) (or zone-offset (local-offset utc)))
                  ((seconds nanosecond) (div-and-mod (+ utc (* offset billion)) billion))
                  ((minutes second) (div-and-mod seconds 60))
                  ((hours minute) (div-and-mod minutes 60))
                  ((days hour) (div-and-mod hours 24))
                  ((year month day) (calendar-day days)))
      (make-date nanosecond (+ second leap-seconds) minute hour day month year offset)))

  ;; A ZONE-OFFSET of #f stands for the local one.
  (define (utc->date utc zone-offset) (date-at utc zone-offset 0))

  (define (tai->date tai zone-offset)
    (let ((utc (tai->utc tai)))
      (date-at utc zone-offset (if (= (utc->tai utc) tai) 0 1))))

  (compare-by-fields date))
