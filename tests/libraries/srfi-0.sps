(import (rnrs) (srfi 0) (check))

(cond-expand ((and r7rs (not no-such-feature)) (define found 'yes))
             (else (define found 'no)))
(check found 'yes)
(check (cond-expand ((or) 1) (no-such-feature 2) (else 3)) 3)

(check (cond-expand ((and regexp-non-greedy regexp-look-around regexp-backrefs regexp-unicode) #t)
                    (else #f))
       #t)

;; The numbers of the SRFIs that have a library but no feature, or the other way round.
(define-syntax mismatched-srfis
  (lambda (form)
    (define (test n)
      (let ((feature (string->symbol (string-append "srfi-" (number->string n)))))
        (with-syntax ((feature (datum->syntax #'here feature)) (n n))
          #'(cond-expand ((and feature (library (srfi n))) '())
                         ((or feature (library (srfi n))) '(n))
                         (else '())))))
    (do ((n 0 (+ n 1)) (tests '() (cons (test n) tests))) ((= n 300) #`(append #,@tests)))))

;; There is only a part of SRFI 170, and the libraries of SRFI 160 have longer names.
(check (mismatched-srfis) '(170 160))

(report)
