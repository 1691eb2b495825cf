;; Parsing expression grammars.
(library (ice-9 peg)
  (export define-peg-pattern define-peg-string-patterns match-pattern search-for-pattern
          peg-record? peg:string peg:start peg:end peg:tree peg:substring keyword-flatten
          context-flatten)
  (import (rnrs)
          (only (schemite internal common match compiler) word?)
          (schemite internal peg notation)
          (schemite internal peg parsers))

  ;; KEEPS is #f where the text is not wanted.
  (define-syntax parser
    (lambda (form)
      (syntax-case form ()
        ((_ keeps pattern)
         (let ((kept (lambda (code) (if (syntax->datum #'keeps) code #`(discarding #,code)))))
           (syntax-case #'pattern ()
             (word (string? (syntax->datum #'word)) (kept #'(literal word)))
             (name (word? #'name 'peg-any) (kept #'(char-range #\x0 #\x10FFFF)))
             (name (identifier? #'name) #'(lambda (text at) (name text at)))
             ((head low high) (word? #'head 'range) (kept #'(char-range low high)))
             ((head item ...) (word? #'head 'and) (kept #'(sequence (parser keeps item) ...)))
             ((head item ...) (word? #'head 'or) #'(choice (parser keeps item) ...))
             ((head item)
              (case (syntax->datum #'head)
                ((*) (kept #'(repetition 0 +inf.0 (parser keeps item))))
                ((+) (kept #'(repetition 1 +inf.0 (parser keeps item))))
                ((?) (kept #'(repetition 0 1 (parser keeps item))))
                ((followed-by) #'(look-ahead #t (parser keeps item)))
                ((not-followed-by) #'(look-ahead #f (parser keeps item)))
                ((ignore) #'(parser #f item))
                ((capture) #'(parser #t item))
                (else (syntax-violation #f "this is not a parsing expression" #'pattern))))))))))

  ;; A rule remembers its results for the latest text, so that backtracking is cheap.
  (define (remembering parse)
    (let ((latest #f) (results (make-eqv-hashtable)))
      (lambda (text at)
        (unless (eq? text latest)
          (set! latest text)
          (hashtable-clear! results))
        (unless (hashtable-contains? results at) (hashtable-set! results at (parse text at)))
        (hashtable-ref results at #f))))

  (define-syntax define-peg-pattern
    (lambda (form)
      (syntax-case form ()
        ((_ name capture pattern)
         #`(define name
             (remembering #,(case (syntax->datum #'capture)
                              ((all) #'(tagged 'name (parser #t pattern)))
                              ((none) #'(discarding (parser #f pattern)))
                              (else #'(parser #t pattern)))))))))

  (define-syntax define-peg-string-patterns
    (lambda (form)
      (syntax-case form ()
        ((keyword text)
         (with-syntax (((rule ...) (datum->syntax #'keyword (read-grammar (syntax->datum #'text)))))
           #'(begin (define-peg-pattern . rule) ...))))))

  (define-record-type (found make-found peg-record?)
    (nongenerative schemite-guile-peg-match)
    (sealed #t)
    (fields (immutable start peg:start) (immutable end peg:end) (immutable string peg:string)
            (immutable tree found-tree)))

  (define (peg:tree found) (and found (found-tree found)))
  (define (peg:substring found) (substring (peg:string found) (peg:start found) (peg:end found)))

  ;; The text is copied, since a rule knows it by its identity.
  (define (search parse text last)
    (let ((copy (string-copy text)))
      (let try ((start 0))
        (let ((result (parse copy start)))
          (cond (result (make-found start (car result) text (joined (cdr result))))
                (else (and (< start last) (try (+ start 1)))))))))

  (define-syntax match-pattern
    (syntax-rules ()
      ((_ pattern text) (search (parser #t pattern) text 0))))

  (define-syntax search-for-pattern
    (syntax-rules ()
      ((_ pattern text) (let ((all text)) (search (parser #t pattern) all (string-length all))))))

  (define (context-flatten is-whole? tree)
    (define (parts tree)
      (if (and (pair? tree) (not (is-whole? tree))) (apply append (map parts tree)) (list tree)))
    (cond ((not (pair? tree)) tree)
          ((null? (cdr tree))
           (if (or (is-whole? tree) (not (pair? (car tree))))
               tree
               (context-flatten is-whole? (car tree))))
          ((is-whole? tree) (list tree))
          (else (parts tree))))

  (define (keyword-flatten keywords tree)
    (context-flatten (lambda (part) (memq (car part) keywords)) tree)))
