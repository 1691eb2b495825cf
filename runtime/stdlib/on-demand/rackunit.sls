;; The checks of RackUnit. One that fails says so on standard error, and the program goes on.
(library (rackunit)
  (export check check-equal? check-not-equal? check-eq? check-eqv? check-= check-true check-false
          check-not-false check-pred check-exn test-case)
  (import (rnrs) (only (schemite internal racket printing) eprintf))

  (define (judge name passes? operands notes)
    (unless passes?
      (eprintf "--------------------~nFAILURE~nname:       ~a~n" name)
      (for-each (lambda (operand) (eprintf "operand:    ~v~n" operand)) operands)
      (for-each (lambda (note) (eprintf "message:    ~a~n" note)) notes)
      (eprintf "--------------------~n")))

  (define-syntax define-check
    (syntax-rules ()
      ((_ (name operand ...) test)
       (define (name operand ... . notes) (judge 'name test (list operand ...) notes)))))

  (define-check (check related? a b) (related? a b))
  (define-check (check-equal? a b) (equal? a b))
  (define-check (check-not-equal? a b) (not (equal? a b)))
  (define-check (check-eq? a b) (eq? a b))
  (define-check (check-eqv? a b) (eqv? a b))
  (define-check (check-= a b tolerance) (<= (magnitude (- a b)) tolerance))
  (define-check (check-true object) (eq? object #t))
  (define-check (check-false object) (not object))
  (define-check (check-not-false object) object)
  (define-check (check-pred fits? object) (fits? object))
  (define-check (check-exn fits? thunk) (guard (object (#t (fits? object))) (thunk) #f))

  (define-syntax test-case
    (syntax-rules ()
      ((_ name body ...)
       (guard (object (#t (judge name #f (list object) '()))) body ... (if #f #f))))))
