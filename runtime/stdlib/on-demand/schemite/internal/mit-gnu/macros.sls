;; Syntactic closures and explicit renaming, over syntax-case. A closed name is a syntax object.
(library (schemite internal mit-gnu macros)
  (export sc-macro-transformer rsc-macro-transformer er-macro-transformer close-syntax
          make-syntactic-closure strip-syntactic-closures identifier? identifier=?
          make-synthetic-identifier)
  (import (rename (rnrs) (identifier? closed-name?))
          (only (schemite) gensym)
          (only (schemite internal classic macros) identifier->symbol map-leaves rewrite
                synthetic?))

  (define (identifier? object) (or (symbol? object) (closed-name? object) (synthetic? object)))

  ;; A syntactic environment is the procedure that closes a name in it.
  (define (make-syntactic-closure environment free form)
    (map-leaves (lambda (leaf) (if (memq leaf free) leaf (environment leaf))) form))

  (define (close-syntax form environment) (make-syntactic-closure environment '() form))

  (define (strip-syntactic-closures form)
    (map-leaves (lambda (leaf)
                  (if (synthetic? leaf) (identifier->symbol leaf) (syntax->datum leaf)))
                form))

  (define (identifier=? environment name other-environment other)
    (and (identifier? name)
         (identifier? other)
         (free-identifier=? (environment name) (other-environment other))))

  (define (make-synthetic-identifier name) (gensym name))

  ;; EXPAND is given a use, the environment of the macro's definition, and that of the use.
  (define (transformer home expand)
    (lambda (use)
      (let ((closed (make-eq-hashtable)))
        (define (at-home leaf)
          (cond ((not (symbol? leaf)) leaf)
                ((hashtable-ref closed leaf #f))
                (else (hashtable-set! closed leaf (datum->syntax home leaf))
                      (at-home leaf))))
        (rewrite use (lambda (form keyword at-use) (expand form at-home at-use))))))

  (define-syntax define-transformer
    (syntax-rules ()
      ((_ name (procedure form at-home at-use) output)
       (define-syntax name
         (lambda (definition)
           (syntax-case definition ()
             ((keyword expression)
              #'(let ((procedure expression))
                  (transformer #'keyword (lambda (form at-home at-use) output))))))))))

  (define-transformer sc-macro-transformer (procedure form at-home at-use)
    (close-syntax (procedure form at-use) at-home))

  (define-transformer rsc-macro-transformer (procedure form at-home at-use)
    (procedure form at-home))

  (define-transformer er-macro-transformer (procedure form at-home at-use)
    (procedure form at-home (lambda (a b) (identifier=? at-use a at-use b)))))
