;; The expander hands the part of a parameter list from #!optional on to bind-optionals.
(library (schemite internal mit-gnu optionals)
  (export default-object?)
  (import (rnrs) (only (schemite internal common match compiler) word?))

  (define (default-object? object) (eq? object #!default))

  (define-syntax bind-optionals
    (lambda (form)
      (syntax-case form ()
        ((_ rest (marker . formals) body ...)
         (word? #'marker '#!optional)
         #'(bind-optionals rest formals body ...))
        ((_ rest (marker name) body ...) (word? #'marker '#!rest) #'(let ((name rest)) body ...))
        ((_ rest (name . formals) body ...)
         #'(let ((name (if (pair? rest) (car rest) #!default))
                 (rest (if (pair? rest) (cdr rest) rest)))
             (bind-optionals rest formals body ...)))
        ((_ rest () body ...)
         #'(if (null? rest)
               (let () body ...)
               (assertion-violation #f "wrong number of arguments" rest)))
        ((_ rest name body ...) #'(let ((name rest)) body ...))))))
