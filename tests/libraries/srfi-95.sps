(import (rnrs) (check) (srfi 95))

(check (list (sort '(1 -3 2) < abs) (sort! (vector 2 1) <) (merge '(1 3) '(-2) < abs)
             (sorted? '(2 1) < -))
       '((1 2 -3) #(1 2) (1 -2 3) #t))
(report)
