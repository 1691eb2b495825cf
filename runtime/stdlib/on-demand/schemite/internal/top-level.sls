;; What the expander's output calls on, for a program whose top level is mutable.
(library (schemite internal top-level)
  (export adopt-top-level! dialect-in-force top-level-of evaluate-in any-keyword? any-changed?
          copy-literal copy-whole-literal with-documentation documentation-of with-source source-of)
  (import (rnrs)
          (only (schemite primitives) %eval %immutable? make-weak-eq-hashtable)
          (schemite internal common data))

  ;; The dialect of the program that shares its top level with eval, if one does.
  (define program-dialect #f)

  (define (adopt-top-level! dialect)
    (set! program-dialect dialect))

  (define (dialect-in-force default)
    (or program-dialect default))

  (define (top-level-of dialect)
    (%eval 'top-level dialect #f))

  (define (evaluate-in dialect form)
    ((%eval 'expression form (top-level-of dialect))))

  (define (any-keyword? dialect . names)
    (any-changed? dialect names '()))

  ;; Whether compiled code is out of date: one of its OPERATORS has turned out to be a macro, or one
  ;; of the IMPORTS that it uses has been given another meaning.
  (define (any-changed? dialect operators imports)
    (let ((top-level (top-level-of dialect)))
      (or (exists (lambda (name) (%eval 'expansion name top-level)) operators)
          (exists (lambda (name) (not (eq? (%eval 'variable name top-level) #t))) imports))))

  (define (copy datum copies-strings?)
    (let walk ((datum datum))
      (cond ((not (%immutable? datum)) datum)
            ((pair? datum) (cons (walk (car datum)) (walk (cdr datum))))
            ((vector? datum) (untagged (vector-map walk datum)))
            ((and copies-strings? (string? datum)) (string-copy datum))
            (else datum))))

  ;; A constant whose pairs and vectors can be changed, and one whose strings can too.
  (define (copy-literal datum) (copy datum #f))
  (define (copy-whole-literal datum) (copy datum #t))

  (define-syntax define-note
    (syntax-rules ()
      ((_ with-note note-of)
       (begin
         (define notes #f)
         (define (with-note procedure text)
           (unless notes (set! notes (make-weak-eq-hashtable)))
           (hashtable-set! notes procedure text)
           procedure)
         (define (note-of procedure)
           (and notes (hashtable-ref notes procedure #f)))))))

  (define-note with-documentation documentation-of)
  (define-note with-source source-of))
