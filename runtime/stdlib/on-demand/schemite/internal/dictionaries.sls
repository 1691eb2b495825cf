;; Dictionaries that never change, whose keys are told apart by a comparator. Keys that have one
;; hash, or if there is only an ordering then one place in that, share a bucket.
(library (schemite internal dictionaries)
  (export empty-dictionary dictionary-same? dictionary-hash-function dictionary-ref dictionary-set)
  (import (rnrs)
          (srfi 128)
          (only (schemite primitives) %integer-map-from %integer-map-set)
          (only (schemite internal hash-functions) standard-hash)
          (schemite internal treaps))

  ;; BUCKETS is a treap if there is a LESS?, and otherwise an integer map. A bucket is an alist.
  (define-record-type dictionary
    (nongenerative schemite-dictionary)
    (sealed #t)
    (fields same? hash-function less? buckets))

  (define (empty-dictionary comparator)
    (let* ((same? (comparator-equality-predicate comparator))
           (hash (or (standard-hash same?)
                     (and (comparator-hashable? comparator) (comparator-hash-function comparator))))
           (less? (and (not hash)
                       (comparator-ordered? comparator)
                       (comparator-ordering-predicate comparator))))
      (make-dictionary same? (or hash (lambda (key) 0)) less? #f)))

  ;; What KEY's bucket is filed under.
  (define (label-of dictionary key)
    (if (dictionary-less? dictionary)
        key
        (equal-hash ((dictionary-hash-function dictionary) key))))

  (define (bucket-at dictionary label)
    (let ((less? (dictionary-less? dictionary)) (buckets (dictionary-buckets dictionary)))
      (if less?
          (or (treap-ref less? buckets label) '())
          (let ((found (%integer-map-from buckets label)))
            (if (and found (= (car found) label)) (cdr found) '())))))

  (define (entry-in dictionary bucket key)
    (cond ((null? bucket) #f)
          ((or (eq? key (caar bucket)) ((dictionary-same? dictionary) key (caar bucket)))
           (car bucket))
          (else (entry-in dictionary (cdr bucket) key))))

  ;; The value of KEY, or #f.
  (define (dictionary-ref dictionary key)
    (let ((entry (entry-in dictionary (bucket-at dictionary (label-of dictionary key)) key)))
      (and entry (cdr entry))))

  ;; A dictionary in which KEY has VALUE, or is absent if that is #f.
  (define (dictionary-set dictionary key value)
    (let* ((less? (dictionary-less? dictionary))
           (buckets (dictionary-buckets dictionary))
           (label (label-of dictionary key))
           (old (bucket-at dictionary label))
           (others (cond ((entry-in dictionary old key) => (lambda (entry) (remq entry old)))
                         (else old)))
           (new (if value (cons (cons key value) others) (and (pair? others) others))))
      (make-dictionary (dictionary-same? dictionary)
                       (dictionary-hash-function dictionary)
                       less?
                       (if less?
                           (treap-set less? buckets label new)
                           (%integer-map-set buckets label new))))))
