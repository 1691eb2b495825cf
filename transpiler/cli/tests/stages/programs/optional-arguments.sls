(library (optional-arguments)
  (export greet)
  (import (rnrs))

  (define greet
    (case-lambda
      (() (greet 'world))
      ((name . others) (cons name others)))))
