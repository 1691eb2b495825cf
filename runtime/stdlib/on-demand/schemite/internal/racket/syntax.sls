;; Racket's own forms.
(library (schemite internal racket syntax)
  (export define lambda local define/contract thunk trace untrace match match* match-lambda
          match-let match-let* match-define define/match)
  (import (rename (rnrs) (define r6rs:define) (lambda r6rs:lambda))
          (only (scheme base) define-values)
          (only (schemite syntax) meta)
          (only (schemite internal common control) join-names)
          (prefix (schemite internal common match) wright:)
          (only (schemite internal common match compiler) word?)
          (schemite internal common tracing)
          (only (schemite internal racket printing) printf)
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

  ;; A contract is not checked.
  (define-syntax define/contract
    (syntax-rules ()
      ((_ header contract body ...) (define header body ...))))

  (define-syntax thunk
    (syntax-rules ()
      ((_ body ...) (r6rs:lambda () body ...))))

  (define-syntax trace
    (syntax-rules ()
      ((_ name ...) (begin (set! name (traced 'name (untraced name) show-call show-results)) ...))))

  (define-syntax untrace
    (syntax-rules ()
      ((_ name ...) (begin (set! name (untraced name)) ...))))

  (r6rs:define (indent mark depth)
    (if (< depth 10)
        (do ((column 0 (+ column 1))) ((> column depth)) (display (if (even? column) mark " ")))
        (for-each display (list mark " " mark " " mark " " mark "[" depth "] "))))

  (r6rs:define (show-call depth call)
    (indent ">" depth)
    (printf "(~a" (car call))
    (for-each (r6rs:lambda (argument) (printf " ~v" argument)) (cdr call))
    (printf ")~n"))

  (r6rs:define (show-results depth results)
    (indent "<" depth)
    (for-each (r6rs:lambda (result) (printf "~v~n" result)) results))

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
           ((struct) (syntax-case rest () ((fields) (translated #`(#,first . fields)))))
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

  (define-syntax match*
    (syntax-rules ()
      ((_ (value ...) ((pattern ...) . body) ...)
       (match (list value ...) ((list pattern ...) . body) ...))))

  (define-syntax define/match
    (syntax-rules ()
      ((_ (name parameter ...) clause ...)
       (define (name parameter ...) (match* (parameter ...) clause ...)))))

  (define-syntax match-let*
    (syntax-rules ()
      ((_ () body ...) (let () body ...))
      ((_ (first more ...) body ...) (match-let (first) (match-let* (more ...) body ...)))))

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
