;; Guile's broken-down times, which are the dates of SRFI 19.
(library (schemite internal guile calendar)
  (export localtime gmtime strftime tm:mon tm:year tm:yday
          (rename (date-second tm:sec) (date-minute tm:min) (date-hour tm:hour) (date-day tm:mday)
                  (date-week-day tm:wday)))
  (import (rnrs) (srfi 19))

  (define (localtime seconds) (time-utc->date (make-time time-utc 0 seconds)))
  (define (gmtime seconds) (time-utc->date (make-time time-utc 0 seconds) 0))
  (define (tm:mon date) (- (date-month date) 1))
  (define (tm:year date) (- (date-year date) 1900))
  (define (tm:yday date) (- (date-year-day date) 1))

  ;; The directives of C are those of SRFI 19, but for a few.
  (define (strftime template date)
    (let loop ((chars (string->list template)) (done '()))
      (cond ((null? chars) (date->string date (list->string (reverse done))))
            ((char=? (car chars) #\~) (loop (cdr chars) (cons* #\~ #\~ done)))
            ((or (not (char=? (car chars) #\%)) (null? (cdr chars)))
             (loop (cdr chars) (cons (car chars) done)))
            (else (loop (cddr chars)
                        (case (cadr chars)
                          ((#\%) (cons #\% done))
                          ((#\F) (cons* #\1 #\~ done))
                          (else (cons* (cadr chars) #\~ done)))))))))
