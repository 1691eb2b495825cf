;; The cursor-based string library. A cursor is an index.
(library (srfi 130)
  (export string-cursor? string-cursor-start string-cursor-next string-cursor-prev
          string-cursor-forward string-cursor-back string-cursor-diff string-cursor->index
          string-index string-index-right string-skip string-skip-right string-contains-right
          string-for-each-cursor string-split
          (rename (string-length string-cursor-end) (string-cursor->index string-index->cursor)
                  (= string-cursor=?) (< string-cursor<?) (> string-cursor>?)
                  (<= string-cursor<=?) (>= string-cursor>=?) (string-ref string-ref/cursor)
                  (substring substring/cursors) (string-copy string-copy/cursors)
                  (string->list string->list/cursors) (string->vector string->vector/cursors)
                  (xsubstring string-replicate))
          (import (only (srfi 13)
                        reverse-list->string string-any string-concatenate
                        string-concatenate-reverse string-contains string-count string-drop
                        string-drop-right string-every string-filter string-fold string-fold-right
                        string-join string-null? string-pad string-pad-right string-prefix-length
                        string-prefix? string-replace string-reverse string-suffix-length
                        string-suffix? string-tabulate string-take string-take-right string-trim
                        string-trim-both string-trim-right string-unfold string-unfold-right)
                  (rename (only (srfi 13) string-delete) (string-delete string-remove))))
  (import (rnrs)
          (only (scheme base) string->vector)
          (only (srfi 13) string-contains string-prefix? xsubstring)
          (prefix (only (srfi 13) string-index string-index-right string-skip string-skip-right)
                  or-false:)
          (schemite internal arguments))

  (define (string-cursor? object) (and (fixnum? object) (>= object 0)))
  (define (string-cursor-start text) 0)

  (define (string-cursor->index text cursor)
    (check-range 'string-cursor cursor cursor (string-length text))
    cursor)

  (define (string-cursor-forward text cursor count) (string-cursor->index text (+ cursor count)))
  (define (string-cursor-back text cursor count) (string-cursor->index text (- cursor count)))
  (define (string-cursor-next text cursor) (string-cursor-forward text cursor 1))
  (define (string-cursor-prev text cursor) (string-cursor-back text cursor 1))
  (define (string-cursor-diff text start end) (- end start))

  (define-syntax define-searches
    (syntax-rules ()
      ((_ forward search-forward backward search-backward)
       (begin
         (define* (forward text fits? (string-range text start end))
           (or (search-forward text fits? start end) end))
         (define* (backward text fits? (string-range text start end))
           (+ (or (search-backward text fits? start end) (- start 1)) 1))))))

  (define-searches string-index or-false:string-index string-index-right
                   or-false:string-index-right)
  (define-searches string-skip or-false:string-skip string-skip-right or-false:string-skip-right)

  (define* (string-contains-right text part (string-range text start end)
                                  (string-range part from to))
    (let search ((index (- end (- to from))))
      (cond ((< index start) #f)
            ((string-prefix? part text from to index end) index)
            (else (search (- index 1))))))

  (define* (string-for-each-cursor f text (string-range text start end))
    (do ((cursor start (+ cursor 1))) ((= cursor end))
      (f cursor)))

  (define* (string-split text delimiter (grammar 'infix) (limit #f) (string-range text start end))
    (define width (string-length delimiter))
    (define (split start count)
      (let ((cut (and (not (eqv? count limit))
                      (if (zero? width)
                          (and (< (+ start 1) end) (+ start 1))
                          (string-contains text delimiter start end)))))
        (cond (cut (cons (substring text start cut) (split (+ cut width) (+ count 1))))
              ((and (= start end) (eq? grammar 'suffix)) '())
              (else (list (substring text start end))))))
    (cond ((< start end)
           (let ((fields (split start 0)))
             (if (and (eq? grammar 'prefix) (string=? (car fields) "")) (cdr fields) fields)))
          ((eq? grammar 'strict-infix) (assertion-violation 'string-split "the text is empty"))
          (else '()))))
