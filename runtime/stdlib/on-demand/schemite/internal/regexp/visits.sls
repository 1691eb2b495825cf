;; Where a search has been: which joins of the pattern it has passed at which indices of the text.
(library (schemite internal regexp visits)
  (export make-visits first-visit? first-visit-with? forget-before!)
  (import (rnrs))

  ;; Visits are a table with a page for each stretch of so many indices.
  (define page-size 32)

  (define (make-visits) (make-eqv-hashtable))

  (define-syntax page-at
    (syntax-rules ()
      ((_ visits index blank)
       (let ((number (fxdiv index page-size)))
         (or (hashtable-ref visits number #f)
             (let ((page blank))
               (hashtable-set! visits number page)
               page))))))

  ;; Notes a visit to JOIN, one of JOIN-COUNT. A page has a bit for each index and join.
  (define (first-visit? visits join join-count index)
    (let* ((page (page-at visits index (make-vector join-count 0)))
           (bits (vector-ref page join))
           (bit (fxarithmetic-shift-left 1 (fxmod index page-size))))
      (vector-set! page join (fxior bits bit))
      (fxzero? (fxand bits bit))))

  ;; The same for a pattern with backreferences, where a visit with other MARKS may end otherwise.
  (define (first-visit-with? marks visits join index)
    (let ((page (page-at visits index (make-hashtable equal-hash equal?)))
          (visit (cons* join index marks)))
      (and (not (hashtable-contains? page visit))
           (begin (hashtable-set! page visit #t) #t))))

  ;; To be called with each INDEX in turn, when the search will not come before it again.
  (define (forget-before! visits index)
    (when (fxzero? (fxmod index page-size))
      (hashtable-delete! visits (fx- (fxdiv index page-size) 1)))))
