;; Times each container and SRFI at a usual size and at ten times that. A job that takes more than
;; thirty times as long is marked.
;;
;; Usage: schemite run tests/benchmarks/growth/main.sps [SIZE [TEXT THAT A JOB'S NAME MUST HAVE]]
(import (rnrs)
        (only (schemite) collect)
        (only (sicp) runtime)
        (only (srfi 13) string-contains string-pad string-pad-right)
        (jobs)
        (keyed)
        (sequences)
        (text))

(define arguments (cdr (command-line)))
(define usual-size (if (pair? arguments) (string->number (car arguments)) 10000))
(define wanted (if (= (length arguments) 2) (cadr arguments) ""))

;; The least of three runs, in microseconds of processor time.
(define (time-of job size)
  (let ((input ((job-prepare job) size)))
    (define (once)
      (collect)
      (let ((start (runtime)))
        ((job-run job) input)
        (max 1 (- (runtime) start))))
    (min (once) (once) (once))))

(define (measure job)
  (let* ((usual (time-of job usual-size))
         (large (time-of job (* 10 usual-size)))
         (ratio (round (/ large usual))))
    (display (string-pad-right (job-name job) 56))
    (for-each (lambda (figure) (display (string-pad (number->string figure) 10)))
              (list usual large ratio))
    (display (if (> ratio 30) "  !\n" "\n"))
    (flush-output-port (current-output-port))))

(display (string-pad "usual, µs  ten times     ratio\n" 87))
(for-each measure
          (filter (lambda (job) (string-contains (job-name job) wanted))
                  (append keyed-jobs sequence-jobs text-jobs)))
