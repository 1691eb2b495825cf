;; Procedures that show their calls and their results.
(library (schemite internal common tracing)
  (export traced untraced)
  (import (rnrs)
          (only (rnrs mutable-pairs) set-cdr!)
          (only (schemite) make-parameter make-weak-eq-hashtable parameterize)
          (only (schemite primitives) %same-closure?))

  ;; The depth of the innermost traced call, and the continuation that its body was given.
  (define innermost (make-parameter '(-1 . #f)))

  (define originals (make-weak-eq-hashtable))

  (define (untraced procedure) (hashtable-ref originals procedure procedure))

  ;; Each SHOW takes a depth and a list. A call from the tail of a traced one takes its place.
  (define (traced name procedure show-call show-results)
    (define (call-deeper depth arguments)
      (let ((frame (cons depth #f)))
        (parameterize ((innermost frame))
          (call/cc (lambda (return)
                     (set-cdr! frame return)
                     (apply procedure arguments))))))
    (define (tracer . arguments)
      (call/cc
       (lambda (return)
         (let* ((outer (innermost))
                (is-tail (and (cdr outer) (%same-closure? return (cdr outer))))
                (depth (if is-tail (car outer) (+ (car outer) 1))))
           (show-call depth (cons name arguments))
           (if is-tail
               (apply procedure arguments)
               (let-values ((results (call-deeper depth arguments)))
                 (show-results depth results)
                 (apply values results)))))))
    (hashtable-set! originals tracer procedure)
    tracer))
