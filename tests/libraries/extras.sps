#!r6rs
(import (rnrs) (schemite) (schemite coroutines) (check))

(check (void) (if #f #f))
(check (let ((a (gensym)) (b (gensym))) (list (symbol? a) (eq? a b))) '(#t #f))
(check (substring (symbol->string (gensym 'name)) 0 4) "name")
(check (let* ((last (symbol->string (gensym "t")))
              (number (string->number (substring last 1 (string-length last))))
              (taken (string->symbol (string-append "t" (number->string (+ number 1))))))
         (eq? (gensym "t") taken))
       #f)
(check-raises assertion-violation? (gensym 1))

;; Parameters

(define plain (make-parameter 1))
(define doubled (make-parameter 1 (lambda (n) (* n 2))))
(define (both) (list (plain) (doubled)))

(check (both) '(1 2))
(check (parameterize ((plain (doubled)) (doubled (+ (plain) 4))) (both)) '(2 10))
(check (parameterize ((doubled 0)) (doubled 3) (both)) '(1 6))
(check (parameterize ((plain 2) (plain 3)) (plain)) 3)
(check (guard (c (#t (both))) (parameterize ((plain 5)) (raise 'out))) '(1 2))
(check-values (parameterize () (values 1 2)) 1 2)
(check (let ((again #f) (seen '()))
         (parameterize ((doubled 4))
           (call/cc (lambda (k) (set! again k)))
           (set! seen (cons (doubled) seen)))
         (set! seen (cons (doubled) seen))
         (if (< (length seen) 4) (again #f) seen))
       '(2 8 2 8))
(check-raises assertion-violation? (parameterize ((1 2)) 3))
(check-raises assertion-violation? (make-parameter 1 2))

;; Weak tables and guardians

(define kept (list 'kept))

(define (add-garbage! table)
  (let ((key (vector 'garbage)))
    (hashtable-set! table key (list key))))

(for-each (lambda (table)
            (add-garbage! table)
            (hashtable-set! table kept (list 1))
            (hashtable-set! table 7 (list 2))
            (let ((copy (hashtable-copy table #t)))
              (hashtable-set! copy kept 'changed)
              (collect)
              (check-values (hashtable-entries table) (vector kept 7) '#((1) (2)))
              (check (list (hashtable-size copy) (hashtable-ref copy kept #f)) '(2 changed))))
          (list (make-weak-eq-hashtable) (make-weak-eqv-hashtable 4)))
(check (let ((table (make-weak-eqv-hashtable)))
         (hashtable-set! table (expt 10 (length (both))) 'small)
         (hashtable-set! table (expt 10 (* 20 (length (both)))) 'big)
         (collect)
         (hashtable-ref table (expt 10 40) #f))
       'big)

(define guardian (make-guardian))
(define (guard-garbage!) (guardian (list 'lost (plain))))

(guardian kept)
(guard-garbage!)
(collect)
(check (let* ((first (guardian)) (second (guardian))) (list first second kept)) '((lost 1) #f (kept)))

;; Clocks and the environment

(check (let ((now (current-second))) (and (flonum? now) (> now 1e9))) #t)
(check (let* ((a (current-jiffy)) (b (current-jiffy))) (and (exact? a) (<= 0 a b))) #t)
(check (jiffies-per-second) 1000000)
(check (map get-environment-variable '("no such variable" "" "a=b" "\x0;")) '(#f #f #f #f))
(check (get-environment-variable "PATH")
       (cond ((assoc "PATH" (get-environment-variables)) => cdr) (else #f)))
(check-raises assertion-violation? (get-environment-variable 'path))

;; Only a host can make a coroutine.
(check-raises serious-condition? (yield 1))

(report)
