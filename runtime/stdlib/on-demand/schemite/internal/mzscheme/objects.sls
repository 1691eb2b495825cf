;; MzScheme's void and undefined, lists, vectors and procedures.
(library (schemite internal mzscheme objects)
  (export void void? undefined null andmap ormap reverse! append! (rename (cons* list*))
          (rename (%immutable-cons cons-immutable)) list-immutable list*-immutable immutable?
          make-vector vector->immutable-vector vector-immutable
          procedure-arity procedure-arity-includes? make-arity-at-least arity-at-least?
          arity-at-least-value (rename (make-arity-at-least arity-at-least))
          (rename (%primitive? primitive?)) primitive-result-arity primitive-closure?
          make-weak-box weak-box? weak-box-value
          (rename (%same-closure? procedure-closure-contents-eq?) (collect collect-garbage)))
  (import (rename (rnrs) (make-vector r6rs:make-vector))
          (only (schemite primitives)
                %arities %freeze! %immutable-cons %immutable? %primitive? %same-closure? collect
                make-weak-eq-hashtable)
          (schemite internal arguments)
          (only (schemite internal lists parts) append! reverse!)
          (schemite internal common data)
          (only (schemite internal mzscheme tables) hash-table-mutable? hash-table?))

  (define (void . ignored) (if #f #f))
  (define (void? object) (eq? object (if #f #f)))

  (define-record-type (undefined-value make-undefined undefined?)
    (nongenerative schemite-mzscheme-undefined))

  (define undefined (make-undefined))
  (define null '())

  (define (andmap procedure items . more) (apply for-all procedure items more))
  (define (ormap procedure items . more) (apply exists procedure items more))

  (define (list-immutable . items)
    (fold-right %immutable-cons '() items))

  (define (list*-immutable first . more)
    (if (null? more) first (%immutable-cons first (apply list*-immutable more))))

  (define (immutable? object)
    (cond ((box? object) (not (box-mutable? object)))
          ((hash-table? object) (not (hash-table-mutable? object)))
          (else (%immutable? object))))

  (define* (make-vector length (fill 0))
    (r6rs:make-vector length fill))

  (define (vector-immutable . items)
    (%freeze! (list->vector items)))

  (define (vector->immutable-vector vector)
    (check-vector 'vector->immutable-vector vector)
    (if (%immutable? vector) vector (apply vector-immutable (vector->list vector))))

  ;; The content is the one key of a weak table.
  (define-record-type (weak-box new-weak-box weak-box?)
    (nongenerative schemite-mzscheme-weak-box)
    (fields table))

  (define (make-weak-box content)
    (let ((table (make-weak-eq-hashtable)))
      (hashtable-set! table content #t)
      (new-weak-box table)))

  (define (weak-box-value box)
    (let ((keys (hashtable-keys (weak-box-table box))))
      (and (positive? (vector-length keys)) (vector-ref keys 0))))

  (define-record-type arity-at-least
    (nongenerative schemite-mzscheme-arity-at-least)
    (fields value))

  (define (procedure-arity-includes? procedure count)
    (check-count 'procedure-arity-includes? count)
    (exists (lambda (clause) (if (cdr clause) (>= count (car clause)) (= count (car clause))))
            (%arities procedure)))

  ;; The counts in order, with those that lead up to an open end merged into it.
  (define (procedure-arity procedure)
    (let* ((clauses (%arities procedure))
           (beyond (+ (fold-left max 0 (map car clauses)) 1))
           (takes? (lambda (count) (procedure-arity-includes? procedure count))))
      (let loop ((count beyond) (open (and (takes? beyond) beyond)) (arities '()))
        (cond ((and open (>= count 0) (takes? count)) (loop (- count 1) count arities))
              (open (loop count #f (list (make-arity-at-least open))))
              ((>= count 0) (loop (- count 1) #f (if (takes? count) (cons count arities) arities)))
              ((= (length arities) 1) (car arities))
              (else arities)))))

  (define (primitive-result-arity primitive)
    (check-that 'primitive-result-arity %primitive? "a primitive" primitive)
    (if (memq primitive (list values apply call-with-values call-with-current-continuation))
        (make-arity-at-least 0)
        1))

  ;; Every primitive here is a plain one.
  (define (primitive-closure? object) #f))
