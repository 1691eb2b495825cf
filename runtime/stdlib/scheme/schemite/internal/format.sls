#!r6rs
;; What (schemite) offers for making and taking apart text.
(library (schemite internal format)
  (export format printf pretty-print with-output-to-string with-input-from-string
          open-input-string open-output-string get-output-string)
  (import (rnrs base)
          (rnrs control)
          (only (rnrs io ports) call-with-string-output-port output-port? put-char put-string)
          (only (rnrs io simple) current-input-port current-output-port display write)
          (only (schemite primitives)
                char-downcase char-whitespace? get-output-string open-input-string
                open-output-string)
          (only (schemite internal dynamic-bindings) call-with-binding)
          (schemite internal pretty-print))

  (define (in-radix radix)
    (lambda (number port) (put-string port (number->string number radix))))

  ;; The procedure that prints the argument of the directive ~LETTER, or #f.
  (define (printer-for letter)
    (case (char-downcase letter)
      ((#\a) display)
      ((#\s) write)
      ((#\c) (lambda (char port) (put-char port char)))
      ((#\b) (in-radix 2))
      ((#\o) (in-radix 8))
      ((#\d) (in-radix 10))
      ((#\x) (in-radix 16))
      (else #f)))

  (define (fill-in who template arguments)
    (define (fail message)
      (assertion-violation who message template))
    (unless (string? template)
      (fail "expected a format string"))
    (let ((port (open-output-string)) (end (string-length template)))
      (define (past-whitespace index)
        (if (and (< index end) (char-whitespace? (string-ref template index)))
            (past-whitespace (+ index 1))
            index))
      (let loop ((index 0) (arguments arguments))
        (cond ((= index end)
               (unless (null? arguments) (fail "too many arguments for the format string"))
               (get-output-string port))
              ((not (char=? (string-ref template index) #\~))
               (put-char port (string-ref template index))
               (loop (+ index 1) arguments))
              ((= (+ index 1) end) (fail "the format string ends in a tilde"))
              (else
               (let ((letter (string-ref template (+ index 1))) (next (+ index 2)))
                 (case letter
                   ((#\~) (put-char port #\~) (loop next arguments))
                   ((#\% #\n) (put-char port #\newline) (loop next arguments))
                   ((#\newline) (loop (past-whitespace next) arguments))
                   (else
                    (let ((print (printer-for letter)))
                      (unless print (fail (string-append "unknown directive ~" (string letter))))
                      (when (null? arguments) (fail "too few arguments for the format string"))
                      (print (car arguments) port)
                      (loop next (cdr arguments)))))))))))

  ;; Before the template there may be a port, #t for the current one, or #f for a string.
  (define (format first . rest)
    (if (and (or (boolean? first) (output-port? first)) (pair? rest))
        (let ((text (fill-in 'format (car rest) (cdr rest))))
          (if first
              (put-string (if (eq? first #t) (current-output-port) first) text)
              text))
        (fill-in 'format first rest)))

  (define (printf template . arguments)
    (put-string (current-output-port) (fill-in 'printf template arguments)))

  (define (with-output-to-string thunk)
    (call-with-string-output-port
     (lambda (port) (call-with-binding current-output-port port thunk))))

  (define (with-input-from-string string thunk)
    (call-with-binding current-input-port (open-input-string string) thunk)))
