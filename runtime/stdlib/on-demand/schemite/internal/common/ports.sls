;; What several dialects do with ports.
(library (schemite internal common ports)
  (export unread-char port-closed? with-output-to-port with-input-from-port with-error-to-port)
  (import (rnrs)
          (only (scheme base) input-port-open? output-port-open?)
          (only (schemite) parameterize)
          (only (schemite primitives) %port-device)
          (schemite internal arguments))

  ;; It steps back, so it takes only the character that was read last.
  (define* (unread-char char (port (current-input-port)))
    (define (refuse)
      (assertion-violation 'unread-char "only what was read from a file or a string can go back"
                           char))
    (when (char? char)
      (let ((width (case (%port-device port)
                     ((string) 1)
                     ((file) (bytevector-length (string->utf8 (string char))))
                     (else (refuse)))))
        (set-port-position! port (max 0 (- (port-position port) width)))
        (unless (eqv? (peek-char port) char) (refuse)))))

  (define (port-closed? port) (not (or (input-port-open? port) (output-port-open? port))))
  (define (with-output-to-port port thunk) (parameterize ((current-output-port port)) (thunk)))
  (define (with-input-from-port port thunk) (parameterize ((current-input-port port)) (thunk)))
  (define (with-error-to-port port thunk) (parameterize ((current-error-port port)) (thunk))))
