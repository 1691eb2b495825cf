;; Reads a POSIX extended regular expression, with GNU's escapes, as one of SRFI 115.
(library (schemite internal regexp posix)
  (export posix->sre)
  (import (rnrs))

  (define classes
    '((alpha . alphabetic) (digit . numeric) (alnum . alphanumeric) (upper . upper-case)
      (lower . lower-case) (space . whitespace) (blank . (" \t")) (xdigit . hex-digit)
      (punct . (or punctuation symbol)) (graph . graphic) (print . (or graphic " "))
      (cntrl . control)))

  (define escapes
    '((#\w . (or alphanumeric "_")) (#\W . (~ alphanumeric "_")) (#\s . whitespace)
      (#\S . (~ whitespace)) (#\b . (or bow eow)) (#\< . bow) (#\> . eow)))

  (define perl-escapes
    '((#\d . (/ "09")) (#\D . (~ (/ "09"))) (#\B . nwb)))

  ;; STYLE is posix, lines if a line's ends are anchors, or perl for Racket's additions.
  (define (posix->sre pattern style)
    (define is-perl (eq? style 'perl))
    (define chars (string->list pattern))

    (define (fail) (assertion-violation 'make-regexp "malformed regular expression" pattern))
    (define (next? . wanted) (and (pair? chars) (memv (car chars) wanted)))
    (define (take! char) (and (next? char) (next!)))

    (define (next!)
      (when (null? chars) (fail))
      (let ((char (car chars)))
        (set! chars (cdr chars))
        char))

    (define (text-before! . enders)
      (do ((text '() (cons (next!) text))) ((apply next? enders) (list->string (reverse text)))))

    (define (alternatives!)
      (let ((first (do ((items '() (cons (repeated! (atom!)) items)))
                       ((or (null? chars) (next? #\| #\))) (cons ': (reverse items))))))
        (if (take! #\|) (list 'or first (alternatives!)) first)))

    (define (repeated! item)
      (define (lazy?) (and is-perl (take! #\?)))
      (cond ((take! #\*) (repeated! (list (if (lazy?) '*? '*) item)))
            ((take! #\+) (repeated! (if (lazy?) `(: ,item (*? ,item)) (list '+ item))))
            ((take! #\?) (repeated! (list (if (lazy?) '?? '?) item)))
            ((take! #\{)
             (let* ((least (or (string->number (text-before! #\, #\})) 0))
                    (most (if (take! #\,) (string->number (text-before! #\})) least)))
               (next!)
               (repeated! (if most (list '** least most item) (list '>= least item)))))
            (else item)))

    (define (group-kind!)
      (if (and is-perl (take! #\?))
          (case (next!)
            ((#\:) ':)
            ((#\=) 'look-ahead)
            ((#\!) 'neg-look-ahead)
            ((#\i) (if (take! #\:) 'w/nocase (fail)))
            (else (fail)))
          '$))

    (define (escape!)
      (let ((char (next!)))
        (cond ((or (assv char escapes) (and is-perl (assv char perl-escapes))) => cdr)
              ((char<=? #\1 char #\9) (list 'backref (string->number (string char))))
              (else char))))

    (define (atom!)
      (let ((char (next!)))
        (case char
          ((#\.) (if (eq? style 'lines) 'nonl 'any))
          ((#\^) (if (eq? style 'lines) 'bol 'bos))
          ((#\$) (if (eq? style 'lines) 'eol 'eos))
          ((#\() (let* ((kind (group-kind!)) (inner (alternatives!))) (next!) (list kind inner)))
          ((#\[) (let ((kind (if (take! #\^) '~ 'or)))
                   (do ((members (list (member!)) (cons (member!) members)))
                       ((take! #\]) (cons kind members)))))
          ((#\\) (escape!))
          (else char))))

    (define (member!)
      (let ((char (next!)))
        (cond ((and (char=? char #\[) (take! #\:))
               (let ((class (assq (string->symbol (text-before! #\:)) classes)))
                 (if (and class (take! #\:) (take! #\])) (cdr class) (fail))))
              ((and is-perl (char=? char #\\)) (escape!))
              ((and (next? #\-) (pair? (cdr chars)) (not (char=? (cadr chars) #\])))
               (next!)
               (list '/ char (next!)))
              (else char))))

    (let ((sre (alternatives!)))
      (if (null? chars) sre (fail)))))
