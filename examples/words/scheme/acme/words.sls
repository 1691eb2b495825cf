#!r6rs
;; Counts the words in text.
(library (acme words)
  (export string->words word-count frequencies)
  (import (rnrs))

  ;; The runs of letters in `text`, in lower case.
  (define (string->words text)
    (define (add word words)
      (if (null? word) words (cons (list->string word) words)))
    (let next ((rest (reverse (string->list (string-downcase text)))) (word '()) (words '()))
      (cond ((null? rest) (add word words))
            ((char-alphabetic? (car rest)) (next (cdr rest) (cons (car rest) word) words))
            (else (next (cdr rest) '() (add word words))))))

  (define (word-count text)
    (length (string->words text)))

  ;; How often each word occurs.
  ;; rust: fn frequencies(text: &str) -> std::collections::BTreeMap<String, usize>
  (define (frequencies text)
    (let ((counts (make-hashtable string-hash string=?)))
      (for-each (lambda (word) (hashtable-update! counts word (lambda (n) (+ n 1)) 0))
                (string->words text))
      counts)))
