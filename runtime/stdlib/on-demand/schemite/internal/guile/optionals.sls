;; Guile's optional and keyword parameters.
(library (schemite internal guile optionals)
  (export lambda* define* let-optional* let-keywords*)
  (import (rnrs)
          (only (schemite internal common match compiler) word?)
          (only (schemite internal guile printing) keyword? symbol->keyword))

  ;; The tail of ARGUMENTS that starts with the last value given for KEYWORD, or #f.
  (define (keyword-tail arguments keyword)
    (cond ((not (and (pair? arguments) (pair? (cdr arguments)))) #f)
          ((not (keyword? (car arguments))) (keyword-tail (cdr arguments) keyword))
          ((keyword-tail (cddr arguments) keyword))
          (else (and (eq? (car arguments) keyword) (cdr arguments)))))

  ;; KNOWN lists the keywords, or is #t if any will do.
  (define (check-keywords arguments known has-rest?)
    (cond ((null? arguments))
          ((and (keyword? (car arguments)) (pair? (cdr arguments)))
           (unless (or (eq? known #t) (memq (car arguments) known))
             (assertion-violation #f "unrecognized keyword" (car arguments)))
           (check-keywords (cddr arguments) known has-rest?))
          (has-rest? (check-keywords (cdr arguments) known has-rest?))
          (else (assertion-violation #f "expected a keyword and its value" arguments))))

  (define (check-none arguments)
    (unless (null? arguments) (assertion-violation #f "wrong number of arguments" arguments)))

  (define-syntax lambda*
    (lambda (form)
      (define markers '(#:optional #:key #:rest #:allow-other-keys))
      (define (marker? item) (apply word? item markers))

      ;; The items of FORMALS after MARKER, up to the next one. The first section has none.
      (define (section formals marker)
        (syntax-case formals ()
          ((item . more)
           (cond (marker (section #'more (and (not (word? #'item marker)) marker)))
                 ((marker? #'item) '())
                 (else (cons #'item (section #'more #f)))))
          (_ '())))

      (define (with-default spec)
        (syntax-case spec ()
          ((name default keyword) spec)
          ((name default)
           #`(name default #,(datum->syntax #'name (symbol->keyword (syntax->datum #'name)))))
          (name (with-default #'(name #f)))))

      (syntax-case form ()
        ((_ (item ... . tail) body ...)
         (exists marker? #'(item ...))
         (let* ((formals #'(item ...))
                (has? (lambda (marker) (exists (lambda (item) (word? item marker)) formals)))
                (rest (if (identifier? #'tail) (list #'tail) (section formals '#:rest))))
           (with-syntax (((required ...) (section formals #f))
                         (((optional fallback _) ...)
                          (map with-default (section formals '#:optional)))
                         (((key default keyword) ...) (map with-default (section formals '#:key)))
                         ((rest-name ...) rest)
                         (is-given (if (has? '#:key)
                                       #'(and (pair? more) (not (keyword? (car more))))
                                       #'(pair? more))))
             #`(lambda (required ... . more)
                 (let*-values (((optional more)
                                (if is-given (values (car more) (cdr more)) (values fallback more)))
                               ...)
                   #,(cond ((has? '#:key)
                            #`(check-keywords more
                                              #,(or (has? '#:allow-other-keys) #''(keyword ...))
                                              #,(pair? rest)))
                           ((null? rest) #'(check-none more))
                           (else #f))
                   (let* ((rest-name more) ...
                          (key (cond ((keyword-tail more 'keyword) => car) (else default))) ...)
                     body ...))))))
        ((_ formals body ...) #'(lambda formals body ...)))))

  (define-syntax define*
    (syntax-rules ()
      ((_ (header . formals) body ...) (define* header (lambda* formals body ...)))
      ((_ name value) (define name value))))

  (define-syntax let-optional*
    (syntax-rules ()
      ((_ arguments (spec ...) body ...)
       (apply (lambda* (#:optional spec ... #:rest arguments) body ...) arguments))))

  (define-syntax let-keywords*
    (syntax-rules ()
      ((_ arguments #f (spec ...) body ...) (apply (lambda* (#:key spec ...) body ...) arguments))
      ((_ arguments allows-others (spec ...) body ...)
       (apply (lambda* (#:key spec ... #:allow-other-keys) body ...) arguments)))))
