#!r6rs
;; A procedure of R6RS and its refinement may be imported together, in either order.
(import (only (mit) newline) (rnrs) (only (mit) write-char) (prefix (mit) mit:) (check))

(check (list (eq? newline mit:newline) (eq? write-char mit:write-char)) '(#t #t))

(report)
