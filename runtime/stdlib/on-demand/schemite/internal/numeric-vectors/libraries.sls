;; The macros that write the libraries of SRFIs 4 and 160. In each, @ in a name stands for a kind.
(library (schemite internal numeric-vectors libraries)
  (export define-base-library pass-on-base define-vector-library)
  (import (rnrs)
          (only (schemite syntax) export import meta)
          (only (srfi 128) make-comparator)
          (only (srfi 133) vector-unfold vector-unfold-right)
          (schemite internal numeric-vectors operations)
          (schemite internal numeric-vectors storage))

  (meta define (name-for kind pattern)
    (define (spelt char) (if (char=? char #\@) (symbol->string (syntax->datum kind)) (string char)))
    (let ((chars (string->list (symbol->string (syntax->datum pattern)))))
      (datum->syntax kind (string->symbol (apply string-append (map spelt chars))))))

  (define-syntax offer
    (lambda (form)
      (syntax-case form ()
        ((_ kind (pattern value) ...)
         (with-syntax (((name ...) (map (lambda (it) (name-for #'kind it)) #'(pattern ...))))
           #'(begin (export name ...) (define name value) ...))))))

  ;; Exports what LIBRARY has as each old name under the new one.
  (define-syntax pass-on
    (lambda (form)
      (syntax-case form ()
        ((_ kind library (old pattern) ...)
         (with-syntax (((new ...) (map (lambda (it) (name-for #'kind it)) #'(pattern ...))))
           #'(export (import (rename (only library old ...) (old new) ...)))))
        ((_ kind library pattern ...) #'(pass-on kind library (pattern pattern) ...)))))

  (define-syntax define-base-library
    (syntax-rules ()
      ((_ kind ...)
       (begin
         (offer kind
                (@? (lambda (object) (element? 'kind object)))
                (@vector? (lambda (object) (numeric-vector-of? 'kind object)))
                (make-@vector (lambda (size . fill) (apply make-items 'kind size fill)))
                (@vector (lambda numbers (list->items 'kind numbers)))
                (list->@vector (lambda (numbers) (list->items 'kind numbers))))
         ...
         (pass-on kind (schemite internal numeric-vectors storage)
                  (items-length @vector-length) (items-ref @vector-ref) (items-set! @vector-set!)
                  (items->list @vector->list))
         ...))))

  (define-syntax pass-on-base
    (lambda (form)
      (syntax-case form ()
        ((_ kind more ...)
         #`(export (import (only (srfi 160 base)
                                 #,@(map (lambda (it) (name-for #'kind it))
                                         #'(@vector? make-@vector @vector list->@vector
                                            @vector-length @vector-ref @vector-set! @vector->list
                                            more ...)))))))))

  (define-syntax define-vector-library
    (syntax-rules ()
      ((_ kind)
       (begin
         (pass-on-base kind @?)
         (pass-on kind (schemite internal numeric-vectors operations)
                  @vector-copy @vector-reverse-copy @vector-empty? @vector= @vector-take
                  @vector-take-right @vector-drop @vector-drop-right @vector-segment @vector-fold
                  @vector-fold-right @vector-map @vector-map! @vector-for-each @vector-count
                  @vector-cumulate @vector-take-while @vector-take-while-right @vector-drop-while
                  @vector-drop-while-right @vector-index @vector-index-right @vector-skip
                  @vector-skip-right @vector-any @vector-every @vector-partition @vector-filter
                  @vector-remove @vector-swap! @vector-fill! @vector-reverse! @vector-copy!
                  @vector-reverse-copy! @vector-unfold! @vector-unfold-right! reverse-@vector->list
                  @vector->vector make-@vector-generator write-@vector)
         (define (from-vector . range) (list->items 'kind (apply vector->list range)))
         (offer kind
                (vector->@vector from-vector)
                (reverse-list->@vector (lambda (numbers) (list->items 'kind (reverse numbers))))
                (@vector-unfold (lambda how (from-vector (apply vector-unfold how))))
                (@vector-unfold-right (lambda how (from-vector (apply vector-unfold-right how))))
                (@vector-append (lambda vectors (joined 'kind vectors)))
                (@vector-concatenate (lambda (vectors) (joined 'kind vectors)))
                (@vector-append-subvectors (lambda ranges (joined 'kind (subvectors ranges))))
                (@vector-comparator
                 (make-comparator (lambda (object) (numeric-vector-of? 'kind object))
                                  @vector=
                                  ordered?
                                  sum-of-hashes))))))))
