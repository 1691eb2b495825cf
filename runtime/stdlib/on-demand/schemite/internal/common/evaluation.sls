;; Evaluating and loading at the program's own top level.
(library (schemite internal common evaluation)
  (export define-evaluation file-being-loaded)
  (import (rnrs)
          (rnrs eval)
          (only (schemite internal arguments) define*)
          (only (schemite internal classic loading) load-with source-file)
          (only (schemite internal common files) absolute-path path-folder path-in)
          (only (schemite internal dynamic-bindings) call-with-binding)
          (only (schemite internal top-level) dialect-in-force top-level-of))

  (define loading #f)

  ;; The absolute name of the file that load is reading, or else of the program.
  (define file-being-loaded
    (case-lambda
      (() (or loading (absolute-path (car (command-line)))))
      ((path) (set! loading path))))

  ;; A file that is not in the working folder may be beside the one that loads it.
  (define (load-into dialect name evaluate)
    (let ((path (or (source-file name)
                    (source-file (path-in (path-folder (file-being-loaded)) name))
                    name)))
      (call-with-binding file-being-loaded
                         (absolute-path path)
                         (lambda () (load-with evaluate dialect path)))))

  ;; Defines the three procedures. They serve the top level of DIALECT unless the program has one.
  (define-syntax define-evaluation
    (syntax-rules ()
      ((_ dialect interaction-environment evaluate load)
       (begin
         (define (interaction-environment)
           (top-level-of (dialect-in-force 'dialect)))
         (define* (evaluate form (environment (interaction-environment)))
           (eval form environment))
         (define* (load name (how (interaction-environment)))
           (load-into (dialect-in-force 'dialect)
                      name
                      (if (procedure? how) how (lambda (form) (eval form how))))))))))
