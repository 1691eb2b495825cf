;; Each behaviour is written as if it had the game to itself. (yield) waits for the next frame.

(define (wait frames)
  (unless (zero? frames)
    (yield)
    (wait (- frames 1))))

(define (walk-to self goal)
  (unless (= (entity-place self) goal)
    (entity-step-towards! self goal)
    (yield)
    (walk-to self goal)))

(define (patrol self left right)
  (walk-to self right)
  (wait 1)
  (walk-to self left)
  (patrol self left right))

(define (chase self prey)
  (cond ((entity-beside? self prey)
         (set-entity-glyph! self #\!))
        (else
         (entity-step-towards! self (entity-place prey))
         (wait 2)
         (chase self prey))))

;; A mistake: it never yields.
(define (sulk self)
  (wait 3)
  (let brood () (brood)))
