;; Racket's regular expressions on strings, over SRFI 115.
(library (schemite internal racket regexps)
  (export regexp regexp? regexp-match regexp-match? regexp-match* regexp-replace regexp-replace*
          regexp-split (rename (regexp pregexp)))
  (import (rnrs)
          (only (srfi 115) regexp-match->list regexp-match-submatch regexp-search regexp?)
          (prefix (srfi 115) srfi:)
          (schemite internal regexp posix))

  (define (regexp pattern) (srfi:regexp (posix->sre pattern 'perl)))
  (define (compiled pattern) (if (string? pattern) (regexp pattern) pattern))

  (define (regexp-match pattern text)
    (cond ((regexp-search (compiled pattern) text) => regexp-match->list) (else #f)))

  (define (regexp-match? pattern text) (and (regexp-search (compiled pattern) text) #t))
  (define (regexp-match* pattern text) (srfi:regexp-extract (compiled pattern) text))
  (define (regexp-split pattern text) (srfi:regexp-split (compiled pattern) text))

  ;; INSERT is a procedure of the groups, or a text in which \1 is a group and & the whole match.
  (define (substitution insert)
    (lambda (match)
      (define (group number) (string->list (or (regexp-match-submatch match number) "")))
      (define (filled chars)
        (cond ((null? chars) '())
              ((char=? (car chars) #\&) (append (group 0) (filled (cdr chars))))
              ((and (char=? (car chars) #\\) (pair? (cdr chars)))
               (append (cond ((string->number (string (cadr chars))) => group)
                             (else (list (cadr chars))))
                       (filled (cddr chars))))
              (else (cons (car chars) (filled (cdr chars))))))
      (if (procedure? insert)
          (apply insert (regexp-match->list match))
          (list->string (filled (string->list insert))))))

  (define (regexp-replace pattern text insert)
    (srfi:regexp-replace (compiled pattern) text (substitution insert)))

  (define (regexp-replace* pattern text insert)
    (srfi:regexp-replace-all (compiled pattern) text (substitution insert))))
