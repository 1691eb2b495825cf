;; Chez Scheme's procedures that show their calls.
(library (schemite internal chez tracing)
  (export trace-lambda trace-let trace-define trace untrace)
  (import (except (rnrs) write)
          (only (schemite internal chez printing) write)
          (prefix (schemite internal common tracing) common:))

  (define (show depth objects)
    (if (< depth 10)
        (do ((column 0 (+ column 1))) ((> column depth)) (display (if (even? column) "|" " ")))
        (for-each display (list "| | | |[" depth "]")))
    (for-each write objects)
    (newline))

  (define (traced name procedure)
    (common:traced name procedure (lambda (depth call) (show depth (list call))) show))

  (define-syntax trace
    (syntax-rules ()
      ((_ name ...) (begin (set! name (traced 'name (common:untraced name))) ... '(name ...)))))

  (define-syntax untrace
    (syntax-rules ()
      ((_ name ...) (begin (set! name (common:untraced name)) ... '(name ...)))))

  (define-syntax trace-lambda
    (syntax-rules ()
      ((_ name formals body ...) (traced 'name (lambda formals body ...)))))

  (define-syntax trace-let
    (syntax-rules ()
      ((_ name ((variable value) ...) body ...)
       ((letrec ((name (trace-lambda name (variable ...) body ...))) name) value ...))))

  (define-syntax trace-define
    (syntax-rules ()
      ((_ (name . formals) body ...) (define name (trace-lambda name formals body ...)))
      ((_ name procedure) (define name (traced 'name procedure))))))
