;; The generic procedures of SOS, on the classes of the built-in types.
(library (schemite internal mit-gnu generics)
  (export define-generic define-method <object> <boolean> <char> <symbol> <string> <vector> <list>
          <pair> <null> <procedure> <number> <real> <integer> <exact> <inexact>)
  (import (rnrs) (only (schemite) make-weak-eq-hashtable))

  ;; A class is a pair of its predicate and its depth below <object>.
  (define (subclass parent test)
    (cons (lambda (object) (and ((car parent) object) (test object))) (+ (cdr parent) 1)))

  (define <object> (cons (lambda (object) #t) 0))
  (define <boolean> (subclass <object> boolean?))
  (define <char> (subclass <object> char?))
  (define <symbol> (subclass <object> symbol?))
  (define <string> (subclass <object> string?))
  (define <vector> (subclass <object> vector?))
  (define <procedure> (subclass <object> procedure?))
  (define <list> (subclass <object> (lambda (object) (or (pair? object) (null? object)))))
  (define <pair> (subclass <list> pair?))
  (define <null> (subclass <list> null?))
  (define <number> (subclass <object> number?))
  (define <exact> (subclass <number> exact?))
  (define <inexact> (subclass <number> inexact?))
  (define <real> (subclass <number> real?))
  (define <integer> (subclass <real> integer?))

  ;; The methods of each generic procedure, the latest first. One is a pair of its classes and its
  ;; procedure, which takes the next method and then the arguments.
  (define methods (make-weak-eq-hashtable))

  (define (more-specific? a b)
    (let compare ((a (map cdr (car a))) (b (map cdr (car b))))
      (and (pair? a)
           (pair? b) (if (= (car a) (car b)) (compare (cdr a) (cdr b)) (> (car a) (car b))))))

  (define (accepts? classes arguments)
    (or (null? classes)
        (and (pair? arguments)
             ((caar classes) (car arguments))
             (accepts? (cdr classes) (cdr arguments)))))

  (define (make-generic name)
    (define (generic . arguments)
      (define (call candidates arguments)
        (when (null? candidates) (assertion-violation name "no method applies" arguments))
        (apply (cdar candidates)
               (lambda others (call (cdr candidates) (if (null? others) arguments others)))
               arguments))
      (call (list-sort more-specific?
                       (filter (lambda (method) (accepts? (car method) arguments))
                               (hashtable-ref methods generic '())))
            arguments))
    generic)

  (define (add-method! generic classes procedure)
    (hashtable-update! methods generic (lambda (old) (cons (cons classes procedure) old)) '()))

  (define-syntax define-generic
    (syntax-rules ()
      ((_ name formals) (define name (make-generic 'name)))))

  (define-syntax define-method
    (lambda (form)
      (define (classed formal)
        (if (identifier? formal) #`(#,formal <object>) formal))
      (syntax-case form ()
        ((keyword name (formal ... . rest) body ...)
         (with-syntax ((((parameter class) ...) (map classed #'(formal ...)))
                       (next (datum->syntax #'keyword 'call-next-method)))
           #'(add-method! name (list class ...) (lambda (next parameter ... . rest) body ...))))))))
