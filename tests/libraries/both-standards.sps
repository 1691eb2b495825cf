;; Each standard has its own char-numeric?. A library may import both, and then has that of R7RS.
(library (r6rs-first)
  (export (rename (char-numeric? r6rs-first?)))
  (import (rnrs) (scheme char)))

(library (r7rs-first)
  (export (rename (char-numeric? r7rs-first?)))
  (import (scheme char) (rnrs)))

(import (rnrs) (r6rs-first) (r7rs-first) (check))

(check (map (lambda (numeric?) (list (numeric? #\x663) (numeric? #\xBD)))
            (list char-numeric? r6rs-first? r7rs-first?))
       '((#t #t) (#t #f) (#t #f)))

(report)
