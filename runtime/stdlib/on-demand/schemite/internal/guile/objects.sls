;; Guile's hooks and variables, and the properties of objects and procedures.
(library (schemite internal guile objects)
  (export make-hook hook? add-hook! remove-hook! reset-hook! run-hook hook-empty? hook->list
          make-variable variable? variable-ref variable-set! make-object-property object-property
          set-object-property! procedure-name procedure-minimum-arity thunk?
          (rename (object-property procedure-property) (object-property symbol-property)
                  (set-object-property! set-procedure-property!)
                  (set-object-property! set-symbol-property!)
                  (documentation-of procedure-documentation)
                  (getter-with-setter make-procedure-with-setter))
          setter)
  (import (rnrs)
          (only (schemite) make-weak-eq-hashtable)
          (only (schemite primitives) %arities)
          (only (srfi 17) getter-with-setter setter)
          (schemite internal arguments)
          (only (schemite internal common notation) procedure-name)
          (only (schemite internal top-level) documentation-of))

  (define-record-type (hook new-hook hook?)
    (nongenerative schemite-guile-hook)
    (sealed #t)
    (fields (mutable procedures hook->list set-procedures!)))

  (define* (make-hook (arity 0)) (new-hook '()))
  (define (hook-empty? hook) (null? (hook->list hook)))
  (define (reset-hook! hook) (set-procedures! hook '()))
  (define (remove-hook! hook procedure) (set-procedures! hook (remq procedure (hook->list hook))))

  (define* (add-hook! hook procedure (goes-last? #f))
    (let ((others (remq procedure (hook->list hook))))
      (set-procedures! hook
                       (if goes-last? (append others (list procedure)) (cons procedure others)))))

  (define (run-hook hook . arguments)
    (for-each (lambda (procedure) (apply procedure arguments)) (hook->list hook)))

  (define-record-type variable
    (nongenerative schemite-guile-variable)
    (sealed #t)
    (fields (mutable value variable-ref variable-set!)))

  (define (make-object-property)
    (let ((table (make-weak-eq-hashtable)))
      (getter-with-setter (lambda (object) (hashtable-ref table object #f))
                          (lambda (object value) (hashtable-set! table object value)))))

  ;; An association list for each object.
  (define properties (make-weak-eq-hashtable))

  (define (object-property object key)
    (cond ((assq key (hashtable-ref properties object '())) => cdr) (else #f)))

  (define (set-object-property! object key value)
    (hashtable-update! properties object
                       (lambda (old) (cons (cons key value) (remq (assq key old) old)))
                       '()))

  ;; How many arguments are required, how many are optional, and whether there may be more.
  (define (procedure-minimum-arity procedure)
    (let* ((arities (%arities procedure)) (least (apply min (map car arities))))
      (list least (- (apply max (map car arities)) least) (exists cdr arities))))

  (define (thunk? object)
    (and (procedure? object) (zero? (car (procedure-minimum-arity object))))))
