;; The names that textbooks assume. A file with no header looks here first for one that it lacks, so
;; the commonest are here even if a dialect has them too.
(library (schemite internal plain customs)
  (export nil (rename (add1 1+) (add1 inc) (sub1 1-) (sub1 -1+) (sub1 dec) (let/cc letcc))
          (import (only (schemite syntax) import)
                  (only (schemite internal classic macros) define-macro defmacro)
                  (only (schemite internal common control) let/cc)
                  (except (schemite internal common lists) seed-random!)
                  (only (scheme base) define-values list-copy make-list read-line square
                        write-string)
                  (only (schemite internal chez system) time)))
  (import (rnrs base)
          (only (schemite internal common control) let/cc)
          (only (schemite internal common lists) add1 sub1))

  (define nil '()))
