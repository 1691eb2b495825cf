(library (ice-9 pretty-print)
  (export pretty-print)
  (import (rnrs)
          (prefix (only (schemite) pretty-print) plain:)
          (schemite internal guile optionals))

  ;; The options for its layout are accepted, and have no effect.
  (define* (pretty-print object #:optional (given (current-output-port))
                         #:key (port given) #:allow-other-keys)
    (plain:pretty-print object port)))
