;; What is timed.
(library (jobs)
  (export make-job job-name job-prepare job-run jobs)
  (import (rnrs))

  ;; PREPARE makes an input of a given size, and only what RUN does with that is timed.
  (define-record-type job (fields name prepare run))

  (define-syntax jobs
    (syntax-rules ()
      ((_ (input prepare) (name body ...) ...)
       (list (make-job name prepare (lambda (input) body ...)) ...)))))
