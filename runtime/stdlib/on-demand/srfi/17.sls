;; Generalized set!.
(library (srfi 17)
  (export set! setter getter-with-setter)
  (import (rename (rnrs) (set! r6rs:set!))
          (rnrs mutable-pairs)
          (rnrs mutable-strings)
          (only (schemite) make-weak-eq-hashtable))

  (define setters (make-weak-eq-hashtable))

  (define (setter getter)
    (or (hashtable-ref setters getter #f)
        (assertion-violation 'setter "the procedure has no setter" getter)))

  (define (set-setter! getter procedure) (hashtable-set! setters getter procedure))

  (define (getter-with-setter get procedure)
    (let ((getter (lambda arguments (apply get arguments))))
      (set-setter! getter procedure)
      getter))

  (define-syntax set!
    (syntax-rules ()
      ((_ (getter argument ...) value) ((setter getter) argument ... value))
      ((_ name value) (r6rs:set! name value))))

  ;; Each entry is the way to a pair, then the getters of its car and its cdr.
  (for-each (lambda (entry)
              (set-setter! (cadr entry) (lambda (tree value) (set-car! ((car entry) tree) value)))
              (set-setter! (caddr entry) (lambda (tree value) (set-cdr! ((car entry) tree) value))))
            (list (list values car cdr) (list car caar cdar) (list cdr cadr cddr)
                  (list caar caaar cdaar) (list cadr caadr cdadr) (list cdar cadar cddar)
                  (list cddr caddr cdddr) (list caaar caaaar cdaaar) (list caadr caaadr cdaadr)
                  (list cadar caadar cdadar) (list caddr caaddr cdaddr) (list cdaar cadaar cddaar)
                  (list cdadr cadadr cddadr) (list cddar caddar cdddar) (list cdddr cadddr cddddr)))

  (for-each set-setter! (list setter string-ref vector-ref)
            (list set-setter! string-set! vector-set!)))
