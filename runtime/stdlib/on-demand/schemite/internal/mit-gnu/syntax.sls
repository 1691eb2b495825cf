;; MIT/GNU Scheme's other forms.
(library (schemite internal mit-gnu syntax)
  (export declare named-lambda define-structure)
  (import (rnrs) (only (schemite internal common control) join-names))

  ;; Declarations are advice to MIT's compiler.
  (define-syntax declare
    (syntax-rules ()
      ((_ declaration ...) (begin))))

  (define-syntax named-lambda
    (syntax-rules ()
      ((_ (name . formals) body ...) (let ((name (lambda formals body ...))) name))))

  (define-syntax define-structure
    (lambda (form)
      (define (parts spec)
        (syntax-case spec () ((part ...) #'(part ...)) (word (list #'word))))

      (define (definition name options slots)
        ;; The operands of each option with this KEY.
        (define (options-for key)
          (map cdr (filter (lambda (option) (eq? (syntax->datum (car option)) key)) options)))
        (define (named key default)
          (let ((given (options-for key)))
            (if (and (pair? given) (pair? (car given))) (caar given) default)))
        (define names (map car slots))
        (define prefix
          (let ((given (named 'conc-name (join-names name name "-"))))
            (if (identifier? given) given (or (syntax->datum given) ""))))
        (define (field slot)
          #`(mutable #,slot #,(join-names name prefix slot)
                     #,(join-names name "set-" prefix slot "!")))
        (define (constructor operands)
          (let ((formals (if (= (length operands) 2) (parts (cadr operands)) names)))
            (define (value slot)
              (cond ((exists (lambda (formal) (bound-identifier=? formal (car slot))) formals)
                     (car slot))
                    (else (and (pair? (cdr slot)) (cadr slot)))))
            #`(define (#,(if (pair? operands)
                             (car operands)
                             (join-names name "make-" name)) . #,formals)
                (new #,@(map value slots)))))
        (define (if-named word definition) (if (identifier? word) (definition word) #'(begin)))
        (for-each (lambda (option)
                    (unless (memq (syntax->datum (car option))
                                  '(constructor conc-name copier predicate safe-accessors))
                      (syntax-violation #f "this option is not supported" form (car option))))
                  options)
        (with-syntax ((type (join-names name "rtd:" name)))
          #`(begin
              (define-record-type (type new is-one?) (fields #,@(map field names)))
              #,@(map constructor
                      (if (null? (options-for 'constructor)) '(()) (options-for 'constructor)))
              #,(if-named (named 'predicate (join-names name name "?"))
                          (lambda (word) #`(define (#,word object) (is-one? object))))
              #,(if-named (and (pair? (options-for 'copier))
                               (named 'copier (join-names name "copy-" name)))
                          (lambda (word)
                            #`(define (#,word old)
                                (new #,@(map (lambda (slot) #`(#,(join-names name prefix slot) old))
                                             names))))))))

      (syntax-case form ()
        ((_ header slot ...)
         (let ((header (parts #'header)))
           (definition (car header) (map parts (cdr header)) (map parts #'(slot ...)))))))))
