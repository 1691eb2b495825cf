(import (chezscheme))
(display (substring (with-output-to-string (lambda () (time (+ 1 2)))) 0 15))
