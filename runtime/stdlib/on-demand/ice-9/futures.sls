;; A future is computed when it is first touched.
(library (ice-9 futures)
  (export make-future (rename (delay future) (force touch) (promise? future?)))
  (import (rnrs base) (scheme lazy))

  (define (make-future thunk) (delay (thunk))))
