;; SCM's files, and the properties of ports.
(define-library (schemite internal scm files)
  (export open-file try-open-file could-not-open open_read open_write open_both
          _ionbf _tracked _exclusive open-input-file open-output-file
          call-with-input-file call-with-output-file with-input-from-file with-output-to-file
          with-error-to-file call-with-open-ports delete-file
          open-ports port-closed? port-type port-filename file-position port-line port-column
          freshline isatty? wait-for-input)
  (import (except (rnrs)
                  call-with-input-file call-with-output-file call-with-port delete-file
                  open-input-file
                  open-output-file with-input-from-file with-output-to-file)
          (prefix (only (rnrs) delete-file) r6rs:)
          (only (scheme base) char-ready? input-port-open? output-port-open?)
          (only (schemite primitives)
                %at-line-start? %port-device %sleep current-jiffy make-weak-eq-hashtable)
          (prefix (only (schemite primitives)
                        open-file-input-port open-file-input/output-port open-file-output-port)
                  primitive:)
          (schemite internal arguments)
          (schemite internal classic settings)
          (schemite internal port-scopes))
  (begin
    (define open_read "r")
    (define open_write "w")
    (define open_both "r+")

    (define (mode-text modes)
      (if (symbol? modes) (symbol->string modes) modes))

    (define (_ionbf modes) (string-append (mode-text modes) "0"))
    (define (_tracked modes) (string-append (mode-text modes) "?"))
    (define (_exclusive modes) (string-append (mode-text modes) "x"))

    ;; PLACE is #f, or for a tracked port the position last counted to, with its line and column.
    (define-record-type file (fields name (mutable place)))

    (define files (make-weak-eq-hashtable))
    (define start-of-file '(0 1 1))

    (define (open-in-mode name has?)
      (let ((open (cond ((has? #\+) primitive:open-file-input/output-port)
                        ((has? #\r) primitive:open-file-input-port)
                        (else primitive:open-file-output-port)))
            (options (cond ((has? #\x) '())
                           ((or (has? #\w) (has? #\a)) '(no-fail))
                           (else '(no-create no-truncate)))))
        (open name
              (if (and (has? #\a) (not (has? #\w))) (cons 'append options) options)
              (if (has? #\0) (buffer-mode none) (buffer-mode block))
              (make-transcoder (if (has? #\b) (latin-1-codec) (utf-8-codec)) 'none))))

    (define (try-open-file name modes)
      (define letters (string->list (mode-text modes)))
      (define (has? letter) (memv letter letters))
      (unless (exists has? '(#\r #\w #\a))
        (assertion-violation 'open-file "expected modes with r, w or a" modes))
      (let ((port (guard (condition ((i/o-error? condition) #f)) (open-in-mode name has?))))
        (when port
          (hashtable-set! files port (make-file name (and (has? #\?) start-of-file))))
        port))

    (define-setting open-file try-open-file)
    (define-setting could-not-open #f)

    (define (opener who modes)
      (lambda (name)
        (or (open-file name modes)
            (begin
              (when could-not-open (could-not-open))
              (raise (condition (make-i/o-filename-error name)
                                (make-who-condition who)
                                (make-message-condition "could not open the file")
                                (make-irritants-condition (list name))))))))

    (define (open-input-file name) ((opener 'open-input-file open_read) name))
    (define (open-output-file name) ((opener 'open-output-file open_write) name))

    (define (call-with-input-file name procedure)
      (call-with-file 'call-with-input-file open-input-file name procedure))

    (define (call-with-output-file name procedure)
      (call-with-file 'call-with-output-file open-output-file name procedure))

    (define (with-input-from-file name thunk)
      (with-file 'with-input-from-file current-input-port open-input-file name thunk))

    (define (with-output-to-file name thunk)
      (with-file 'with-output-to-file current-output-port open-output-file name thunk))

    (define (with-error-to-file name thunk)
      (with-file 'with-error-to-file current-error-port open-output-file name thunk))

    ;; The procedure comes before the ports or after them.
    (define (call-with-open-ports . arguments)
      (let-values (((procedures ports) (partition procedure? arguments)))
        (let ((result (apply (car procedures) ports)))
          (for-each close-port ports)
          result)))

    (define (delete-file name)
      (guard (condition ((i/o-error? condition) #f))
        (r6rs:delete-file name)
        #t))

    (define (port-closed? port)
      (not (or (input-port-open? port) (output-port-open? port))))

    (define (is-standard? port)
      (memq (%port-device port) '(standard terminal)))

    (define (open-ports)
      (append (filter is-standard?
                      (list (current-input-port) (current-output-port) (current-error-port)))
              (remp port-closed? (vector->list (hashtable-keys files)))))

    (define (port-type object)
      (and (port? object)
           (case (%port-device object)
             ((string) 'string)
             ((custom) 'soft)
             (else 'port))))

    (define (isatty? port)
      (eq? (%port-device port) 'terminal))

    (define (file-of who port)
      (check-that who port? "a port" port)
      (hashtable-ref files port #f))

    (define (port-filename port)
      (cond ((file-of 'port-filename port) => file-name) (else #f)))

    (define* (file-position port (position #f))
      (cond ((not (and (eq? (%port-device port) 'file) (port-has-port-position? port))) #f)
            (position (set-port-position! port position) #f)
            (else (port-position port))))

    ;; Counts lines only when asked, so that reading and writing cost nothing more.
    (define (place-of who port)
      (define file (file-of who port))
      (define (count-to goal from)
        (call-with-port (open-file-input-port (file-name file))
          (lambda (bytes)
            (set-port-position! bytes (car from))
            (let loop ((position (car from)) (line (cadr from)) (column (caddr from)))
              (let ((byte (and (< position goal) (get-u8 bytes))))
                (cond ((not (fixnum? byte)) (list position line column))
                      ((= byte 10) (loop (+ position 1) (+ line 1) 1))
                      ((= (div byte 64) 2) (loop (+ position 1) line column))
                      (else (loop (+ position 1) line (+ column 1)))))))))
      (let ((known (and file (file-place file))))
        (and known
             (let ((goal (or (file-position port) (car known))))
               (when (output-port-open? port) (flush-output-port port))
               (file-place-set! file (count-to goal (if (< goal (car known)) start-of-file known)))
               (file-place file)))))

    (define (port-line port) (cond ((place-of 'port-line port) => cadr) (else #f)))
    (define (port-column port) (cond ((place-of 'port-column port) => caddr) (else #f)))

    (define* (freshline (port (current-output-port)))
      (let ((file (file-of 'freshline port)))
        (unless (and (if file (file-place file) (is-standard? port)) (%at-line-start? port))
          (newline port))))

    (define (wait-for-input seconds . ports)
      (let ((ports (if (null? ports) (list (current-input-port)) ports))
            (deadline (+ (current-jiffy) (* seconds 1000000))))
        (let wait ()
          (let ((ready (filter char-ready? ports)))
            (cond ((pair? ready) ready)
                  ((>= (current-jiffy) deadline) #f)
                  (else (%sleep 5) (wait)))))))))
