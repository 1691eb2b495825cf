;; Racket's own forms.
(library (schemite internal racket syntax)
  (export define lambda local require provide module+ match match-lambda match-let match-define)
  (import (rename (rnrs) (define r6rs:define) (lambda r6rs:lambda))
          (only (scheme base) define-values)
          (only (schemite syntax) import meta)
          (only (schemite internal common control) join-names)
          (prefix (schemite internal common match) wright:)
          (only (schemite internal common match compiler) word?)
          (only (schemite internal guile optionals) lambda*)
          (only (schemite internal guile printing) keyword?))

  ;; A parameter may be (name default), and may follow a keyword.
  (define-syntax lambda
    (r6rs:lambda (form)
      (syntax-case form ()
        ((_ (formal ... . rest) body ...)
         (let sort ((formals #'(formal ...)) (required '()) (optional '()) (keyed '()))
           (syntax-case formals ()
             (()
              #`(lambda* (#,@(reverse required)
                          #,@(if (null? optional) '() (cons #'#:optional (reverse optional)))
                          #,@(if (null? keyed) '() (cons #'#:key keyed))
                          . rest)
                  body ...))
             ((keyword spec . more)
              (keyword? (syntax->datum #'keyword))
              (sort #'more required optional
                    (cons (syntax-case #'spec ()
                            ((name default) #'(name default keyword))
                            (name #'(name (error #f "a keyword argument is missing" 'keyword)
                                          keyword)))
                          keyed)))
             (((name default) . more) (sort #'more required (cons #'(name default) optional) keyed))
             ((name . more) (sort #'more (cons #'name required) optional keyed))))))))

  (define-syntax define
    (syntax-rules ()
      ((_ (header . formals) body ...) (define header (lambda formals body ...)))
      ((_ name value) (r6rs:define name value))))

  (define-syntax local
    (syntax-rules ()
      ((_ (definition ...) body ...) (let () definition ... (let () body ...)))))

  ;; The expander has put the files that are named in place, and all that there is of Racket's own
  ;; libraries is bound already.
  (define-syntax require
    (r6rs:lambda (form)
      (r6rs:define (import-of spec)
        (syntax-case spec ()
          ((head inner . rest) (word? #'head 'only 'only-in 'except-in 'for-syntax 'file)
           (import-of #'inner))
          (name (string? (syntax->datum #'name)) #'(begin))
          (name
           (identifier? #'name)
           (let* ((text (symbol->string (syntax->datum #'name)))
                  (after (r6rs:lambda (start)
                           (and (>= (string-length text) (string-length start))
                                (string=? (substring text 0 (string-length start)) start)
                                (string-copy text (string-length start))))))
             (cond ((after "srfi/")
                    => (r6rs:lambda (number)
                         #`(import #,(datum->syntax #'name `(srfi ,(string->number number))))))
                   ((after "rackunit") #`(import (#,(datum->syntax #'name 'rackunit))))
                   ((or (after "racket") (after "scheme") (after "compatibility/mlist")) #'(begin))
                   (else (import-of #'())))))
          (_ (syntax-violation #f "this needs a library of Racket's that schemite does not have"
                               form))))
      (syntax-case form ()
        ((_ spec ...) #`(begin #,@(map import-of #'(spec ...)))))))

  ;; The files of a program share one top level.
  (define-syntax provide
    (syntax-rules ()
      ((_ spec ...) (begin))))

  ;; Running a file runs its submodule main, and no other.
  (define-syntax module+
    (r6rs:lambda (form)
      (syntax-case form ()
        ((_ name body ...) (if (word? #'name 'main) #'(begin body ...) #'(begin))))))

  ;; The same pattern, as (schemite internal common match) writes it.
  (meta define (translated pattern)
    (r6rs:define (each patterns) (syntax-case patterns () ((it ...) (map translated #'(it ...)))))
    (r6rs:define (template form)
      (syntax-case form ()
        ((head inner) (word? #'head 'unquote 'unquote-splicing) #`(head #,(translated #'inner)))
        ((first . rest) (cons (template #'first) (template #'rest)))
        (_ form)))
    (syntax-case pattern ()
      ((head . operands)
       (identifier? #'head)
       (let ((first (syntax-case #'operands () ((first . rest) #'first) (_ #f)))
             (rest (syntax-case #'operands () ((first . rest) #'rest) (_ #f))))
         (case (syntax->datum #'head)
           ((quote) pattern)
           ((quasiquote) #`(head #,(template first)))
           ((list) (each #'operands))
           ((cons list* list-rest) (apply cons* (each #'operands)))
           ((vector) (list->vector (each #'operands)))
           ((and or not) #`(head #,@(each #'operands)))
           ((?) #`(head #,first #,@(each rest)))
           ((app) #`(= #,first #,@(each rest)))
           ((==) #`(? (r6rs:lambda (it) (equal? it #,first))))
           (else #`($ #,(join-names #'head "struct:" #'head) #,@(each #'operands))))))
      (_ pattern)))

  (define-syntax match
    (r6rs:lambda (form)
      (r6rs:define (clause-for clause)
        (syntax-case clause ()
          ((pattern #:when test body ...)
           #`(#,(translated #'pattern) (=> next) (if test (let () body ...) (next))))
          ((pattern body ...) #`(#,(translated #'pattern) body ...))))
      (syntax-case form ()
        ((_ value clause ...) #`(wright:match value #,@(map clause-for #'(clause ...)))))))

  (define-syntax match-lambda
    (syntax-rules ()
      ((_ clause ...) (r6rs:lambda (subject) (match subject clause ...)))))

  (define-syntax match-let
    (syntax-rules ()
      ((_ ((pattern value) ...) body ...) (match (list value ...) ((list pattern ...) body ...)))))

  (define-syntax match-define
    (r6rs:lambda (form)
      (syntax-case form ()
        ((_ pattern value)
         (with-syntax (((name ...) (wright:pattern-variables (translated #'pattern))))
           #'(define-values (name ...) (match value (pattern (values name ...))))))))))
