;; What runs the main procedure of a script.
(library (schemite internal scripts)
  (export run-script)
  (import (rnrs base) (rnrs programs))

  ;; Only an integer or #f is taken for a status, since many a script ends in any value at all.
  (define (run-script main)
    (let ((result (main (command-line))))
      (exit (or (and (integer? result) result) (and result 0))))))
