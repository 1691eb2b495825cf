(library (ice-9 format)
  (export format)
  (import (only (schemite internal guile printing) format)))
