;; POSIX extended regular expressions, over SRFI 115.
(library (ice-9 regex)
  (export make-regexp regexp? regexp/icase regexp/extended regexp/newline regexp-exec
          regexp-quote string-match
          regexp-match? match:count match:string match:start match:end match:substring match:prefix
          match:suffix fold-matches list-matches regexp-substitute regexp-substitute/global)
  (import (rnrs)
          (only (srfi 115)
                regexp regexp-match-count regexp-match-submatch-end regexp-match-submatch-start
                regexp-search regexp?)
          (schemite internal arguments)
          (schemite internal regexp posix))

  (define regexp/extended 1)
  (define regexp/icase 2)
  (define regexp/newline 4)

  (define (make-regexp pattern . flags)
    (let ((flags (apply bitwise-ior flags)))
      (define (has? flag) (positive? (bitwise-and flags flag)))
      (regexp (list (if (has? regexp/icase) 'w/nocase ':)
                    (posix->sre pattern (if (has? regexp/newline) 'lines 'posix))))))

  (define (compiled pattern) (if (string? pattern) (make-regexp pattern) pattern))

  (define-record-type (match make-match regexp-match?)
    (nongenerative schemite-guile-match)
    (sealed #t)
    (fields (immutable string match:string) groups))

  (define* (regexp-exec pattern text (start 0))
    (let ((groups (regexp-search pattern text start)))
      (and groups (make-match text groups))))

  (define* (string-match pattern text (start 0)) (regexp-exec (compiled pattern) text start))

  (define (regexp-quote text)
    (define (quoted char rest)
      (if (memv char (string->list "[]*.\\^$()+?{}|")) (cons* #\\ char rest) (cons char rest)))
    (list->string (fold-right quoted '() (string->list text))))

  (define (match:count match) (+ (regexp-match-count (match-groups match)) 1))
  (define* (match:start match (group 0)) (regexp-match-submatch-start (match-groups match) group))
  (define* (match:end match (group 0)) (regexp-match-submatch-end (match-groups match) group))

  (define* (match:substring match (group 0))
    (and (match:start match group)
         (substring (match:string match) (match:start match group) (match:end match group))))

  (define (match:prefix match) (substring (match:string match) 0 (match:start match)))
  (define (match:suffix match) (string-copy (match:string match) (match:end match)))

  (define (fold-matches pattern text seed combine)
    (let ((pattern (compiled pattern)))
      (let search ((start 0) (result seed))
        (let ((match (and (<= start (string-length text)) (regexp-exec pattern text start))))
          (if match
              (search (max (match:end match) (+ (match:start match) 1)) (combine match result))
              result)))))

  (define (list-matches pattern text) (reverse (fold-matches pattern text '() cons)))

  ;; The text for ITEMS. The one before MATCH ended at START, and (POST) gives all that follows.
  (define (substitution match items start post)
    (apply string-append
           (map (lambda (item)
                  (cond ((string? item) item)
                        ((integer? item) (or (match:substring match item) ""))
                        ((procedure? item) (item match))
                        ((eq? item 'pre) (substring (match:string match) start (match:start match)))
                        (else (post))))
                items)))

  (define (deliver port text) (if port (put-string port text) text))

  (define (regexp-substitute port match . items)
    (deliver port (substitution match items 0 (lambda () (match:suffix match)))))

  (define (regexp-substitute/global port pattern text . items)
    (deliver port
             (let next ((matches (list-matches pattern text)) (start 0))
               (if (null? matches)
                   (string-copy text start)
                   (substitution (car matches) items start
                                 (lambda () (next (cdr matches) (match:end (car matches))))))))))
