;; Printing in a dialect's own notation.
(library (schemite internal common notation)
  (export define-notation abbreviation-of print-separated record-items record-writer-of
          set-record-writer! loose-symbol? procedure-name unspecified?)
  (import (rnrs)
          (only (schemite primitives) %cyclic? make-weak-eq-hashtable void)
          (only (schemite internal arguments) define*))

  (define (unspecified? object) (eq? object (void)))

  ;; The name that PROCEDURE is printed with, or #f.
  (define (procedure-name procedure)
    (let ((text (call-with-string-output-port (lambda (port) (write procedure port))))
          (start (string-length "#<procedure ")))
      (and (procedure? procedure)
           (> (string-length text) start)
           (string->symbol (substring text start (- (string-length text) 1))))))

  ;; The procedure that prints the records of each type that has one. It is made on first use.
  (define writers #f)

  (define (set-record-writer! type writer)
    (unless writers (set! writers (make-weak-eq-hashtable)))
    (hashtable-set! writers type writer))

  (define (record-writer-of object)
    (and writers
         (record? object)
         (let search ((type (record-rtd object)))
           (and type (or (hashtable-ref writers type #f) (search (record-type-parent type)))))))

  ;; The name and the value of each field of RECORD, as pairs.
  (define (record-items record)
    (let of-type ((type (record-rtd record)))
      (if type
          (let ((names (record-type-field-names type)))
            (do ((index (- (vector-length names) 1) (- index 1))
                 (items '() (cons (cons (vector-ref names index)
                                        ((record-accessor type index) record))
                                  items)))
                ((negative? index) (append (of-type (record-type-parent type)) items))))
          '())))

  ;; The prefix that a form such as (quote x) is read from, or #f.
  (define (abbreviation-of form)
    (and (pair? form)
         (pair? (cdr form))
         (null? (cddr form))
         (case (car form)
           ((quote) "'")
           ((quasiquote) "`")
           ((unquote) ",")
           ((unquote-splicing) ",@")
           (else #f))))

  ;; Whether a reader that takes any word for a symbol would read this one back.
  (define (loose-symbol? symbol)
    (let ((name (symbol->string symbol)))
      (not (or (member name '("" "."))
               (string->number name)
               (exists (lambda (char)
                         (or (char-whitespace? char) (memv char '(#\( #\) #\[ #\] #\" #\;))))
                       (string->list name))))))

  ;; Prints ITEMS, which may have a dotted tail, between two texts.
  (define (print-separated opening items closing print port)
    (put-string port opening)
    (let loop ((items items) (separator ""))
      (cond ((pair? items)
             (put-string port separator)
             (print (car items))
             (loop (cdr items) " "))
            ((not (null? items))
             (put-string port " . ")
             (print items))))
    (put-string port closing))

  (define (print-with print-special object port quotes?)
    (define (print-plainly object) (if quotes? (write object port) (display object port)))
    (define (print object)
      (cond ((print-special object port quotes? print))
            ((pair? object) (print-separated "(" object ")" print port))
            ((vector? object) (print-separated "#(" (vector->list object) ")" print port))
            (else (print-plainly object))))
    (if (%cyclic? object) (print-plainly object) (print object))
    (void))

  ;; Defines display and write. SPECIAL is given each object, the port, whether it is for write, and
  ;; the procedure that prints a part. It gives #f for what is to be printed as in R6RS.
  (define-syntax define-notation
    (syntax-rules ()
      ((_ display write special)
       (begin
         (define* (display object (port (current-output-port))) (print-with special object port #f))
         (define* (write object (port (current-output-port)))
           (print-with special object port #t)))))))
