(library (greetings)
  (export greet)
  (import (rnrs))

  ;; A friendly line for `name`.
  (define (greet name)
    (string-append "Hello, " name "!")))
