;; What a file with no header starts with: R6RS and (schemite). Its error and eval also take the
;; arguments that they do in other Schemes.
(library (schemite internal plain base)
  (export eval interaction-environment load (rename (%customary-error error))
          (import (rnrs) (rnrs mutable-pairs) (rnrs mutable-strings) (rnrs r5rs) (rnrs eval)
                  (schemite)))
  (import (only (schemite primitives) %customary-error)
          (schemite internal common evaluation))

  (define-evaluation plain interaction-environment eval load))
