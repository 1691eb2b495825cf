#!r6rs
;; For code that a Rust host runs as a coroutine.
(library (schemite coroutines)
  (export yield)
  (import (rnrs base)
          (rnrs control)
          (only (schemite primitives) %yield void))

  ;; Hands VALUE to the host, and gives what the host resumes the coroutine with.
  (define yield
    (case-lambda
      (() (%yield (void)))
      ((value) (%yield value)))))
