;; Guile's keywords, which are the symbols that start with #:, and its printer.
(library (schemite internal guile printing)
  (export keyword? symbol? symbol->keyword keyword->symbol display write format simple-format
          object->string pk warn write-line)
  (import (rename (except (rnrs) display write) (symbol? any-symbol?))
          (schemite internal arguments)
          (schemite internal common format)
          (schemite internal common notation)
          (only (schemite internal guile arrays) array->list array-rank grid?)
          (only (schemite internal numeric-vectors storage) items->list kind-of typed?))

  (define (keyword? object)
    (and (any-symbol? object)
         (let ((name (symbol->string object)))
           (and (> (string-length name) 1)
                (char=? (string-ref name 0) #\#)
                (char=? (string-ref name 1) #\:)))))

  (define (symbol? object) (and (any-symbol? object) (not (keyword? object))))

  (define (symbol->keyword symbol) (string->symbol (string-append "#:" (symbol->string symbol))))

  (define (keyword->symbol keyword)
    (check-that 'keyword->symbol keyword? "a keyword" keyword)
    (let ((name (symbol->string keyword)))
      (string->symbol (substring name 2 (string-length name)))))

  ;; An exponent always has a point before it.
  (define (flonum-text number)
    (let* ((text (number->string number)) (chars (string->list text)) (exponent (memv #\e chars)))
      (if (and exponent (not (memv #\. chars)))
          (string-append (substring text 0 (- (length chars) (length exponent)))
                         ".0"
                         (list->string exponent))
          text)))

  (define (print-special object port quotes? print)
    (define (put . texts) (for-each (lambda (text) (put-string port text)) texts) #t)
    (cond ((any-symbol? object)
           (if (or (not quotes?) (loose-symbol? object))
               (put (symbol->string object))
               (put "#{" (symbol->string object) "}#")))
          ((flonum? object) (put (flonum-text object)))
          ((unspecified? object) (put "#<unspecified>"))
          ((grid? object)
           (put "#" (number->string (array-rank object)))
           (print (array->list object))
           #t)
          ((typed? object) (put "#" (symbol->string (kind-of object))) (print (items->list object)) #t)
          ((or (not (record? object)) (condition? object)) #f)
          ((record-writer-of object) => (lambda (writer) (writer object port) #t))
          (else (put "#<" (symbol->string (record-type-name (record-rtd object))))
                (for-each (lambda (item)
                            (put " " (symbol->string (car item)) ": ")
                            (write (cdr item) port))
                          (record-items object))
                (put ">"))))

  (define-notation display write print-special)

  (define (format . arguments) (apply (make-format display write) arguments))
  (define (simple-format . arguments) (apply format arguments))

  (define* (object->string object (print write))
    (call-with-string-output-port (lambda (port) (print object port))))

  (define* (write-line object (port (current-output-port)))
    (display object port)
    (newline port))

  (define (warn . objects)
    (format (current-error-port) ";;; WARNING ~a~%" objects)
    (car (reverse objects)))

  (define (pk . objects)
    (format #t "~%;;; ~s~%" objects)
    (car (reverse objects))))
