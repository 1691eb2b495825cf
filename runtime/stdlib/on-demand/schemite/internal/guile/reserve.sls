;; What Guile binds with no import, and is too large to expand for every program.
(library (schemite internal guile reserve)
  (export (import (only (ice-9 regex) make-regexp regexp-exec regexp/extended regexp/icase
                        regexp/newline regexp?)
                  (schemite internal guile calendar)
                  (srfi 4)))
  (import))
