(library (ice-9 match)
  (export (import (except (schemite internal common match) pattern-variables)))
  (import))
