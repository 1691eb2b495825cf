;; Pattern matching in the style of Andrew Wright. The words in a pattern are known by their names.
(library (schemite internal common match)
  (export match match-lambda match-lambda* match-let match-let* pattern-variables)
  (import (rnrs) (schemite internal common match compiler))

  (define (no-match subject)
    (error 'match "no matching pattern" subject))

  (define-syntax match
    (lambda (form)
      (define (try clause rest)
        (with-syntax (((fail) (generate-temporaries '(fail))))
          #`(let ((fail (lambda () #,rest)))
              #,(syntax-case clause ()
                  ((pattern (arrow escape) body ...)
                   (word? #'arrow '=>)
                   (matcher #'pattern #'subject #'(let ((escape fail)) body ...) #'(fail)))
                  ((pattern) (matcher #'pattern #'subject #'(if #f #f) #'(fail)))
                  ((pattern body ...)
                   (matcher #'pattern #'subject #'(let () body ...) #'(fail)))))))
      (syntax-case form ()
        ((_ value clause ...)
         #`(let ((subject value)) #,(fold-right try #'(no-match subject) #'(clause ...)))))))

  (define-syntax match-lambda
    (syntax-rules ()
      ((_ clause ...) (lambda (subject) (match subject clause ...)))))

  (define-syntax match-lambda*
    (syntax-rules ()
      ((_ clause ...) (lambda subject (match subject clause ...)))))

  (define-syntax match-let
    (syntax-rules ()
      ((_ ((pattern value) ...) body ...) (match (list value ...) ((pattern ...) body ...)))
      ((_ name ((pattern value) ...) body ...)
       ((letrec ((name (match-lambda* ((pattern ...) body ...)))) name) value ...))))

  (define-syntax match-let*
    (syntax-rules ()
      ((_ () body ...) (let () body ...))
      ((_ ((pattern value) more ...) body ...)
       (match value (pattern (match-let* (more ...) body ...)))))))
