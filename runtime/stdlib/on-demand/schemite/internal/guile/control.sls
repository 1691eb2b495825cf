;; Guile's prompts and fluids.
(library (schemite internal guile control)
  (export make-prompt-tag default-prompt-tag call-with-prompt abort-to-prompt
          make-fluid fluid-ref fluid-set! with-fluids with-fluid*)
  (import (rnrs) (only (schemite) make-parameter parameterize) (schemite internal arguments))

  (define* (make-prompt-tag (name "prompt")) (list name))
  (define default-tag (make-prompt-tag))
  (define (default-prompt-tag) default-tag)

  ;; The prompts in force, innermost first. RESUME is the continuation of the call that made one,
  ;; and takes a thunk. A composed continuation runs under a prompt with no tag.
  (define-record-type prompt
    (nongenerative schemite-guile-prompt)
    (sealed #t)
    (fields tag handler resume))

  (define prompts '())

  ;; Calls BODY under a new prompt, and under INNER within that. BODY returns to that prompt, or to
  ;; the one of a composed continuation that it has since become part of. Any above those were left
  ;; by an escape.
  (define (call-under tag handler inner body)
    ((call/cc (lambda (resume)
                (define own (make-prompt tag handler resume))
                (set! prompts (append inner (cons own prompts)))
                (let-values ((results (body)))
                  (let ((rest (memp (lambda (it) (or (eq? it own) (not (prompt-tag it)))) prompts)))
                    (when rest (set! prompts (cdr rest)))
                    ((if rest (prompt-resume (car rest)) resume)
                     (lambda () (apply values results)))))))))

  (define (call-with-prompt tag thunk handler)
    (call-under tag handler '() thunk))

  (define (abort-to-prompt tag . arguments)
    (let search ((outer prompts) (inner '()))
      (cond ((null? outer) (error 'abort-to-prompt "no prompt has this tag" tag))
            ((eq? (prompt-tag (car outer)) tag)
             (call/cc
              (lambda (rest)
                (define (composable . results)
                  (call-under #f #f (reverse inner) (lambda () (apply rest results))))
                (set! prompts (cdr outer))
                ((prompt-resume (car outer))
                 (lambda () (apply (prompt-handler (car outer)) composable arguments))))))
            (else (search (cdr outer) (cons (car outer) inner))))))

  ;; A fluid is a parameter.
  (define* (make-fluid (value #f)) (make-parameter value))
  (define (fluid-ref fluid) (fluid))
  (define (fluid-set! fluid value) (fluid value))

  (define (with-fluid* fluid value thunk) (parameterize ((fluid value)) (thunk)))

  (define-syntax with-fluids
    (syntax-rules ()
      ((_ bindings body ...) (parameterize bindings body ...)))))
