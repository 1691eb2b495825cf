;; Guile's ports. One on a file takes both characters and bytes.
(library (schemite internal guile ports)
  (export open-file open O_RDONLY O_WRONLY O_CREAT O_TRUNC O_APPEND open-input-file open-output-file
          call-with-input-file call-with-output-file with-input-from-file with-output-to-file read
          force-output flush-all-ports setvbuf isatty? set-port-encoding! unread-string
          with-error-to-string codec-named
          (rename (current-error-port current-warning-port)
                  (current-input-port set-current-input-port)
                  (current-output-port set-current-output-port)
                  (current-error-port set-current-error-port)))
  (import (except (rnrs) call-with-input-file call-with-output-file open-input-file open-output-file
                  read with-input-from-file with-output-to-file)
          (only (schemite primitives) %admit-bytes! %port-device %read-dialect)
          (prefix (only (schemite primitives) open-file-output-port) primitive:)
          (schemite internal common ports)
          (schemite internal guile optionals)
          (schemite internal port-services))

  (define (codec-named name)
    (case (string->symbol (string-downcase name))
      ((utf-8 utf8) (utf-8-codec))
      ((iso-8859-1 latin1 latin-1 ascii us-ascii) (latin-1-codec))
      ((utf-16) (utf-16-codec))
      (else (assertion-violation #f "this encoding is not supported" name))))

  (define* (open-file path mode #:key encoding guess-encoding)
    (let* ((letters (string->list mode))
           (name (or encoding (if (memv #\b letters) "latin1" "utf-8")))
           (transcoder (make-transcoder (codec-named name) 'none)))
      (%admit-bytes!
       (if (memv #\r letters)
           (open-file-input-port path (file-options) 'block transcoder)
           (primitive:open-file-output-port path
                                            (if (memv #\a letters) '(no-fail append) '(no-fail))
                                            'block
                                            transcoder)))))

  (define O_RDONLY 0)
  (define O_WRONLY 1)
  (define O_CREAT 64)
  (define O_TRUNC 512)
  (define O_APPEND 1024)

  (define* (open path flags #:optional permissions)
    (open-file path (cond ((even? flags) "r") ((zero? (bitwise-and flags O_APPEND)) "w") (else "a"))))

  (define-syntax define-openers
    (syntax-rules ()
      ((_ mode open call-with with-file with-port)
       (begin
         (define* (open path #:key binary encoding guess-encoding)
           (open-file path (if binary (string-append mode "b") mode) '#:encoding encoding))
         (define (call-with path receiver . options)
           (call-with-port (apply open path options) receiver))
         (define (with-file path thunk . options)
           (apply call-with path (lambda (port) (with-port port thunk)) options))))))

  (define-openers "r" open-input-file call-with-input-file with-input-from-file with-input-from-port)
  (define-openers "w" open-output-file call-with-output-file with-output-to-file with-output-to-port)

  (define* (read #:optional (port (current-input-port)))
    (reading port (%read-dialect port 'guile)))

  (define (unread-string text port)
    (for-each (lambda (char) (unread-char char port)) (reverse (string->list text))))

  (define* (force-output #:optional (port (current-output-port))) (flush-output-port port))
  (define (flush-all-ports) (force-output) (force-output (current-error-port)))
  (define (isatty? port) (eq? (%port-device port) 'terminal))

  ;; A port keeps the buffering that it was opened with.
  (define (setvbuf port mode . size) (when (output-port? port) (force-output port)))

  (define (set-port-encoding! port name)
    (let ((transcoder (port-transcoder port)))
      (unless (eqv? (codec-named name) (if transcoder (transcoder-codec transcoder) (utf-8-codec)))
        (assertion-violation 'set-port-encoding! "give the encoding when the port is opened" name))))

  (define (with-error-to-string thunk)
    (call-with-string-output-port (lambda (port) (with-error-to-port port thunk)))))
