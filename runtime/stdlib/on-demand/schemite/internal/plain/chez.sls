;; The same for a file that may be Chez Scheme's, whose format has more directives.
(library (schemite internal plain chez)
  (export (import (only (schemite internal chez printing) format printf)
                  (schemite internal plain base)))
  (import))
