#!r6rs
;; A large nest of constructors is built from a template, which must not show.
(import (rnrs) (rnrs mutable-pairs) (check))

;; A list of sixteen evaluations of ITEM.
(define-syntax sixteen
  (syntax-rules ()
    ((_ item) (list item item item item item item item item item item item item item item item item))))

(define-record-type town (fields name (mutable people) place))

(define turns 0)
(define (next-turn!) (set! turns (+ turns 1)) turns)

(define towns (sixteen (make-town "Aix" (next-turn!) (cons -0.0 'east))))

(check (map town-people towns) '(1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16))
(check (town-place (car towns)) '(-0.0 . east))
(check (eq? (town-place (car towns)) (town-place (cadr towns))) #f)

(define oddities
  (vector #\space '\x20; '() ''x '(hole . 0) '#(list 1) 1/3 1e300 -0.0 #vu8(1) #t "\"" car (if #f #f)
          (list 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20)))

(check (vector->list oddities)
       `(#\space \x20; () 'x (hole . 0) #(list 1) 1/3 1e300 -0.0 #vu8(1) #t "\"" ,car ,(if #f #f)
         (1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20)))

(define shared (let ((text "one object")) (sixteen (cons text 1))))

(check (eq? (caar shared) (caadr shared)) #t)

;; Each evaluation gives new data, which may be changed.
(define (grid corner) (sixteen (sixteen (cons corner 0))))

(define grids (map grid '(a b)))
(set-cdr! (caar (car grids)) 1)

(check (map caar grids) '((a . 1) (b . 0)))
(check (caar (grid 'c)) '(c . 0))

;; A call of MAKE with the ITEMs, which are doubled once for each star.
(define-syntax doubled
  (syntax-rules ()
    ((_ make () item ...) (make item ...))
    ((_ make (star . stars) item ...) (doubled make stars item ... item ...))))

;; A wide constructor with few constants is made in pieces.
(define (wide a b)
  (cons (doubled list (* * * * * * *) a b (next-turn!)) (doubled vector (* * * * * * *) a b a)))

(set! turns 0)
(let ((both (car (map wide '(a) '(b)))))
  (check (length (car both)) 384)
  (check (caddar both) 1)
  (check (list-tail (car both) 381) '(a b 128))
  (check (cdr both) (list->vector (map (lambda (item) (if (number? item) 'a item)) (car both)))))

(report)
