;; Ephemerons. One is a weak table with a single entry.
(library (srfi 124)
  (export make-ephemeron ephemeron? ephemeron-broken? ephemeron-key ephemeron-datum
          reference-barrier)
  (import (rnrs) (only (schemite) make-weak-eq-hashtable))

  (define-record-type (ephemeron new-ephemeron ephemeron?)
    (nongenerative schemite-ephemeron)
    (opaque #t)
    (sealed #t)
    (fields table))

  (define (make-ephemeron key datum)
    (let ((table (make-weak-eq-hashtable)))
      (hashtable-set! table key datum)
      (new-ephemeron table)))

  (define (keys ephemeron) (vector->list (hashtable-keys (ephemeron-table ephemeron))))
  (define (ephemeron-broken? ephemeron) (null? (keys ephemeron)))
  (define (ephemeron-key ephemeron) (exists values (keys ephemeron)))

  (define (ephemeron-datum ephemeron)
    (hashtable-ref (ephemeron-table ephemeron) (ephemeron-key ephemeron) #f))

  ;; An effect that no optimiser can leave out.
  (define barrier (make-weak-eq-hashtable))
  (define (reference-barrier key) (hashtable-delete! barrier key)))
