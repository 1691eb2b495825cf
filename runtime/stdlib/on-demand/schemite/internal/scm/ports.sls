;; SCM's string ports, soft ports, redirection and transcripts.
(library (schemite internal scm ports)
  (export call-with-input-string call-with-output-string
          with-input-from-port with-output-to-port with-error-to-port call-with-outputs
          make-soft-port force-output transcript-on transcript-off)
  (import (rnrs)
          (rnrs mutable-strings)
          (only (schemite primitives)
                %overwrite-file get-output-string make-weak-eq-hashtable
                open-output-string)
          (schemite internal arguments)
          (only (schemite internal dynamic-bindings) call-with-binding))

  (define (call-with-input-string text procedure)
    (procedure (open-string-input-port text)))

  (define (call-with-output-string procedure)
    (call-with-string-output-port procedure))

  (define (with-input-from-port port thunk) (call-with-binding current-input-port port thunk))
  (define (with-output-to-port port thunk) (call-with-binding current-output-port port thunk))
  (define (with-error-to-port port thunk) (call-with-binding current-error-port port thunk))

  (define (report condition port)
    (display "ERROR:" port)
    (for-each (lambda (has? part)
                (when (has? condition) (display " " port) (display (part condition) port)))
              (list who-condition? message-condition? irritants-condition?)
              (list condition-who condition-message condition-irritants))
    (newline port))

  (define (call-with-outputs thunk procedure)
    (let* ((output (open-output-string))
           (errors (open-output-string))
           (results (guard (condition (#t (report condition errors) '()))
                      (list (with-output-to-port output
                              (lambda () (with-error-to-port errors thunk)))))))
      (apply procedure (get-output-string output) (get-output-string errors) results)))

  ;; The thunk that flushes each soft port.
  (define flushers (make-weak-eq-hashtable))

  (define (make-soft-port procedures modes)
    (check-that 'make-soft-port
                (lambda (object) (and (vector? object) (= (vector-length object) 5)))
                "a vector of length 5" procedures)
    (let-values (((put-one put-many flush get close) (apply values (vector->list procedures))))
      (define (has? . letters)
        (exists (lambda (letter) (memv letter (string->list modes))) letters))
      (define (read! buffer start count)
        (let ((char (get)))
          (cond ((char? char) (string-set! buffer start char) 1)
                (else 0))))
      (define (write! buffer start count)
        (if (= count 1)
            (put-one (string-ref buffer start))
            (put-many (substring buffer start (+ start count))))
        count)
      (let ((port (cond ((not (has? #\w #\a #\+))
                         (make-custom-textual-input-port "soft" read! #f #f close))
                        ((has? #\r #\+)
                         (make-custom-textual-input/output-port "soft" read! write! #f #f close))
                        (else (make-custom-textual-output-port "soft" write! #f #f close)))))
        (hashtable-set! flushers port flush)
        port)))

  (define* (force-output (port (current-output-port)))
    (flush-output-port port)
    (cond ((hashtable-ref flushers port #f) => (lambda (flush) (flush)))))

  ;; Puts back the ports that a transcript has replaced, and closes its file.
  (define end-transcript values)

  (define (transcript-off)
    (end-transcript)
    (set! end-transcript values))

  (define (transcript-on name)
    (transcript-off)
    (let ((file (%overwrite-file name)) (input (current-input-port)) (output (current-output-port)))
      (define (put object) (display object output) (display object file))
      (define (get)
        (let ((char (read-char input)))
          (when (char? char) (write-char char file))
          char))
      (let ((both (make-soft-port (vector put put (lambda () (force-output output)) get #f) "rw")))
        (current-input-port both)
        (current-output-port both))
      (set! end-transcript
            (lambda ()
              (current-input-port input)
              (current-output-port output)
              (close-port file))))))
