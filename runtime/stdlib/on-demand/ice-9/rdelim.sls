;; Reading lines, and other text that a delimiter ends.
(library (ice-9 rdelim)
  (export read-line read-delimited read-string write-line)
  (import (rnrs)
          (schemite internal arguments)
          (only (schemite internal guile printing) write-line))

  ;; HOW says what becomes of the delimiter: trim, concat, peek or split.
  (define* (read-delimited delimiters (port (current-input-port)) (how 'trim))
    (let ((delimiters (string->list delimiters)))
      (let loop ((chars '()))
        (let ((char (peek-char port)))
          (define (text chars)
            (if (and (null? chars) (eof-object? char)) char (list->string (reverse chars))))
          (cond ((and (char? char) (not (memv char delimiters)))
                 (loop (cons (read-char port) chars)))
                ((eq? how 'peek) (text chars))
                (else (read-char port)
                      (case how
                        ((split) (cons (text chars) char))
                        ((concat) (text (if (char? char) (cons char chars) chars)))
                        (else (text chars)))))))))

  (define* (read-line (port (current-input-port)) (how 'trim))
    (if (eq? how 'trim) (get-line port) (read-delimited "\n" port how)))

  (define* (read-string (port (current-input-port)) (count #f))
    (let ((text (if count (get-string-n port count) (get-string-all port))))
      (if (eof-object? text) "" text))))
