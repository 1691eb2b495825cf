;; Guile's modules, as the expander's imports and exports. They are settled before the program runs.
(library (schemite internal guile modules)
  (export define-module use-modules define-public define*-public defmacro-public module-use! @ add-to-load-path
          current-filename (rename (export-names export) (export-names re-export)
                                   (export-names export-syntax) (@ @@)))
  (import (rnrs)
          (only (schemite syntax) export import meta)
          (only (schemite internal classic macros) defmacro)
          (only (schemite internal common evaluation) file-being-loaded)
          (only (schemite internal common match compiler) word?)
          (only (schemite internal guile optionals) define*))

  ;; Old code writes :select for #:select.
  (meta define (option? form . names)
    (and (identifier? form)
         (let* ((chars (string->list (symbol->string (syntax->datum form))))
                (name (cond ((memv #\: chars) => cdr) (else '()))))
           (memq (string->symbol (list->string name)) names))))

  ;; The import set for a module's name, or for a list of that and options. The records of Guile's
  ;; SRFI 9 are compared by their fields.
  (meta define (import-set spec)
    (define (renaming entry)
      (syntax-case entry ()
        ((old . new) #'(old new))
        (name #'(name name))))
    (define (with-options set options)
      (syntax-case options ()
        (() set)
        ((option entries . more)
         (option? #'option 'select)
         (with-syntax ((((old new) ...)
                        (syntax-case #'entries () ((it ...) (map renaming #'(it ...))))))
           (with-options #`(rename (only #,set old ...) (old new) ...) #'more)))
        ((option (name ...) . more)
         (option? #'option 'hide)
         (with-options #`(except #,set name ...) #'more))
        ((option (maker (quoting text)) . more)
         (and (option? #'option 'renamer) (word? #'maker 'symbol-prefix-proc))
         #`(prefix #,(with-options set #'more) text))
        ((option text . more) (option? #'option 'prefix)
         #`(prefix #,(with-options set #'more) text))
        ((option value . more) (option? #'option 'version) (with-options set #'more))
        (_ (syntax-violation 'use-modules "this option is not supported" options))))
    (syntax-case spec ()
      ((srfi name)
       (equal? (syntax->datum spec) '(srfi srfi-9))
       #`(only (#,(datum->syntax #'srfi 'guile)) define-record-type))
      (((word ...) . options) (with-options #'(word ...) #'options))
      (name #'name)))

  (define-syntax use-modules
    (lambda (form)
      (syntax-case form ()
        ((_ spec ...) #`(import #,@(map import-set #'(spec ...)))))))

  (define-syntax export-names
    (syntax-rules ()
      ((_) (begin))
      ((_ (inner . outer) more ...) (begin (export (rename (inner outer))) (export-names more ...)))
      ((_ name more ...) (begin (export name) (export-names more ...)))))

  (define-syntax define-module
    (lambda (form)
      (define (clauses options)
        (syntax-case options ()
          (() '())
          ((option spec . more)
           (option? #'option 'use-module 'use-syntax)
           (cons #'(use-modules spec) (clauses #'more)))
          ((option module names . more)
           (option? #'option 'autoload)
           (cons #'(use-modules module) (clauses #'more)))
          ((option names . more)
           (option? #'option 'export 'export-syntax 're-export 're-export-syntax 'replace
                    're-export-and-replace)
           (cons #'(export-names . names) (clauses #'more)))
          ((option . more) (option? #'option 'pure 'no-backtrace) (clauses #'more))
          ((option value . more)
           (option? #'option 'version 'declarative? 'duplicates 'filename)
           (clauses #'more))
          (_ (syntax-violation 'define-module "this option is not supported" form options))))
      (syntax-case form ()
        ((_ (word ...) . options) #`(begin #,@(clauses #'options)))
        (_ (syntax-violation #f "this is written for Gauche" form)))))

  (define-syntax export-defined
    (syntax-rules ()
      ((_ (header . formals)) (export-defined header))
      ((_ name) (export name))))

  (define-syntax define-public
    (syntax-rules ()
      ((_ header body ...) (begin (define header body ...) (export-defined header)))))

  (define-syntax define*-public
    (syntax-rules ()
      ((_ header body ...) (begin (define* header body ...) (export-defined header)))))

  (define-syntax defmacro-public
    (syntax-rules ()
      ((_ name formals body ...) (begin (defmacro name formals body ...) (export name)))))

  ;; Only the two idioms that name a module outright.
  (define-syntax module-use!
    (lambda (form)
      (syntax-case form ()
        ((_ (interface current) (resolve (quoting name)))
         (word? #'interface 'module-public-interface)
         #'(export (import name)))
        ((_ (current) (resolve (quoting name)))
         (word? #'current 'current-module)
         #'(import name))
        (_ (syntax-violation #f "modules are not values in schemite" form)))))

  (define-syntax @
    (syntax-rules ()
      ((_ module name) (let () (import (only module name)) name))))

  ;; Modules are looked for on the library path, which is known before any expression has a value.
  (define-syntax add-to-load-path
    (syntax-rules ()
      ((_ folder) (begin))))

  (define (current-filename) (file-being-loaded)))
