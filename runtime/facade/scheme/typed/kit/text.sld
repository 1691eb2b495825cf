(define-library (kit text)
  (export words index-of pad shout! zero! for-each-word count-if on-event! fire size kind parse
          first-negative try-length legacy make-tag tag? tag-name rename-tag! checksum)
  (import (scheme base) (scheme char))
  (begin
    (define-record-type <tag> (make-tag name) tag? (name tag-name rename-tag!) (marks tag-marks))

    (define (words text)
      (let loop ((i 0) (start 0) (found '()))
        (cond ((= i (string-length text)) (reverse (cons (substring text start i) found)))
              ((char=? (string-ref text i) #\space)
               (loop (+ i 1) (+ i 1) (cons (substring text start i) found)))
              (else (loop (+ i 1) start found)))))

    (define (index-of char text)
      (let loop ((i 0))
        (and (< i (string-length text))
             (if (char=? char (string-ref text i)) i (loop (+ i 1))))))

    (define (pad text filler . options)
      (string-append text (if (pair? options) (car options) "") (or filler "!")))

    (define (shout! text) (string-set! text 0 (char-upcase (string-ref text 0))))
    (define (zero! bytes index) (bytevector-u8-set! bytes index 0))
    (define (for-each-word visit text) (for-each visit (words text)))

    (define (count-if keep? text)
      (let ((count 0))
        (string-for-each (lambda (char) (when (keep? char) (set! count (+ count 1)))) text)
        count))

    (define listener #f)
    (define (on-event! name handler) (set! listener (cons name (lambda (x) (handler x)))))
    (define (fire event) ((cdr listener) event))

    (define (size object)
      (cond ((string? object) (string-length object))
            ((vector? object) (vector-length object))
            (else 0)))

    (define (kind name) (case name ((dog cat) "animal") ((oak) "plant") (else (error "unknown" name))))
    (define (parse text) (string->number text))

    (define (first-negative numbers)
      (call/cc (lambda (return)
                 (for-each (lambda (n) (when (and (even? n) (< n 0)) (return n))) numbers)
                 #f)))

    (define (try-length object) (guard (_ (#t #f)) (string-length object)))

    (define (checksum . chunks)
      (let ((sum 0))
        (for-each (lambda (bytes) (set! sum (+ sum (bytevector-length bytes)))) chunks)
        sum))

    ;; rust: fn twice(n: u8) -> u16
    (define (legacy n) (* 2 n))))
