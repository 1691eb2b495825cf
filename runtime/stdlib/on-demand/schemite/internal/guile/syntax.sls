;; Guile's other forms.
(library (schemite internal guile syntax)
  (export define-syntax-rule syntax-rules eval-when while defined? include-from-path
          define-syntax-parameter datum->syntax current-source-location (rename (all-eq? eq?)))
  (import (rename (rnrs) (datum->syntax r6rs:datum->syntax) (syntax-rules r6rs:syntax-rules))
          (only (schemite compile-time) syntax-location)
          (only (schemite syntax) %defined?)
          (only (schemite internal common control) let/cc))

  (define (first-identifier form)
    (syntax-case form ()
      ((first . rest) (or (first-identifier #'first) (first-identifier #'rest)))
      (#(item ...) (first-identifier #'(item ...)))
      (_ (and (identifier? form) form))))

  ;; Any form gives a context, and not only an identifier.
  (define (datum->syntax context datum)
    (r6rs:datum->syntax (or (first-identifier context) #'here) datum))

  ;; Either may have a documentation string.
  (define-syntax define-syntax-rule
    (r6rs:syntax-rules ()
      ((_ (name . pattern) documentation ... template)
       (define-syntax name (r6rs:syntax-rules () ((_ . pattern) template))))))

  (define-syntax syntax-rules
    (lambda (form)
      (syntax-case form ()
        ((_ literals text rule ...)
         (string? (syntax->datum #'text))
         #'(r6rs:syntax-rules literals rule ...))
        ((_ . rest) #'(r6rs:syntax-rules . rest)))))

  (define-syntax define-syntax-parameter
    (r6rs:syntax-rules ()
      ((_ name transformer) (define-syntax name transformer))))

  (define-syntax eval-when
    (r6rs:syntax-rules ()
      ((_ situations body ...) (begin body ...))))

  ;; A continuation is captured only if the body mentions the way to it.
  (define-syntax while
    (lambda (form)
      (define (mentions? tree name)
        (or (eq? tree name)
            (and (pair? tree) (or (mentions? (car tree) name) (mentions? (cdr tree) name)))))
      (syntax-case form ()
        ((keyword test body ...)
         (let ((escapable
                (lambda (name result code)
                  (if (mentions? (syntax->datum form) name)
                      #`(let/cc escape
                          (let ((#,(r6rs:datum->syntax #'keyword name)
                                 (case-lambda (() (escape #,result)) (all (apply escape all)))))
                            #,code))
                      code))))
           (escapable 'break #t
                      #`(let loop ()
                          (and #,(escapable 'continue #t #'(and test (begin body ... #t)))
                               (loop)))))))))

  (define-syntax current-source-location
    (lambda (form)
      (let ((place (syntax-location form)))
        (and place
             #`(list (cons 'filename #,(car place))
                     (cons 'line #,(- (cadr place) 1))
                     (cons 'column #,(- (caddr place) 1)))))))

  ;; A call may have more than two operands. Otherwise it is the very procedure of R6RS.
  (define-syntax all-eq?
    (lambda (form)
      (syntax-case form ()
        ((_ a b c more ...)
         #'(let ((first a)) (for-all (lambda (it) (eq? it first)) (list b c more ...))))
        ((_ . operands) #'(eq? . operands))
        (_ #'eq?))))

  (define-syntax defined?
    (r6rs:syntax-rules (quote)
      ((_ 'name) (%defined? name))))

  (define-syntax include-from-path
    (lambda (form)
      (syntax-case form ()
        ((keyword path)
         (let* ((name (syntax->datum #'path))
                (name (if (memv #\. (string->list name)) name (string-append name ".scm"))))
           #`(#,(r6rs:datum->syntax #'keyword 'include) #,name)))))))
