;; Grows without end in the way that GROW names, so that a test can watch it run out of memory.
(import (rnrs) (only (schemite) get-environment-variable))

(define (keep make) (let more ((all '()) (n 0)) (more (cons (make n) all) (+ n 1))))

(define (twice text) (twice (string-append text text)))

(case (string->symbol (or (get-environment-variable "GROW") "not"))
  ((pairs) (keep values))
  ((vectors) (keep (lambda (n) (make-vector 20000 n))))
  ((bignums) (keep (lambda (n) (+ n (expt 2 4000)))))
  ((symbols) (keep (lambda (n) (string->symbol (number->string n)))))
  ((ports) (keep (lambda (n) (open-string-input-port "text"))))
  ((recursion) (let deeper () (+ 1 (deeper))))
  ((table) (let ((table (make-eqv-hashtable))) (keep (lambda (n) (hashtable-set! table n n)))))
  ((string) (twice "ab"))
  ((output) (call-with-string-output-port (lambda (port) (keep (lambda (n) (put-datum port n))))))
  (else (display "ok\n")))
