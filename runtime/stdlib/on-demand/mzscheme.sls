;; MzScheme: R5RS, its basic data extensions, and the forms that most of its programs use.
(library (mzscheme)
  (export eval load interaction-environment eof
          (rename (get-environment-variable getenv) (syntax->datum syntax-object->datum)
                  (datum->syntax datum->syntax-object))
          (import (schemite internal mzscheme bytes)
                  (schemite internal mzscheme control)
                  (only (schemite internal common data)
                        box box-immutable box? keyword->string keyword? set-box! string->keyword
                        unbox)
                  (schemite internal mzscheme numbers)
                  (except (schemite internal mzscheme objects) undefined)
                  (schemite internal mzscheme ports)
                  (except (schemite internal mzscheme tables) hash-table-mutable?)
                  (schemite internal mzscheme text)
                  (only (schemite internal classic macros) define-macro defmacro)
                  (only (rnrs)
                        generate-temporaries identifier? quasisyntax raise syntax syntax-case
                        unsyntax unsyntax-splicing with-syntax)
                  (only (scheme base)
                        define-values get-output-string let*-values let-values make-parameter
                        open-input-string open-output-string parameterize port? read-line
                        read-string write-string)
                  ;; Of two exports with one name the first counts, so this is last.
                  (schemite internal classic base)))
  (import (rnrs)
          (prefix (rnrs eval) r6rs:)
          (only (schemite) get-environment-variable)
          (schemite internal arguments)
          (only (schemite internal classic loading) load-with)
          (only (schemite internal top-level) top-level-of))

  (define eof (eof-object))

  (define (interaction-environment)
    (top-level-of 'mzscheme))

  (define* (eval form (environment (interaction-environment)))
    (r6rs:eval form environment))

  (define (load name)
    (load-with eval 'mzscheme name)))
