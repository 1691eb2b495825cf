;; Character sets. They never change, so each linear-update procedure returns a new one.
(library (srfi 14)
  (export char-set? char-set= char-set<= char-set-hash
          char-set-cursor char-set-ref char-set-cursor-next end-of-char-set?
          char-set-fold char-set-unfold char-set-unfold! char-set-for-each char-set-map
          char-set-copy char-set list->char-set string->char-set char-set-filter
          ucs-range->char-set ->char-set char-set->list char-set->string
          char-set-size char-set-count char-set-contains? char-set-every char-set-any
          char-set-adjoin char-set-delete char-set-complement char-set-union char-set-intersection
          char-set-difference char-set-xor char-set-diff+intersection char-set-diff+intersection!
          char-set:lower-case char-set:upper-case char-set:title-case char-set:letter
          char-set:digit char-set:letter+digit char-set:graphic char-set:printing
          char-set:whitespace char-set:iso-control char-set:punctuation char-set:symbol
          char-set:hex-digit char-set:blank char-set:ascii char-set:empty char-set:full
          (rename (list->char-set list->char-set!) (string->char-set string->char-set!)
                  (char-set-filter char-set-filter!) (ucs-range->char-set ucs-range->char-set!)
                  (char-set-adjoin char-set-adjoin!) (char-set-delete char-set-delete!)
                  (char-set-complement char-set-complement!) (char-set-union char-set-union!)
                  (char-set-intersection char-set-intersection!)
                  (char-set-difference char-set-difference!) (char-set-xor char-set-xor!)))
  (import (rnrs)
          (schemite internal arguments)
          (schemite internal char-sets)
          (schemite internal code-points))

  (define (codes-xor a b)
    (codes-difference (codes-union a b) (codes-intersection a b)))

  (define (combine who operation codes sets)
    (codes->char-set
     (fold-left (lambda (codes set) (operation codes (codes-of who set))) codes sets)))

  (define (char-set-union . sets) (combine 'char-set-union codes-union no-codes sets))
  (define (char-set-xor . sets) (combine 'char-set-xor codes-xor no-codes sets))

  (define (char-set-intersection . sets)
    (combine 'char-set-intersection codes-intersection all-codes sets))

  (define (char-set-complement set)
    (combine 'char-set-complement codes-difference all-codes (list set)))

  (define (char-set-difference set . others)
    (combine 'char-set-difference codes-difference (codes-of 'char-set-difference set) others))

  (define (char-set-diff+intersection set . others)
    (let ((union (apply char-set-union others)))
      (values (char-set-difference set union) (char-set-intersection set union))))

  (define (char-set-diff+intersection! set other . more)
    (apply char-set-diff+intersection set other more))

  (define (added-to who base codes)
    (combine who codes-union codes (list base)))

  (define (with-chars who base chars)
    (define (add codes char)
      (check-that who char? "a character" char)
      (with-run (char->integer char) (+ (char->integer char) 1) codes))
    (check-list who chars)
    (codes->char-set (fold-left add (codes-of who base) chars)))

  (define (char-set . chars) (with-chars 'char-set char-set:empty chars))
  (define (char-set-adjoin set . chars) (with-chars 'char-set-adjoin set chars))
  (define (char-set-delete set . chars) (char-set-difference set (list->char-set chars)))
  (define (char-set-copy set) (added-to 'char-set-copy set no-codes))

  (define* (list->char-set chars (base char-set:empty))
    (with-chars 'list->char-set base chars))

  (define* (string->char-set string (base char-set:empty))
    (check-string 'string->char-set string)
    (with-chars 'string->char-set base (string->list string)))

  (define* (char-set-filter keep? set (base char-set:empty))
    (added-to 'char-set-filter base (codes-where keep? (codes-of 'char-set-filter set))))

  (define* (ucs-range->char-set start end (strict? #f) (base char-set:empty))
    (check-range 'ucs-range->char-set start end (if strict? code-limit end))
    (let ((range (bounds->codes (min start code-limit) (min end code-limit))))
      (added-to 'ucs-range->char-set base (codes-intersection range all-codes))))

  (define (->char-set object)
    (cond ((char-set? object) object)
          ((char? object) (char-set object))
          ((string? object) (string->char-set object))
          (else
           (assertion-violation '->char-set "expected a character, a string or a set" object))))

  (define* (char-set-unfold stop? char-of next seed (base char-set:empty))
    (let loop ((seed seed) (chars '()))
      (if (stop? seed)
          (with-chars 'char-set-unfold base chars)
          (let ((char (char-of seed)))
            (loop (next seed) (cons char chars))))))

  (define (char-set-unfold! stop? char-of next seed base)
    (char-set-unfold stop? char-of next seed base))

  (define (each-to-next? who related? sets)
    (let loop ((all (map (lambda (set) (codes-of who set)) sets)))
      (or (null? all)
          (null? (cdr all))
          (and (related? (car all) (cadr all)) (loop (cdr all))))))

  (define (subset? a b) (= (codes-size (codes-intersection a b)) (codes-size a)))
  (define (same? a b) (and (= (codes-size a) (codes-size b)) (subset? a b)))

  (define (char-set= . sets) (each-to-next? 'char-set= same? sets))
  (define (char-set<= . sets) (each-to-next? 'char-set<= subset? sets))

  (define* (char-set-hash set (bound 0))
    (define (mix hash code) (mod (+ (* hash 8191) code) 4294967291))
    (let ((hash (fold-runs (lambda (start end hash) (mix (mix hash start) end))
                           0
                           (codes-of 'char-set-hash set))))
      (if (zero? bound) hash (mod hash bound))))

  ;; A cursor is a code, or #f at the end.
  (define (char-set-cursor set) (next-code (codes-of 'char-set-cursor set) 0))
  (define (end-of-char-set? cursor) (not cursor))

  (define (char-set-ref set cursor)
    (check-that 'char-set-ref fixnum? "a cursor before the end" cursor)
    (integer->char cursor))

  (define (char-set-cursor-next set cursor)
    (check-that 'char-set-cursor-next fixnum? "a cursor before the end" cursor)
    (next-code (codes-of 'char-set-cursor-next set) (+ cursor 1)))

  (define (fold-chars who combine seed set)
    (fold-runs (lambda (start end result)
                 (do ((code start (+ code 1))
                      (result result (combine (integer->char code) result)))
                     ((= code end) result)))
               seed
               (codes-of who set)))

  (define (char-set-fold combine seed set) (fold-chars 'char-set-fold combine seed set))
  (define (char-set->list set) (reverse (fold-chars 'char-set->list cons '() set)))
  (define (char-set->string set) (list->string (char-set->list set)))
  (define (char-set-map f set)
    (with-chars 'char-set-map char-set:empty (map f (char-set->list set))))

  (define (char-set-for-each f set)
    (fold-chars 'char-set-for-each (lambda (char nothing) (f char) nothing) (if #f #f) set))

  (define (char-set-count counts? set)
    (fold-chars 'char-set-count (lambda (char count) (if (counts? char) (+ count 1) count)) 0 set))

  (define (char-set-size set) (codes-size (codes-of 'char-set-size set)))

  (define-syntax define-quantifier
    (syntax-rules ()
      ((_ name connective)
       (define (name f set)
         (define codes (codes-of 'name set))
         (let loop ((code (next-code codes 0)))
           (if code
               (let ((next (next-code codes (+ code 1))) (char (integer->char code)))
                 (if next (connective (f char) (loop next)) (f char)))
               (connective)))))))

  (define-quantifier char-set-every and)
  (define-quantifier char-set-any or))
