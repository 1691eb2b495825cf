;; Regular expressions written as S-expressions.
(library (srfi 115)
  (export regexp rx regexp? valid-sre? regexp->sre char-set->sre
          regexp-matches regexp-matches? regexp-search regexp-fold regexp-extract regexp-split
          regexp-partition regexp-replace regexp-replace-all
          regexp-match? regexp-match-count regexp-match-submatch regexp-match-submatch-start
          regexp-match-submatch-end regexp-match->list)
  (import (rnrs)
          (schemite internal arguments)
          (only (schemite internal char-sets) codes-of)
          (only (schemite internal code-points) fold-runs)
          (schemite internal regexp matcher)
          (schemite internal regexp syntax))

  (define-record-type (compiled make-compiled regexp?)
    (nongenerative schemite-regexp)
    (opaque #t)
    (fields sre names matcher))

  (define-record-type (match make-match regexp-match?)
    (nongenerative schemite-regexp-match)
    (opaque #t)
    (fields string names marks))

  (define (regexp pattern . flags)
    (if (regexp? pattern)
        pattern
        (let-values (((node names) (parse-sre pattern)))
          (make-compiled pattern names (compile-matcher node names)))))

  (define-syntax rx
    (syntax-rules ()
      ((_ sre ...) (regexp `(: sre ...)))))

  (define (valid-sre? object)
    (guard (problem ((assertion-violation? problem) #f))
      (regexp? (regexp object))))

  (define (regexp->sre pattern) (compiled-sre (regexp pattern)))

  (define (char-set->sre set)
    (define (add-range start end ends) (cons* (integer->char (- end 1)) (integer->char start) ends))
    `(/ ,(list->string (reverse (fold-runs add-range '() (codes-of 'char-set->sre set))))))

  (define (run compiled string start end from whole?)
    (let ((marks ((compiled-matcher compiled) string start end from whole?)))
      (and marks (make-match string (compiled-names compiled) marks))))

  (define* (regexp-matches pattern string (string-range string start end))
    (run (regexp pattern) string start end start #t))

  (define* (regexp-matches? pattern string (string-range string start end))
    (and (regexp-matches pattern string start end) #t))

  (define* (regexp-search pattern string (string-range string start end))
    (run (regexp pattern) string start end start #f))

  (define (mark who match key side)
    (check-that who regexp-match? "a match" match)
    (let ((number (or (submatch-number key (match-names match) (match-marks match))
                      (assertion-violation who "there is no such submatch" key))))
      (vector-ref (match-marks match) (+ (* 2 number) side))))

  (define (regexp-match-submatch-start match key) (mark 'regexp-match-submatch-start match key 0))
  (define (regexp-match-submatch-end match key) (mark 'regexp-match-submatch-end match key 1))
  (define (regexp-match-count match) (length (match-names match)))

  (define (regexp-match-submatch match key)
    (let ((start (mark 'regexp-match-submatch match key 0)))
      (and start (substring (match-string match) start (regexp-match-submatch-end match key)))))

  (define (regexp-match->list match)
    (do ((number (regexp-match-count match) (- number 1))
         (texts '() (cons (regexp-match-submatch match number) texts)))
        ((< number 0) texts)))

  (define (start-of match) (regexp-match-submatch-start match 0))
  (define (end-of match) (regexp-match-submatch-end match 0))

  (define* (regexp-fold pattern combine seed string
                        (finish (lambda (index match string result) result))
                        (string-range string start end))
    (let ((compiled (regexp pattern)))
      ;; After an empty match the search goes on from the next character.
      (let loop ((index start) (from start) (result seed))
        (let ((match (and (< from end) (run compiled string start end from #f))))
          (if match
              (loop (end-of match)
                    (max (end-of match) (+ (start-of match) 1))
                    (combine index match string result))
              (finish index #f string result))))))

  ;; The text between the non-empty matches, with what (KEEP match) lists in place of each.
  (define (pieces pattern string start end keep)
    (let recur ((index start)
                (matches (filter (lambda (match) (< (start-of match) (end-of match)))
                                 (all-matches pattern string start end))))
      (if (null? matches)
          (list (substring string index end))
          (let ((match (car matches)))
            (cons (substring string index (start-of match))
                  (append (keep match) (recur (end-of match) (cdr matches))))))))

  (define (all-matches pattern string start end)
    (regexp-fold pattern (lambda (index match string matches) (cons match matches)) '() string
                 (lambda (index match string matches) (reverse matches))
                 start end))

  (define (text-of match) (regexp-match-submatch match 0))

  (define* (regexp-extract pattern string (string-range string start end))
    (remove "" (map text-of (all-matches pattern string start end))))

  (define* (regexp-split pattern string (string-range string start end))
    (pieces pattern string start end (lambda (match) '())))

  (define* (regexp-partition pattern string (string-range string start end))
    (let ((backward (reverse (pieces pattern string start end (lambda (m) (list (text-of m)))))))
      (reverse (if (and (equal? (car backward) "") (pair? (cdr backward)))
                   (cdr backward)
                   backward))))

  (define (substitute template match start end)
    (cond ((string? template) template)
          ((procedure? template) (template match))
          ((list? template)
           (apply string-append (map (lambda (part) (substitute part match start end)) template)))
          ((eq? template 'pre) (substring (match-string match) start (start-of match)))
          ((eq? template 'post) (substring (match-string match) (end-of match) end))
          (else (or (regexp-match-submatch match template) ""))))

  (define (replace string template start end matches)
    (apply string-append
           (let recur ((index start) (matches matches))
             (if (null? matches)
                 (list (substring string index end))
                 (let ((match (car matches)))
                   (cons* (substring string index (start-of match))
                          (substitute template match start end)
                          (recur (end-of match) (cdr matches))))))))

  (define* (regexp-replace pattern string template (start 0) (end #f) (count 0))
    (check-string 'regexp-replace string)
    (check-count 'regexp-replace count)
    (let* ((end (or end (string-length string)))
           (match (if (zero? count)
                      (regexp-search pattern string start end)
                      (let ((matches (all-matches pattern string start end)))
                        (and (< count (length matches)) (list-ref matches count))))))
      (replace string template start end (if match (list match) '()))))

  (define* (regexp-replace-all pattern string template (start 0) (end #f))
    (check-string 'regexp-replace-all string)
    (let ((end (or end (string-length string))))
      (replace string template start end (all-matches pattern string start end)))))
