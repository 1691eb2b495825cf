;; What Racket's #lang sicp adds to the book's language.
(library (schemite internal racket sicp)
  (export amb print-values #%provide #%require
          (rename (cons mcons) (car mcar) (cdr mcdr)))
  (import (except (rnrs) write)
          (only (schemite internal common notation) unspecified?)
          (only (schemite internal racket printing) writeln)
          (only (schemite internal racket modules) #%provide #%require))

  (define (print-values thunk)
    (for-each writeln (remp unspecified? (call-with-values thunk list))))

  ;; Goes back to the latest choice that has an alternative left.
  (define backtrack (lambda () (error 'amb "amb tree exhausted")))

  (define (choose . alternatives)
    (let ((earlier backtrack))
      (call/cc (lambda (succeed)
                 (for-each (lambda (alternative)
                             (call/cc (lambda (next)
                                        (set! backtrack (lambda () (next #f)))
                                        (succeed (alternative)))))
                           alternatives)
                 (set! backtrack earlier)
                 (earlier)))))

  (define-syntax amb
    (syntax-rules ()
      ((_ alternative ...) (choose (lambda () alternative) ...)))))
