;; A top level means what it would if each form were expanded and run in turn.
(import (scheme base) (scheme eval) (scheme repl) (scheme write) (check))

;; A keyword, and then a variable of its name.
(define (sign n) (unless (zero? n) 'signed))
(define (unless . operands) 'called)
(check (sign 1) 'signed)
(check (unless #t 1) 'called)

;; A procedure, and then a macro of its name.
(define (before) (exact-integer-sqrt 4) 'procedure)
(define-syntax exact-integer-sqrt (syntax-rules () ((_ n) (raise 'macro))))
(check (before) 'procedure)

;; A replaced import has its old value until it is given the new one.
(define nine (square 3))
(define square (let ((old square)) (lambda (n) (list (old n)))))
(define (shortened) (truncate 2.5))
(define early (shortened))
(define (truncate x) 'own)
(check (list nine (square 4) early (shortened)) '(9 (16) 2.0 own))

(define (enter form) (eval form (interaction-environment)))

(check (enter '(begin (define-syntax tag (syntax-rules () ((_) 'first)))
                      (define (a) (tag))
                      (define-syntax tag (syntax-rules () ((_) 'second)))
                      (list (a) (tag))))
       '(first second))

;; An entry that cannot be expanded leaves the import as it was.
(check (guard (c (#t 'refused)) (enter '(begin (set! abs 1) (if)))) 'refused)
(check (enter '(abs -2)) 2)

;; Definitions that are swept away do not disturb those that stay.
(enter '(define-syntax define-counter
          (syntax-rules ()
            ((_ name) (begin (define n 0)
                             (define-syntax name (syntax-rules () ((_) (begin (set! n (+ n 1)) n)))))))))
(enter '(define-counter kept))
(enter '(define-counter replaced))
(enter '(define (count-replaced) (replaced)))
(do ((i 0 (+ i 1))) ((= i 300)) (enter '(define-counter replaced)) (enter '(kept)))
(check (enter '(list (kept) (replaced) (count-replaced))) '(301 1 1))

(report)
