(library (ice-9 textual-ports)
  (export get-char get-line get-string-all get-string-n get-string-n! lookahead-char put-char
          put-string unget-char)
  (import (except (rnrs) get-string-all)
          (prefix (only (rnrs) get-string-all) r6rs:)
          (only (schemite internal common ports) unread-char))

  (define (unget-char port char) (unread-char char port))

  (define (get-string-all port)
    (let ((text (r6rs:get-string-all port)))
      (if (eof-object? text) "" text))))
