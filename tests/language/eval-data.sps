;; The data in code that is given to `eval` are not copied, and macros can still look inside them.
(import (rnrs) (rnrs eval) (rnrs mutable-pairs) (check))

(define (run expression) (eval expression (environment '(rnrs))))

(for-each (lambda (datum) (check (eq? datum (run (list 'quote datum))) #t))
          (list (list 1 2) (vector 1) (string #\a) (make-bytevector 1 0)))

(define ring (list 1 2))
(set-cdr! (cdr ring) ring)
(check (run `(cadddr ',ring)) 2)

(check (run '(let-syntax ((m (syntax-rules () ((_ (q (a b)) #(c) "d") (list b a c)))))
               (m '(1 (+ 1 1)) #(3) "d")))
       '(2 1 3))
(check (run '(let-syntax ((m (lambda (form)
                               (syntax-case form () ((_ (q (a b)) #(c)) #'(list b a c))))))
               (m '(1 (+ 1 1)) #(3))))
       '(2 1 3))
(check (run '(let-syntax ((m (syntax-rules () ((_ a ...) '(a ... end))))) (m 1 2))) '(1 2 end))
(check (run '(let ((x 1)) `('(,x) #(,x)))) '('(1) #(1)))
(check (run '(let ((quote -)) '(+ 1 2))) -3)

(report)
