;; Guile's additions to the transducers of SRFI 171.
(library (srfi srfi-171 gnu)
  (export tbatch tfold)
  (import (rnrs) (srfi srfi-171 meta) (schemite internal arguments))

  ;; Passes on what REDUCER makes of each run of items, which ends where it has had enough.
  (define tbatch
    (case-lambda
      ((reducer) (tbatch values reducer))
      ((transducer reducer)
       (lambda (next)
         (let ((step #f) (batch #f))
           (define (pass-on result)
             (let ((done (step (if (reduced? batch) (unreduce batch) batch))))
               (set! step #f)
               (next result done)))
           (case-lambda
             (() (next))
             ((result) (next (if step (unreduce (ensure-reduced (pass-on result))) result)))
             ((result item)
              (unless step
                (set! step (transducer reducer))
                (set! batch (step)))
              (set! batch (step batch item))
              (if (reduced? batch) (pass-on result) result))))))))

  ;; Passes on the result so far after each item.
  (define* (tfold reducer (seed (reducer)))
    (lambda (next)
      (let ((state seed))
        (case-lambda
          (() (next))
          ((result) (next result))
          ((result item)
           (set! state (reducer state item))
           (if (reduced? state)
               (ensure-reduced (next result (unreduce state)))
               (next result state))))))))
