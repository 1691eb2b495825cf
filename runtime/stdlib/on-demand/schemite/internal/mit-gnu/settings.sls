;; The variables that MIT programs bind with fluid-let.
(define-library (schemite internal mit-gnu settings)
  (export standard-error-hook)
  (import (rnrs base) (schemite internal classic settings))
  (begin
    ;; It is given each error that error is called for, before that is raised.
    (define-setting standard-error-hook #f)))
