;; Records as text: #[#{name unique-name} field ...]. One can be read if its type has been written.
(library (schemite internal chez records)
  (export written-name with-records record-constructor)
  (import (except (rnrs) record-constructor)
          (prefix (only (rnrs) record-constructor) r6rs:)
          (only (schemite) gensym)
          (only (schemite internal common data) untagged))

  ;; It takes a type too.
  (define (record-constructor descriptor)
    (r6rs:record-constructor (if (record-type-descriptor? descriptor)
                                 (plain-descriptor descriptor)
                                 descriptor)))

  (define (plain-descriptor type) (make-record-constructor-descriptor type #f #f))

  ;; The types that have been written, each with the symbol that its name is read as.
  (define names '())

  (define (written-name type)
    (unless (assq type names)
      (let ((words (list (record-type-name type) (or (record-type-uid type) (gensym "type-")))))
        (set! names (cons (cons type (string->symbol (string-append (symbol->string (car words)) " "
                                                                    (symbol->string (cadr words)))))
                          names))))
    (string-append "#{" (symbol->string (cdr (assq type names))) "}"))

  (define (record-of items)
    (let ((entry (and (pair? items) (find (lambda (it) (eq? (cdr it) (car items))) names))))
      (unless entry
        (raise (condition (make-lexical-violation)
                          (make-who-condition 'read)
                          (make-message-condition "this record is of no type that has been written")
                          (make-irritants-condition (list items)))))
      (apply (record-constructor (car entry)) (cdr items))))

  ;; DATUM, in which the reader has left #[...] and #&x as vectors of a tag and a datum.
  (define (with-records datum)
    (cond ((pair? datum) (cons (with-records (car datum)) (with-records (cdr datum))))
          ((not (vector? datum)) datum)
          ((and (= (vector-length datum) 2) (eq? (vector-ref datum 0) '|#[|))
           (record-of (with-records (vector-ref datum 1))))
          (else (untagged (vector-map with-records datum))))))
