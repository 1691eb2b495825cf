(import (rnrs) (check) (only (srfi 4)) (srfi 128) (only (srfi 158) generator->list)
        (srfi 160 u8) (srfi 160 s8) (srfi 160 u16) (srfi 160 s16) (srfi 160 u32) (srfi 160 s32)
        (srfi 160 u64) (srfi 160 s64) (srfi 160 f32) (srfi 160 f64) (srfi 160 c64) (srfi 160 c128))

;; Tries the procedures that each kind has of its own, on two of its elements and one that is not.
(define (check-kind a b outsider element? vector? make vector list-> reverse-list-> vector-> unfold
                    unfold-right append concatenate append-subvectors comparator)
  (let ((both (vector a b)) (pick (lambda (index) (if (zero? index) a b))))
    (check (map element? (list a b outsider)) '(#t #t #f))
    (check (map vector? (list both (list a b))) '(#t #f))
    (check (list (list-> (list a b)) (reverse-list-> (list b a))
                 (vector-> (list->vector (list b a b)) 1)
                 (unfold pick 2) (unfold-right pick 2) (append (make 1 a) (make 1 b))
                 (concatenate (list both)) (append-subvectors both 0 1 both 1 2))
           (map (lambda (index) both) '(1 2 3 4 5 6 7 8)))
    (check (list (<? comparator (vector a) both) (<? comparator both (vector b a))) '(#t #t))
    (check (comparator-hash comparator both) (comparator-hash comparator (vector a b)))
    (check-raises assertion-violation? (vector 'a))))

(check-kind 0 (- (expt 2 8) 1) (expt 2 8) u8? u8vector? make-u8vector u8vector list->u8vector
            reverse-list->u8vector vector->u8vector u8vector-unfold u8vector-unfold-right
            u8vector-append u8vector-concatenate u8vector-append-subvectors u8vector-comparator)
(check-kind (- (expt 2 7)) 1 (expt 2 7) s8? s8vector? make-s8vector s8vector list->s8vector
            reverse-list->s8vector vector->s8vector s8vector-unfold s8vector-unfold-right
            s8vector-append s8vector-concatenate s8vector-append-subvectors s8vector-comparator)
(check-kind 0 (- (expt 2 16) 1) (expt 2 16) u16? u16vector? make-u16vector u16vector list->u16vector
            reverse-list->u16vector vector->u16vector u16vector-unfold u16vector-unfold-right
            u16vector-append u16vector-concatenate u16vector-append-subvectors u16vector-comparator)
(check-kind (- (expt 2 15)) 1 (expt 2 15) s16? s16vector? make-s16vector s16vector list->s16vector
            reverse-list->s16vector vector->s16vector s16vector-unfold s16vector-unfold-right
            s16vector-append s16vector-concatenate s16vector-append-subvectors s16vector-comparator)
(check-kind 0 (- (expt 2 32) 1) (expt 2 32) u32? u32vector? make-u32vector u32vector list->u32vector
            reverse-list->u32vector vector->u32vector u32vector-unfold u32vector-unfold-right
            u32vector-append u32vector-concatenate u32vector-append-subvectors u32vector-comparator)
(check-kind (- (expt 2 31)) 1 (expt 2 31) s32? s32vector? make-s32vector s32vector list->s32vector
            reverse-list->s32vector vector->s32vector s32vector-unfold s32vector-unfold-right
            s32vector-append s32vector-concatenate s32vector-append-subvectors s32vector-comparator)
(check-kind 0 (- (expt 2 64) 1) (expt 2 64) u64? u64vector? make-u64vector u64vector list->u64vector
            reverse-list->u64vector vector->u64vector u64vector-unfold u64vector-unfold-right
            u64vector-append u64vector-concatenate u64vector-append-subvectors u64vector-comparator)
(check-kind (- (expt 2 63)) 1 (expt 2 63) s64? s64vector? make-s64vector s64vector list->s64vector
            reverse-list->s64vector vector->s64vector s64vector-unfold s64vector-unfold-right
            s64vector-append s64vector-concatenate s64vector-append-subvectors s64vector-comparator)
(check-kind -0.5 2.0 1 f32? f32vector? make-f32vector f32vector list->f32vector
            reverse-list->f32vector vector->f32vector f32vector-unfold f32vector-unfold-right
            f32vector-append f32vector-concatenate f32vector-append-subvectors f32vector-comparator)
(check-kind -0.5 2.0 1 f64? f64vector? make-f64vector f64vector list->f64vector
            reverse-list->f64vector vector->f64vector f64vector-unfold f64vector-unfold-right
            f64vector-append f64vector-concatenate f64vector-append-subvectors f64vector-comparator)
(check-kind 0.5+1.0i 2.0-1.0i 1 c64? c64vector? make-c64vector c64vector list->c64vector
            reverse-list->c64vector vector->c64vector c64vector-unfold c64vector-unfold-right
            c64vector-append c64vector-concatenate c64vector-append-subvectors c64vector-comparator)
(check-kind 0.5+1.0i 2.0-1.0i 1 c128? c128vector? make-c128vector c128vector list->c128vector
            reverse-list->c128vector vector->c128vector c128vector-unfold c128vector-unfold-right
            c128vector-append c128vector-concatenate c128vector-append-subvectors
            c128vector-comparator)

(define (v . numbers) (list->s8vector numbers))
(define s (v 1 2 3 4))
(define (small? n) (< n 3))
(check (f32vector-ref (f32vector 0.1) 0) 0.10000000149011612)
(check (bytevector? (u8vector)) #t)
(check (list (s8vector-length s) (s8vector->list s 2) (reverse-s8vector->list s)
             (s8vector->vector s 1 2)
             (s8vector-empty? s) (s8vector= s s (v)) (generator->list (make-s8vector-generator s)))
       '(4 (3 4) (4 3 2 1) #(2) #f #f (1 2 3 4)))
(check (list (s8vector-copy s 3) (s8vector-reverse-copy s 2) (s8vector-take s 1) (s8vector-drop s 3)
             (s8vector-take-right s 1) (s8vector-drop-right s 3) (s8vector-segment s 3))
       (list (v 4) (v 4 3) (v 1) (v 4) (v 4) (v 1) (list (v 1 2 3) (v 4))))
(check (list (s8vector-take-while small? s) (s8vector-drop-while small? s) (s8vector-filter odd? s)
             (s8vector-take-while-right even? s) (s8vector-drop-while-right even? s)
             (s8vector-remove odd? s) (s8vector-map + s (v 1)) (s8vector-cumulate + 0 s))
       (list (v 1 2) (v 3 4) (v 1 3) (v 4) (v 1 2 3) (v 2 4) (v 2) (v 1 3 6 10)))
(check (list (s8vector-fold - 0 s) (s8vector-fold-right list 0 (v 1 2)) (s8vector-count odd? s)
             (s8vector-index even? s) (s8vector-index-right odd? s) (s8vector-skip odd? s)
             (s8vector-skip-right even? s) (s8vector-any even? s) (s8vector-every even? s))
       '(-10 ((0 2) 1) 2 1 2 1 2 #t #f))
(check-values (s8vector-partition even? s) (v 2 4 1 3) 2)
(check (call-with-string-output-port
        (lambda (port) (s8vector-for-each (lambda (n) (display n port)) s) (write-s8vector s port)))
       "1234#s8(1 2 3 4)")

(define-syntax check-change
  (syntax-rules ()
    ((_ (name) change expected) (check (let ((name (v 1 2 3 4))) change name) expected))))
(check-change (it) (s8vector-set! it 0 -1) (v -1 2 3 4))
(check-change (it) (s8vector-swap! it 0 3) (v 4 2 3 1))
(check-change (it) (s8vector-fill! it 0 2) (v 1 2 0 0))
(check-change (it) (s8vector-reverse! it 1) (v 1 4 3 2))
(check-change (it) (s8vector-copy! it 1 it 0 3) (v 1 1 2 3))
(check-change (it) (s8vector-reverse-copy! it 0 it 2) (v 4 3 3 4))
(check-change (it) (s8vector-map! - it) (v -1 -2 -3 -4))
(check-change (it) (s8vector-unfold! (lambda (i n) (values n (+ n 1))) it 1 3 7) (v 1 7 8 4))
(check-change (it) (s8vector-unfold-right! (lambda (i n) (values n (+ n 1))) it 1 3 7) (v 1 8 7 4))
(check (equal-hash (v 1 2)) (equal-hash (v 1 2)))
(check (list (equal? (s16vector 1) (s16vector 1)) (equal? (s16vector 1) (s16vector 2))) '(#t #f))

(report)
