;; SCM's reader, which is in Scheme because it calls the program's own procedures.
(define-library (schemite internal scm reader)
  (export read read-with read:sharp char:sharp
          integer->line-number line-number->integer line-number?)
  (import (except (rnrs) read)
          (only (schemite primitives) %parse-old-number %read-dialect)
          (schemite internal arguments)
          (schemite internal classic settings)
          (only (schemite internal scm features) provided?))
  (begin
    (define-record-type (line-number make-line-number line-number?)
      (nongenerative schemite-scm-line-number)
      (fields (immutable value line-number->integer)))

    (define (integer->line-number value)
      (check-count 'integer->line-number value)
      (make-line-number value))

    (define (complain message . irritants)
      (raise (condition (make-lexical-violation)
                        (make-i/o-read-error)
                        (make-who-condition 'read)
                        (make-message-condition message)
                        (make-irritants-condition irritants))))

    (define (next-char port)
      (let ((char (get-char port)))
        (if (eof-object? char) (complain "the input ends inside a datum" port) char)))

    (define (delimiter? char)
      (or (eof-object? char) (char-whitespace? char) (memv char '(#\( #\) #\[ #\] #\" #\;))))

    ;; The characters of the word that goes on from the reversed CHARS.
    (define (read-word port chars)
      (if (delimiter? (lookahead-char port))
          (list->string (reverse chars))
          (read-word port (cons (get-char port) chars))))

    ;; The text up to CLOSER and with it, after the reversed CHARS.
    (define (read-quoted port closer chars)
      (let ((char (next-char port)))
        (cond ((char=? char closer) (list->string (reverse (cons char chars))))
              ((char=? char #\\) (read-quoted port closer (cons* (next-char port) char chars)))
              (else (read-quoted port closer (cons char chars))))))

    (define (parse text)
      (%read-dialect (open-string-input-port text) 'scm))

    (define (read-character port)
      (let* ((first (next-char port))
             (token (if (delimiter? first) (string first) (read-word port (list first))))
             (char (if (= (string-length token) 1) first (char:sharp token))))
        (if (char? char) char (complain "this is not the name of a character" token))))

    (define-setting char:sharp
      (lambda (token)
        (guard (condition ((lexical-violation? condition) #f))
          (parse (string-append "#\\" token)))))

    (define (skip-block-comment port)
      (let loop ((depth 1) (previous #f))
        (unless (zero? depth)
          (let ((char (next-char port)))
            (cond ((and (eqv? previous #\|) (char=? char #\#)) (loop (- depth 1) #f))
                  ((and (eqv? previous #\#) (char=? char #\|)) (loop (+ depth 1) #f))
                  (else (loop depth char)))))))

    ;; Passes over a datum without acting on the forms in it.
    (define (skip-datum port)
      (read-with port
                 (lambda (char port)
                   (case char
                     ((#\| #\+ #\-) (read:sharp char port))
                     ((#\;) (get-line port) (if #f #f))
                     (else (skip-datum port) #f)))
                 #f))

    (define-setting read:sharp
      (lambda (char port . others)
        (case char
          ((#\|) (skip-block-comment port))
          ((#\+ #\-) (unless (eq? (provided? (read port)) (char=? char #\+)) (skip-datum port)))
          (else (complain "unknown syntax" (string #\# char))))
        (if #f #f)))

    (define closing (list 'closing))
    (define dot (list 'dot))

    ;; SHARP takes each # form that is not standard. LINE is #f, or gives the line to start each
    ;; list with.
    (define (read-with port sharp line)
      (define (token)
        (let ((char (get-char port)))
          (case char
            ((#\( #\[) (let ((number (and line (line port))))
                         (if number (cons (make-line-number number) (items)) (items))))
            ((#\) #\]) closing)
            ((#\') (list 'quote (datum)))
            ((#\`) (list 'quasiquote (datum)))
            ((#\,) (cond ((eqv? (lookahead-char port) #\@)
                          (get-char port)
                          (list 'unquote-splicing (datum)))
                         (else (list 'unquote (datum)))))
            ((#\") (parse (read-quoted port char (list char))))
            ((#\|) (parse (read-quoted port char (list char))))
            ((#\;) (get-line port) (token))
            ((#\xFEFF) (token))
            ((#\#) (after-sharp (next-char port)))
            (else (cond ((eof-object? char) char)
                        ((char-whitespace? char) (token))
                        (else (atom (read-word port (list char)))))))))

      (define (atom word)
        (cond ((string=? word ".") dot)
              ((%parse-old-number word 10))
              (else (string->symbol (string-downcase word)))))

      (define (after-sharp char)
        (case (char-downcase char)
          ((#\() (list->vector (items)))
          ((#\\) (read-character port))
          ((#\t #\f #\b #\o #\d #\x #\e #\i) (parse (read-word port (list char #\#))))
          (else (let ((result (sharp char port)))
                  (if (eq? result (if #f #f)) (token) result)))))

      (define (checked object)
        (cond ((eq? object closing) (complain "a closing parenthesis has nothing to close" port))
              ((eq? object dot) (complain "a dot belongs only before the tail of a list" port))
              (else object)))

      (define (inner-token)
        (let ((object (token)))
          (if (eof-object? object) (complain "the input ends inside a datum" port) object)))

      (define (datum)
        (checked (inner-token)))

      (define (items)
        (let loop ((item (inner-token)) (is-first #t))
          (cond ((eq? item closing) '())
                ((and (eq? item dot) (not is-first))
                 (let ((tail (datum)))
                   (unless (eq? (inner-token) closing)
                     (complain "only one datum may follow a dot" port))
                   tail))
                (else (let ((item (checked item))) (cons item (loop (inner-token) #f)))))))

      (checked (token)))

    (define* (read (port (current-input-port)))
      (read-with port (lambda (char port) (read:sharp char port)) #f))))
