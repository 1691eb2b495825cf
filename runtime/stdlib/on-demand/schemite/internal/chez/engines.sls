;; Chez Scheme's engines. Ticks are counted a time slice at a time, and engines do not nest.
(library (schemite internal chez engines)
  (export make-engine engine-block engine-return)
  (import (rnrs) (only (schemite primitives) %interrupt-after!) (schemite internal arguments))

  (define ticks-in-slice 4096)

  ;; LEAVE is the continuation of the engine's call, and takes a thunk.
  (define-record-type run
    (nongenerative schemite-chez-engine-run)
    (sealed #t)
    (fields (mutable ticks) (mutable slices) complete expire leave))

  (define running #f)

  (define (stop! who)
    (let ((run (or running (assertion-violation who "no engine is running"))))
      (set! running #f)
      run))

  (define (engine-return . results)
    (let ((run (stop! 'engine-return)))
      ((run-leave run) (lambda () (apply (run-complete run) (run-ticks run) results)))))

  (define (engine-block)
    (let ((run (stop! 'engine-block)))
      (call/cc (lambda (resume)
                 ((run-leave run) (lambda () ((run-expire run) (engine-of resume))))))))

  ;; The longer that RUN has gone on, the less often it is looked at.
  (define (poll-later run)
    (let ((slices (+ 1 (div (min (run-slices run) (div (run-ticks run) ticks-in-slice)) 8))))
      (%interrupt-after! (lambda (has-collected) (poll slices)) slices)))

  (define (poll slices)
    (let ((run running))
      (when run
        (run-slices-set! run (+ (run-slices run) slices))
        (run-ticks-set! run (- (run-ticks run) (* slices ticks-in-slice)))
        (if (positive? (run-ticks run)) (poll-later run) (engine-block)))))

  (define (engine-of resume)
    (lambda (ticks complete expire)
      (check-count 'engine ticks)
      ((call/cc (lambda (leave)
                  (set! running (make-run ticks 0 complete expire leave))
                  (poll-later running)
                  (resume))))))

  (define (make-engine thunk)
    (check-procedure 'make-engine thunk)
    (engine-of (lambda () (call-with-values thunk engine-return)))))
