(define-module (parts shapes)
  #:use-module ((srfi srfi-1) #:select (fold (first . head)))
  #:use-module (ice-9 optargs)
  #:export (area scale (area . surface) with-scale)
  #:re-export (head))

(eval-when (expand load eval)
  (define names (list 'scale)))

(define scale 1)
(define (private n) (* n scale))
(define (area . sides) (private (fold * 1 sides)))
(define-public (perimeter . sides) (* 2 (fold + 0 sides)))
(define*-public (side #:optional (length 1)) length)

(define-syntax with-scale
  (lambda (form)
    (syntax-case form ()
      ((_ n) #`(list '#,(datum->syntax form names) (private n))))))
