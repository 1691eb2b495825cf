;; Takes a format string apart, into a list of texts and directives.
(library (schemite internal common format parser)
  (export parse-template directive-letter directive-parameters directive-colon? directive-at?
          directive-clauses directive-has-default?)
  (import (rnrs))

  ;; A parameter is a number, a character, #f, or one of the symbols next and remaining. CLAUSES are
  ;; the parts that a directive such as ~[ encloses, and the last may be the default.
  (define-record-type directive
    (nongenerative schemite-format-directive)
    (sealed #t)
    (fields letter parameters colon? at? (mutable clauses) (mutable has-default?)))

  (define closers '((#\( . #\)) (#\[ . #\]) (#\{ . #\})))

  (define (parse-template template)
    (define end (string-length template))
    (define index 0)

    (define (fail message) (assertion-violation 'format message template))

    (define (peek)
      (if (< index end) (string-ref template index) (fail "the format string ends too soon")))

    (define (next!)
      (let ((char (peek)))
        (set! index (+ index 1))
        char))

    (define (take! char) (and (char-ci=? (peek) char) (next!) #t))

    (define (take-while! wanted?)
      (let ((start index))
        (do () ((not (and (< index end) (wanted? (peek)))) (substring template start index))
          (next!))))

    (define (parameter!)
      (cond ((take! #\') (next!))
            ((take! #\v) 'next)
            ((take! #\#) 'remaining)
            (else (string->number
                   (take-while! (lambda (char)
                                  (or (char-numeric? char) (memv char '(#\+ #\-)))))))))

    (define (parameters!)
      (let ((first (parameter!)))
        (cons first (if (take! #\,) (parameters!) '()))))

    (define (directive!)
      (let* ((parameters (parameters!))
             (flags (string->list (take-while! (lambda (char) (memv char '(#\: #\@))))))
             (letter (char-downcase (next!)))
             (directive (make-directive letter parameters (memv #\: flags) (memv #\@ flags) '()
                                        #f)))
        (cond ((assv letter closers) => (lambda (pair) (clauses! directive (cdr pair))))
              ((and (char=? letter #\newline) (not (memv #\: flags)))
               (take-while! (lambda (char) (memv char '(#\space #\tab))))))
        directive))

    ;; Gives the parts up to a directive that ends a clause, and that directive or #f.
    (define (parts!)
      (let loop ((parts '()))
        (cond ((= index end) (values (reverse parts) #f))
              ((take! #\~)
               (let ((directive (directive!)))
                 (if (memv (directive-letter directive) '(#\; #\) #\] #\}))
                     (values (reverse parts) directive)
                     (loop (cons directive parts)))))
              (else (loop (cons (take-while! (lambda (char) (not (char=? char #\~)))) parts))))))

    (define (clauses! owner closer)
      (let-values (((parts ending) (parts!)))
        (directive-clauses-set! owner (append (directive-clauses owner) (list parts)))
        (cond ((and ending (char=? (directive-letter ending) #\;))
               (directive-has-default?-set! owner (directive-colon? ending))
               (clauses! owner closer))
              ((not (and ending (char=? (directive-letter ending) closer)))
               (fail (string-append "the format string lacks a ~" (string closer)))))))

    (unless (string? template) (fail "expected a format string"))
    (let-values (((parts ending) (parts!)))
      (when ending (fail "a directive in the format string has nothing to close"))
      parts)))
