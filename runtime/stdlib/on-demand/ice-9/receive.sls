(library (ice-9 receive)
  (export receive)
  (import (srfi 8)))
