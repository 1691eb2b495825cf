#!r6rs
(library (scheme char)
  (export char-alphabetic? char-ci<=? char-ci<? char-ci=? char-ci>=? char-ci>? char-downcase
          char-foldcase char-lower-case? char-numeric? char-upcase char-upper-case?
          char-whitespace? digit-value string-ci<=? string-ci<? string-ci=? string-ci>=? string-ci>?
          string-downcase string-foldcase string-upcase)
  (import (except (rnrs unicode) char-numeric?)
          (rename (only (schemite primitives) %char-decimal-digit? digit-value)
                  (%char-decimal-digit? char-numeric?))))
