;; A processor of program arguments.
(library (srfi 37)
  (export option option? option-names option-required-arg? option-optional-arg? option-processor
          args-fold)
  (import (rnrs) (only (srfi 13) string-index string-prefix?))

  (define-record-type (program-option option option?)
    (nongenerative schemite-option)
    (sealed #t)
    (fields (immutable names option-names) (immutable required? option-required-arg?)
            (immutable optional? option-optional-arg?) (immutable processor option-processor)))

  (define (args-fold arguments options on-unknown on-operand . seeds)
    (define (option-named name)
      (or (find (lambda (option) (member name (option-names option))) options)
          (option (list name) #f #f on-unknown)))

    ;; VALUE is what was attached to the name, or #f.
    (define (process option name value rest seeds)
      (if (and (not value) (option-required-arg? option) (pair? rest))
          (process option name (car rest) (cdr rest) seeds)
          (let-values ((seeds (apply (option-processor option) option name value seeds)))
            (scan rest seeds))))

    (define (operand word seeds) (call-with-values (lambda () (apply on-operand word seeds)) list))

    (define (long word rest seeds)
      (let* ((sign (string-index word #\=))
             (name (substring word 2 (or sign (string-length word)))))
        (process (option-named name) name (and sign (string-copy word (+ sign 1))) rest seeds)))

    ;; A list among the arguments holds the letters that are left of a word such as -abc.
    (define (short letters rest seeds)
      (let ((option (option-named (car letters))) (more (cdr letters)))
        (cond ((null? more) (process option (car letters) #f rest seeds))
              ((or (option-required-arg? option) (option-optional-arg? option))
               (process option (car letters) (list->string more) rest seeds))
              (else (process option (car letters) #f (cons more rest) seeds)))))

    (define (scan arguments seeds)
      (if (null? arguments)
          (apply values seeds)
          (let ((word (car arguments)) (rest (cdr arguments)))
            (cond ((pair? word) (short word rest seeds))
                  ((string=? word "--")
                   (scan '() (fold-left (lambda (seeds word) (operand word seeds)) seeds rest)))
                  ((string-prefix? "--" word) (long word rest seeds))
                  ((and (string-prefix? "-" word) (> (string-length word) 1))
                   (short (cdr (string->list word)) rest seeds))
                  (else (scan rest (operand word seeds)))))))

    (scan arguments seeds)))
