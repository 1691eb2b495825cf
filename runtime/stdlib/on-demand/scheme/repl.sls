#!r6rs
(library (scheme repl)
  (export interaction-environment)
  (import (rnrs base)
          (only (schemite primitives) %eval)
          (only (schemite internal top-level) dialect-in-force top-level-of))

  (define (interaction-environment)
    (cond ((dialect-in-force #f) => top-level-of)
          (else (separate-environment))))

  ;; There is one such environment. Its imports are these unless a prompt has made it already.
  (define (separate-environment)
    (%eval 'interaction
           '((scheme base) (scheme case-lambda) (scheme char) (scheme complex) (scheme cxr)
             (scheme eval) (scheme file) (scheme inexact) (scheme lazy) (scheme load)
             (scheme process-context) (scheme r5rs) (scheme read) (scheme repl) (scheme time)
             (scheme write))
           #f)))
