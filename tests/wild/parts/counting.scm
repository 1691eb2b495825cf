(define-module (parts counting) #:export (count-forms))
(include "counting-helper.scm")
(define-syntax count-forms
  (lambda (form) (if form (count-rest (syntax->datum form)) (never-defined form))))
