;; Leaving the program runs the exits of dynamic-wind, and those can call it off.
(define (is-called-off? leave)
  (call-with-current-continuation
    (lambda (return)
      (dynamic-wind (lambda () #f) (lambda () (leave 3) #f) (lambda () (return t))))))

(display (if (and (is-called-off? exit) (is-called-off? quit) (is-called-off? slib:exit)) "ok" "no"))
(newline)
