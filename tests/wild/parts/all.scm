(define-module (parts all))

(module-use! (module-public-interface (current-module)) (resolve-interface '(parts shapes)))
