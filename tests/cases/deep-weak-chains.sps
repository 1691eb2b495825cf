;; Each link of these chains is alive only through the one before, whichever the collector meets first.
(import (rnrs) (only (schemite) collect make-guardian make-weak-eq-hashtable))

(define links 40000)

(define (chain! table add!)
  (do ((n 0 (+ n 1)) (node (list 0) (let ((next (list n))) (add! table node next) next)))
      ((= n links) node)))

(define parents (make-weak-eq-hashtable))
(define leaf (chain! parents (lambda (table node next) (hashtable-set! table next node))))
(define unreached (make-weak-eq-hashtable))
(chain! unreached hashtable-set!)

;; Each guardian is kept only by the next, which guards it.
(define last-guardian
  (do ((n 0 (+ n 1)) (guardian (make-guardian) (let ((next (make-guardian))) (next guardian) next)))
      ((= n links) guardian)))

(collect)
(write (list (hashtable-size parents)
             (hashtable-size unreached)
             leaf
             (do ((guardian (last-guardian) (guardian)) (n 0 (+ n 1))) ((not guardian) n))))
(newline)
