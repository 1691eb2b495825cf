;; Reads a grammar in the usual notation of parsing expressions.
(library (schemite internal peg notation)
  (export read-grammar)
  (import (rnrs))

  ;; A list of a name, what it captures and a pattern, for each rule.
  (define (read-grammar text)
    (define chars (string->list text))

    (define (fail) (syntax-violation #f "malformed grammar" (list->string chars)))
    (define (next? . wanted) (and (pair? chars) (memv (car chars) wanted)))
    (define (take! char) (and (next? char) (next!)))

    (define (next!)
      (when (null? chars) (fail))
      (let ((char (car chars)))
        (set! chars (cdr chars))
        char))

    (define (run! fits?)
      (do ((run '() (cons (next!) run)))
          ((not (and (pair? chars) (fits? (car chars)))) (list->string (reverse run)))))

    (define (spaced value) (run! char-whitespace?) value)
    (define (in-name? char) (or (char-alphabetic? char) (char-numeric? char) (memv char '(#\- #\_))))
    (define (name!) (spaced (string->symbol (run! in-name?))))

    (define (at-rule?)
      (let* ((start chars) (has-arrow (begin (name!) (next? #\<))))
        (set! chars start)
        has-arrow))

    (define (alternatives!)
      (do ((items '() (cons (prefixed!) items)))
          ((or (null? chars) (next? #\/ #\)) (at-rule?))
           (let ((first (cons 'and (reverse items))))
             (if (spaced (take! #\/)) (list 'or first (alternatives!)) first)))))

    (define (prefixed!)
      (cond ((spaced (take! #\!)) (list 'not-followed-by (prefixed!)))
            ((spaced (take! #\&)) (list 'followed-by (prefixed!)))
            (else (let ((item (spaced (primary!))))
                    (if (next? #\* #\+ #\?)
                        (spaced (list (string->symbol (string (next!))) item))
                        item)))))

    (define (primary!)
      (cond ((take! #\.) 'peg-any)
            ((spaced (take! #\()) (let ((inner (alternatives!))) (if (take! #\)) inner (fail))))
            ((take! #\') (let ((word (run! (lambda (char) (not (char=? char #\'))))))
                           (next!)
                           word))
            ((take! #\[) (do ((members '() (cons (member!) members)))
                             ((take! #\]) (cons 'or members))))
            ((and (pair? chars) (in-name? (car chars))) (name!))
            (else (fail))))

    (define (member!)
      (let* ((low (next!))
             (is-range (and (next? #\-) (pair? (cdr chars)) (not (char=? (cadr chars) #\])))))
        (list 'range low (if is-range (begin (next!) (next!)) low))))

    (define (rule!)
      (let* ((name (name!))
             (arrow (if (take! #\<) (spaced (run! (lambda (char) (char=? char #\-)))) (fail))))
        (list name (case (string-length arrow) ((0) 'none) ((1) 'body) (else 'all)) (alternatives!))))

    (do ((rules (spaced '()) (cons (rule!) rules))) ((null? chars) (reverse rules)))))
