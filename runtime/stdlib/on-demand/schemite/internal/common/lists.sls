;; The procedures on lists and numbers that several dialects have in common.
(library (schemite internal common lists)
  (export andmap ormap list-head atom? add1 sub1 sort sort! merge sorted? symbol-append identity
          compose const negate random seed-random!)
  (import (rnrs)
          (only (srfi 1) any every take)
          (only (srfi 27)
                default-random-source random-integer random-real random-source-pseudo-randomize!
                random-source-randomize!)
          (only (srfi 132) list-merge list-sorted? vector-sorted?)
          (only (rnrs mutable-pairs) set-car!)
          (schemite internal arguments))

  (define (andmap f . lists) (apply every f lists))
  (define (ormap f . lists) (apply any f lists))
  (define (list-head items count) (take items count))
  (define (atom? object) (not (pair? object)))
  (define (add1 z) (+ z 1))
  (define (sub1 z) (- z 1))

  ;; Chez Scheme takes the ordering first, and the others take it last.
  (define (sort items less?)
    (cond ((procedure? items) (list-sort items less?))
          ((vector? items) (vector-sort less? items))
          (else (list-sort less? items))))

  (define (sort! items less?)
    (cond ((procedure? items) (list-sort items less?))
          ((vector? items) (vector-sort! less? items) items)
          (else (do ((sorted (list-sort less? items) (cdr sorted)) (rest items (cdr rest)))
                    ((null? rest) items)
                  (set-car! rest (car sorted))))))

  (define (merge a b c)
    (if (procedure? a) (list-merge a b c) (list-merge c a b)))

  (define (sorted? items less?)
    ((if (vector? items) vector-sorted? list-sorted?) less? items))

  (define (symbol-append . symbols)
    (string->symbol (apply string-append (map symbol->string symbols))))

  (define (identity object) object)
  (define (const object) (lambda ignored object))
  (define (negate predicate) (lambda arguments (not (apply predicate arguments))))

  (define (compose . procedures)
    (fold-right (lambda (outer inner)
                  (lambda arguments (call-with-values (lambda () (apply inner arguments)) outer)))
                values
                procedures))

  (define is-randomized #f)

  (define (seed-random! seed)
    (random-source-pseudo-randomize! default-random-source seed 0)
    (set! is-randomized #t))

  ;; There is one state, which differs on every run unless it is seeded.
  (define* (random (limit 1.0) (state #f))
    (check-that 'random (lambda (x) (and (real? x) (positive? x))) "a positive number" limit)
    (unless is-randomized
      (random-source-randomize! default-random-source)
      (set! is-randomized #t))
    (if (exact? limit) (random-integer limit) (* limit (random-real)))))
