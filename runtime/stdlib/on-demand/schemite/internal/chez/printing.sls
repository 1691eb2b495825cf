;; Chez Scheme's printer and format.
(library (schemite internal chez printing)
  (export display write format printf fprintf errorf assertion-violationf warning warningf
          format-condition? make-format-condition display-condition display-string record-writer
          fresh-line)
  (import (except (rnrs) display write)
          (only (schemite primitives) %at-line-start?)
          (schemite internal arguments)
          (only (schemite internal chez records) written-name)
          (schemite internal common data)
          (schemite internal common format)
          (schemite internal common notation))

  (define (print-special object port quotes? print)
    (define (after text part) (put-string port text) (print part) #t)
    (cond ((and (not quotes?) (abbreviation-of object))
           => (lambda (mark) (after mark (cadr object))))
          ((eof-object? object) (put-string port "#!eof") #t)
          ((or (not (record? object)) (condition? object)) #f)
          ((box? object) (after "#&" (unbox object)))
          ((fxvector? object) (after "#vfx" (vector->list (fxvector-items object))))
          ((record-writer-of object)
           => (lambda (writer) (writer object port (if quotes? write display)) #t))
          (else (put-string port (string-append "#[" (written-name (record-rtd object))))
                (for-each (lambda (item) (after " " (cdr item))) (record-items object))
                (put-string port "]")
                #t)))

  (define-notation display write print-special)

  (define (record-writer type writer) (set-record-writer! type writer))

  (define (format . arguments) (apply (make-format display write) arguments))
  (define (printf template . arguments) (apply format #t template arguments))
  (define (fprintf port template . arguments) (apply format port template arguments))

  (define* (display-string text (port (current-output-port))) (put-string port text))

  (define* (fresh-line (port (current-output-port)))
    (unless (%at-line-start? port) (newline port)))

  (define-record-type (&format make-format-condition is-format?)
    (nongenerative schemite-chez-format-condition)
    (parent &condition))

  (define (format-condition? object)
    ((condition-predicate (record-type-descriptor &format)) object))

  (define (described kind who message irritants)
    (condition kind
               (if who (make-who-condition who) (condition))
               (make-message-condition message)
               (make-irritants-condition irritants)))

  ;; The message is filled in at once, so that whoever reports the condition shows it whole.
  (define (formatted kind who template arguments)
    (described (condition kind (make-format-condition)) who (apply format #f template arguments)
               '()))

  (define (errorf who template . arguments)
    (raise (formatted (make-error) who template arguments)))

  (define (assertion-violationf who template . arguments)
    (raise (formatted (make-assertion-violation) who template arguments)))

  (define (warning who message . irritants)
    (raise-continuable (described (make-warning) who message irritants)))

  (define (warningf who template . arguments)
    (raise-continuable (formatted (make-warning) who template arguments)))

  (define* (display-condition object (port (current-output-port)))
    (cond ((condition? object)
           (fprintf port "~:[Exception~;Warning~]~@[ in ~a~]~@[: ~a~]"
                    (warning? object)
                    (and (who-condition? object) (condition-who object))
                    (and (message-condition? object) (condition-message object)))
           (let ((irritants (if (irritants-condition? object) (condition-irritants object) '())))
             (cond ((null? irritants))
                   ((null? (cdr irritants)) (fprintf port " with irritant ~s" (car irritants)))
                   (else (fprintf port " with irritants ~s" irritants)))))
          (else (fprintf port "Exception occurred with non-condition value ~s" object)))))
