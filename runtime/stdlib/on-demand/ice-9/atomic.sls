;; Threads take turns only where they wait, so every operation here is atomic.
(library (ice-9 atomic)
  (export make-atomic-box atomic-box? atomic-box-ref atomic-box-set! atomic-box-swap!
          atomic-box-compare-and-swap!)
  (import (rnrs))

  (define-record-type atomic-box
    (nongenerative schemite-guile-atomic-box)
    (sealed #t)
    (fields (mutable content atomic-box-ref atomic-box-set!)))

  (define (atomic-box-swap! box new)
    (atomic-box-compare-and-swap! box (atomic-box-ref box) new))

  (define (atomic-box-compare-and-swap! box expected new)
    (let ((old (atomic-box-ref box)))
      (when (eq? old expected) (atomic-box-set! box new))
      old)))
