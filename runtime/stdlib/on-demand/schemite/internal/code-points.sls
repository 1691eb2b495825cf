;; Sets of code points, as runs of consecutive ones. A set never changes, and shares most of itself
;; with those that are made from it, so an operation costs no more than its smaller operand.
(library (schemite internal code-points)
  (export code-limit no-codes all-codes bounds->codes codes-size next-code fold-runs with-run
          codes-where codes-union codes-intersection codes-difference)
  (import (rnrs) (only (schemite primitives) %integer-map-from %integer-map-set))

  ;; RUNS is an integer map from the end of each run to its start. No two runs touch.
  (define-record-type codes
    (nongenerative schemite-code-points)
    (sealed #t)
    (fields size runs))

  (define (run-start run) (cdr run))
  (define (run-end run) (car run))

  ;; The first run that ends after CODE, or #f.
  (define (run-after codes code)
    (%integer-map-from (codes-runs codes) (+ code 1)))

  ;; Adds a run that may be empty, but touches no other.
  (define (put codes start end)
    (if (< start end)
        (make-codes (+ (codes-size codes) (- end start))
                    (%integer-map-set (codes-runs codes) end start))
        codes))

  (define (drop codes run)
    (make-codes (- (codes-size codes) (- (run-end run) (run-start run)))
                (%integer-map-set (codes-runs codes) (run-end run) #f)))

  (define code-limit #x110000)
  (define no-codes (make-codes 0 #f))

  ;; BOUNDS ascend, and in turn begin and end the runs.
  (define (bounds->codes . bounds)
    (do ((bounds bounds (cddr bounds)) (codes no-codes (put codes (car bounds) (cadr bounds))))
        ((null? bounds) codes)))

  ;; The surrogates are not characters.
  (define all-codes (bounds->codes 0 #xD800 #xE000 code-limit))

  ;; The least of CODES from CODE on, or #f.
  (define (next-code codes code)
    (let ((run (run-after codes code)))
      (and run (max code (run-start run)))))

  ;; Folds (COMBINE start end result) over the parts of the runs from START to below END.
  (define (fold-runs-within combine result codes start end)
    (let ((run (and (< start end) (run-after codes start))))
      (if (and run (< (run-start run) end))
          (fold-runs-within combine
                            (combine (max start (run-start run)) (min end (run-end run)) result)
                            codes (run-end run) end)
          result)))

  (define (fold-runs combine result codes)
    (fold-runs-within combine result codes 0 code-limit))

  (define (with-run start end codes)
    (let ((run (run-after codes (- start 1))))
      (cond ((or (not run) (< end (run-start run))) (put codes start end))
            ((<= (run-start run) start end (run-end run)) codes)
            (else
             (with-run (min start (run-start run)) (max end (run-end run)) (drop codes run))))))

  ;; START to below END must lie within one run.
  (define (without-run start end codes)
    (let ((run (run-after codes start)))
      (put (put (drop codes run) (run-start run) start) end (run-end run))))

  ;; Those of CODES whose characters satisfy KEEP?.
  (define (codes-where keep? codes)
    (fold-runs (lambda (start end kept)
                 (let loop ((start start) (code start) (kept kept))
                   (cond ((= code end) (put kept start end))
                         ((keep? (integer->char code)) (loop start (+ code 1) kept))
                         (else (loop (+ code 1) (+ code 1) (put kept start code))))))
               no-codes
               codes))

  (define (codes-union a b)
    (if (< (codes-size a) (codes-size b)) (codes-union b a) (fold-runs with-run a b)))

  (define (codes-intersection a b)
    (if (< (codes-size a) (codes-size b))
        (codes-intersection b a)
        (fold-runs (lambda (start end shared) (fold-runs-within with-run shared a start end))
                   no-codes
                   b)))

  (define (codes-difference a b)
    (fold-runs without-run a (codes-intersection a b))))
