(library (ice-9 arrays)
  (export array-copy)
  (import (only (schemite internal guile arrays) array-copy)))
