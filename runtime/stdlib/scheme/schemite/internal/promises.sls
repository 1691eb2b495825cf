#!r6rs
;; The promises of both standards.
(library (schemite internal promises)
  (export delay delay-force force forced? make-promise promise?)
  (import (rnrs base) (rnrs control) (rnrs mutable-pairs) (rnrs records syntactic)
          (only (schemite primitives) %unfold-with!))

  ;; STATE is (#t . value), or (#f . thunk) for a thunk that gives another promise. The promises
  ;; of a chain come to share one state, so that forcing it takes constant space.
  (define-record-type (promise new-promise promise?)
    (fields (mutable state))
    (opaque #t)
    (sealed #t))

  (define (kept value)
    (new-promise (cons #t value)))

  (define (make-promise object)
    (if (promise? object) object (kept object)))

  (define-syntax delay-force
    (syntax-rules ()
      ((_ expression) (new-promise (cons #f (lambda () expression))))))

  (define-syntax delay
    (syntax-rules ()
      ((_ expression) (delay-force (kept expression)))))

  (define (forced? promise)
    (car (promise-state promise)))

  (define (force object)
    (cond ((not (promise? object)) object)
          ((car (promise-state object)) (cdr (promise-state object)))
          (else
           ;; The thunk may force this very promise, and the first value found stands.
           (let* ((next (make-promise ((cdr (promise-state object)))))
                  (state (promise-state object)))
             (unless (car state)
               (set-car! state (car (promise-state next)))
               (set-cdr! state (cdr (promise-state next)))
               (promise-state-set! next state))
             (force object)))))

  (%unfold-with! (record-type-descriptor promise) force))
