;; MIT 6.001's input and output.
(library (schemite internal mit ports)
  (export console-i/o-port interaction-i/o-port merge-pathnames open-output-file open-i/o-file
          condition-type:file-operation-error read-char-no-hang read-string
          char-set char-set-member? char-graphic? flush-output write-string fresh-line write-line
          beep clear pp display (rename (display princ)) newline write write-char
          prompt-for-command-char prompt-for-confirmation prompt-for-command prompt-for-datum)
  (import (except (rnrs) display newline open-output-file write write-char)
          (rnrs mutable-strings)
          (only (scheme base) char-ready?)
          (prefix (only (scheme base) newline write-char write-string) buffered:)
          (prefix (scheme write) buffered:)
          (only (schemite) pretty-print)
          (only (srfi 14) char-set char-set-contains?)
          (only (schemite primitives) %at-line-start? %port-device)
          (schemite internal arguments)
          (only (schemite internal common control) open-for-output)
          (only (schemite internal top-level) source-of))

  (define console-input (current-input-port))
  (define console-output (current-output-port))

  (define console-i/o-port
    (make-custom-textual-input/output-port
     "console"
     (lambda (buffer start count)
       (let ((char (read-char console-input)))
         (cond ((char? char) (string-set! buffer start char) 1)
               (else 0))))
     (lambda (buffer start count)
       (put-string console-output buffer start count)
       count)
     #f #f #f))

  (define (interaction-i/o-port) console-i/o-port)

  (define (output-side port) (if (eq? port console-i/o-port) console-output port))
  (define (input-side port) (if (eq? port console-i/o-port) console-input port))

  ;; A pathname is a string. NAME takes the folder of DEFAULTS unless it has its own.
  (define* (merge-pathnames name (defaults ""))
    (define (folder path) (memv #\/ (reverse (string->list path))))
    (if (and (positive? (string-length name)) (char=? (string-ref name 0) #\/))
        name
        (string-append (list->string (reverse (or (folder defaults) '()))) name)))

  (define condition-type:file-operation-error (record-type-descriptor &i/o-filename))

  (define (open-i/o-file name)
    (open-file-input/output-port name (file-options no-create no-truncate) (buffer-mode block)
                                 (native-transcoder)))

  (define* (open-output-file name (append? #f))
    (open-for-output name append?))

  (define* (read-char-no-hang (port (current-input-port)))
    (and (char-ready? (input-side port)) (read-char port)))

  (define (char-set-member? set char)
    (char-set-contains? set char))

  (define (char-graphic? char)
    (char<=? #\space char #\~))

  (define* (read-string delimiters (port (current-input-port)))
    (if (eof-object? (peek-char port))
        (read-char port)
        (let loop ((chars '()))
          (let ((char (peek-char port)))
            (if (or (eof-object? char) (char-set-member? delimiters char))
                (list->string (reverse chars))
                (loop (cons (read-char port) chars)))))))

  (define* (flush-output (port (current-output-port)))
    (flush-output-port (output-side port)))

  ;; What is written to the console appears at once.
  (define (discretionary-flush port)
    (when (memq (%port-device (output-side port)) '(standard terminal))
      (flush-output port)))

  (define-syntax define-flushing
    (syntax-rules ()
      ((_ (name argument ...) put)
       (define* (name argument ... (port (current-output-port)))
         (put argument ... port)
         (discretionary-flush port)))))

  (define-flushing (display object) buffered:display)
  (define-flushing (write object) buffered:write)
  (define-flushing (write-char char) buffered:write-char)
  (define-flushing (newline) buffered:newline)

  (define* (write-string text (port (current-output-port)) (string-range text start end))
    (buffered:write-string text port start end)
    (discretionary-flush port))

  (define* (fresh-line (port (current-output-port)))
    (unless (%at-line-start? (output-side port)) (newline port)))

  (define* (write-line object (port (current-output-port)))
    (newline port)
    (write object port))

  (define (control-terminal port sequence)
    (when (eq? (%port-device (output-side port)) 'terminal)
      (write-string sequence port)))

  (define* (beep (port (current-output-port))) (control-terminal port "\a"))
  (define* (clear (port (current-output-port))) (control-terminal port "\x1B;[H\x1B;[2J"))

  (define* (pp object (port (current-output-port)) (as-code? #f))
    (cond ((and (procedure? object) (source-of object))
           => (lambda (text) (write-string text port) (newline port)))
          (else (pretty-print object port) (discretionary-flush port))))

  (define (ends-in-space? text)
    (let ((end (string-length text)))
      (and (positive? end) (char=? (string-ref text (- end 1)) #\space))))

  ;; Shows a prompt, and gives the port to read the answer from.
  (define (ask port level prompt suffix)
    (write-string (string-append "\n\n" level prompt (if (ends-in-space? prompt) "" suffix)) port)
    (flush-output port)
    (input-side port))

  (define (prompt-for-command prompt port)
    (ask port "1 " prompt (if (string=? prompt "") "" " ")))

  (define (prompt-for-datum prompt port)
    (ask port "" prompt ": "))

  (define (read-answer who port wanted?)
    (let ((char (read-char port)))
      (cond ((eof-object? char) (error who "the input ended before there was an answer"))
            ((wanted? char) char)
            (else (read-answer who port wanted?)))))

  (define* (prompt-for-command-char prompt (port (interaction-i/o-port)))
    (let ((char (read-answer 'prompt-for-command-char (prompt-for-command prompt port)
                             char-graphic?)))
      (write-char char port)
      char))

  (define* (prompt-for-confirmation prompt (port (interaction-i/o-port)))
    (case (read-answer 'prompt-for-confirmation
                       (ask port "" prompt " (y or n)? ")
                       (lambda (char) (not (char=? char #\newline))))
      ((#\y #\Y #\space) #t)
      ((#\n #\N #\delete) #f)
      (else (prompt-for-confirmation prompt port)))))
