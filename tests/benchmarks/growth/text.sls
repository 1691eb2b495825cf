;; Strings, character sets, regular expressions, ports, reading and printing.
(library (text)
  (export text-jobs)
  (import (rnrs)
          (only (scheme base) get-output-string open-input-string open-output-string read-line)
          (only (srfi 1) fold iota)
          (srfi 13)
          (srfi 14)
          (srfi 19)
          (srfi 38)
          (srfi 48)
          (srfi 64)
          (srfi 115)
          (only (schemite) pretty-print)
          (prefix (only (mzscheme) read write) mz:)
          (prefix (only (scm) read) scm:)
          (jobs))

  (define (words size) (map (lambda (i) (format "key~a" i)) (iota size)))

  ;; No two are neighbours.
  (define (scattered-chars size)
    (map (lambda (i) (integer->char (+ #xE000 (* 2 i)))) (iota size)))

  (define (printed print object)
    (let ((port (open-output-string)))
      (print object port)
      (get-output-string port)))

  (define word-jobs
    (jobs (words words)
      ("6 string ports"
       (let ((port (open-input-string (string-join words "\n"))))
         (for-each (lambda (word) (read-line port)) words)))
      ("6 a port for each part"
       (let ((text (string-join words)))
         (for-each (lambda (word) (read-char (open-input-string text))) words)))
      ("13 strings" (string-concatenate (string-tokenize (string-titlecase (string-join words)))))
      ("19 dates"
       (for-each (lambda (word) (date->string (string->date "2001-02-03" "~Y-~m-~d"))) words))
      ("38 shared structure"
       (read/ss (open-input-string (printed write/ss (map cons words words)))))
      ("48 format" (apply format (string-concatenate (map (lambda (word) "~a") words)) words))
      ("64 tests"
       (test-with-runner (test-runner-null)
         (test-group "all" (for-each (lambda (word) (test-group word (test-assert word))) words))))
      ("115 many words in as much text"
       (regexp-search `(: (or . ,words) "!") (string-join words)))
      ("115 every match" (regexp-replace-all '($ (+ num)) (string-join words) 1)
                         (regexp-split 'space (string-join words)))
      ("pretty-print" (printed pretty-print (map list words)))
      ("mzscheme write and read" (mz:read (open-input-string (printed mz:write words))))
      ("scm read" (scm:read (open-input-string (printed write words))))))

  (define run-jobs
    (jobs (run (lambda (size) (make-string size #\a)))
      ("13 string-contains" (string-contains (string-append run run) (string-append run "b")))
      ("115 nested repetition" (regexp-search '(: (* (* (or "a" "aa"))) "b") run))
      ("115 a hundred words" (regexp-search `(or . ,(words 100)) run))
      ("115 graphemes" (regexp-extract 'grapheme run))
      ("115 graphemes without letters"
       (regexp-extract 'grapheme (string-map (lambda (char) #\x1F600) run)))
      ("115 flags" (regexp-extract 'grapheme (string-map (lambda (char) #\x1F1EB) run)))))

  (define char-set-jobs
    (jobs (chars scattered-chars)
      ("14 char-set-adjoin" (fold-left char-set-adjoin char-set:empty chars))
      ("14 char-set-delete" (fold-left char-set-delete char-set:full chars))
      ("14 char-set-union" (fold char-set-union char-set:empty (map char-set chars)))
      ("14 char-set-xor" (fold char-set-xor char-set:empty (map char-set chars)))
      ("14 queries"
       (let ((all (list->char-set chars)))
         (for-each (lambda (char) (char-set<= (char-set char) all) (char-set-size all)) chars)
         (char-set->list (char-set-complement (char-set-complement all)))))
      ("115 a large set" (regexp-matches `(* (,(list->string chars))) (list->string chars)))
      ("115 many ranges"
       (regexp-matches `(* ,(char-set->sre (list->char-set chars))) (list->string chars)))))

  (define text-jobs (append word-jobs run-jobs char-set-jobs)))
