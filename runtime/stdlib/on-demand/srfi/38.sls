;; Reading and writing data with shared structure.
(library (srfi 38)
  (export write-with-shared-structure
          (rename (write-with-shared-structure write/ss)
                  (read read-with-shared-structure)
                  (read read/ss)))
  (import (scheme base)
          (scheme read)
          (prefix (only (schemite primitives) write-with-shared-structure) primitive:)
          (schemite internal arguments)
          (schemite internal port-services))

  (define* (write-with-shared-structure object (port (current-output-port)) (ignored #f))
    (serving port (primitive:write-with-shared-structure object port))))
