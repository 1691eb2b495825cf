;; Generators and accumulators.
(library (srfi 158)
  (export generator circular-generator make-iota-generator make-range-generator
          make-coroutine-generator list->generator vector->generator reverse-vector->generator
          string->generator bytevector->generator make-for-each-generator make-unfold-generator
          gcons* gappend gflatten ggroup gmerge gmap gcombine gfilter gremove gstate-filter
          gtake gdrop gtake-while gdrop-while gdelete gdelete-neighbor-dups gindex gselect
          generator->list generator->reverse-list generator->vector generator->vector!
          generator->string generator-fold generator-map->list generator-for-each generator-find
          generator-count generator-any generator-every generator-unfold
          make-accumulator count-accumulator list-accumulator reverse-list-accumulator
          vector-accumulator reverse-vector-accumulator vector-accumulator! string-accumulator
          bytevector-accumulator bytevector-accumulator! sum-accumulator product-accumulator)
  (import (rnrs) (schemite internal arguments))

  ;; Evaluates BODY with the next ITEM of SOURCE, or gives the end-of-file object if there is none.
  (define-syntax with-next
    (syntax-rules ()
      ((_ (item source) body ...)
       (let ((item (source))) (if (eof-object? item) item (let () body ...))))))

  (define (list->generator items)
    (lambda ()
      (if (null? items)
          (eof-object)
          (let ((item (car items)))
            (set! items (cdr items))
            item))))

  (define (generator . items) (list->generator items))

  (define (circular-generator item . more)
    (gflatten (lambda () (cons item more))))

  (define (counting start step done?)
    (lambda ()
      (let ((n start))
        (cond ((done? n) (eof-object))
              (else (set! start (+ n step))
                    n)))))

  ;; START, made inexact if STEP is.
  (define (first-of start step) (if (exact? step) start (inexact start)))

  (define* (make-iota-generator count (start 0) (step 1))
    (check-count 'make-iota-generator count)
    (gmap (lambda (index) (+ (first-of start step) (* index step))) (make-range-generator 0 count)))

  (define* (make-range-generator start (end #f) (step 1))
    (counting (first-of start step) step (lambda (n) (and end (>= n end)))))

  (define (elements ref sequence start end)
    (gmap (lambda (index) (ref sequence index)) (make-range-generator start end)))

  (define* (vector->generator items (vector-range items start end))
    (elements vector-ref items start end))

  (define* (string->generator string (string-range string start end))
    (elements string-ref string start end))

  (define* (bytevector->generator bytes (start 0) (end (bytevector-length bytes)))
    (check-range 'bytevector->generator start end (bytevector-length bytes))
    (elements bytevector-u8-ref bytes start end))

  (define* (reverse-vector->generator items (end (vector-length items)) (start 0))
    (check-range 'reverse-vector->generator start end (vector-length items))
    (elements (lambda (items offset) (vector-ref items (- end offset 1))) items 0 (- end start)))

  (define (make-coroutine-generator produce)
    (define return #f)
    (define (yield item)
      (call/cc (lambda (k) (set! resume k) (return item))))
    (define (resume ignored)
      (produce yield)
      (set! resume (lambda (ignored) (eof-object)))
      (return (eof-object)))
    (check-procedure 'make-coroutine-generator produce)
    (lambda ()
      (call/cc (lambda (k) (set! return k) (resume #f)))))

  (define (make-for-each-generator for-each collection)
    (make-coroutine-generator (lambda (yield) (for-each yield collection))))

  ;; Never calls SOURCE again once it has ended.
  (define (fused source)
    (lambda ()
      (let ((item (source)))
        (when (eof-object? item) (set! source eof-object))
        item)))

  (define (make-unfold-generator stop? item-of next seed)
    (fused (lambda ()
             (if (stop? seed)
                 (eof-object)
                 (let ((item (item-of seed)))
                   (set! seed (next seed))
                   item)))))

  (define (gappend . sources)
    (lambda ()
      (let loop ()
        (if (null? sources)
            (eof-object)
            (let ((item ((car sources))))
              (cond ((eof-object? item) (set! sources (cdr sources)) (loop))
                    (else item)))))))

  (define (gcons* first . more)
    (let ((backward (reverse (cons first more))))
      (gappend (list->generator (reverse (cdr backward))) (car backward))))

  (define (gflatten source)
    (let ((pending '()))
      (lambda ()
        (let loop ((items pending))
          (cond ((null? items) (with-next (items source) (loop items)))
                (else (set! pending (cdr items))
                      (car items)))))))

  (define ggroup
    (case-lambda
      ((source size)
       (lambda ()
         (let ((group (generator->list source size)))
           (if (null? group) (eof-object) group))))
      ((source size padding)
       (gmap (lambda (group) (generator->list (gtake (list->generator group) size padding)))
             (ggroup source size)))))

  (define (gmerge less? source . more)
    (define (merge left right)
      (let ((a #f) (b #f) (refill! #f))
        (define (refill-a!) (set! a (left)))
        (define (refill-b!) (set! b (right)))
        (set! refill! (lambda () (refill-a!) (refill-b!)))
        (fused (lambda ()
                 (refill!)
                 (let ((b-first? (or (eof-object? a) (and (not (eof-object? b)) (less? b a)))))
                   (set! refill! (if b-first? refill-b! refill-a!))
                   (if b-first? b a))))))
    (define (merge-neighbours sources)
      (if (and (pair? sources) (pair? (cdr sources)))
          (cons (merge (car sources) (cadr sources)) (merge-neighbours (cddr sources)))
          sources))
    (do ((sources (cons source more) (merge-neighbours sources)))
        ((null? (cdr sources)) (car sources))))

  (define (zipped sources)
    (lambda ()
      (let ((items (map (lambda (source) (source)) sources)))
        (if (exists eof-object? items) (eof-object) items))))

  (define gmap
    (case-lambda
      ((f source) (lambda () (with-next (item source) (f item))))
      ((f source . more) (gmap (lambda (items) (apply f items)) (zipped (cons source more))))))

  (define (gcombine f seed source . more)
    (gmap (lambda (items)
            (let-values (((item next) (apply f (append items (list seed)))))
              (set! seed next)
              item))
          (zipped (cons source more))))

  (define (gfilter keep? source)
    (lambda ()
      (let loop ()
        (with-next (item source) (if (keep? item) item (loop))))))

  (define (gremove drop? source)
    (gfilter (lambda (item) (not (drop? item))) source))

  (define (gstate-filter f seed source)
    (gfilter (lambda (item)
               (let-values (((keep? next) (f item seed)))
                 (set! seed next)
                 keep?))
             source))

  (define* (gtake source count (padding (eof-object)))
    (check-count 'gtake count)
    (gmap (lambda (index) (let ((item (source))) (if (eof-object? item) padding item)))
          (make-range-generator 0 count)))

  (define (gdrop source count)
    (check-count 'gdrop count)
    (gdrop-while (lambda (item) (set! count (- count 1)) (>= count 0)) source))

  (define (gtake-while keep? source)
    (fused (gmap (lambda (item) (if (keep? item) item (eof-object))) source)))

  (define (gdrop-while drop? source)
    (gstate-filter (lambda (item begun?)
                     (let ((keep? (or begun? (not (drop? item))))) (values keep? keep?)))
                   #f
                   source))

  (define* (gdelete unwanted source (same? equal?))
    (gremove (lambda (item) (same? unwanted item)) source))

  (define* (gdelete-neighbor-dups source (same? equal?))
    (gstate-filter (lambda (item last)
                     (if (and (not (eof-object? last)) (same? last item))
                         (values #f last)
                         (values #t item)))
                   (eof-object)
                   source))

  (define (gindex source indices)
    (let ((position 0))
      (gmap (lambda (index)
              (let ((skipped (- index position)))
                (set! position (+ index 1))
                ((gdrop source skipped))))
            indices)))

  (define (gselect source truths)
    (gmap car (gfilter cdr (gmap cons source truths))))

  (define generator-fold
    (case-lambda
      ((combine seed source)
       (let ((item (source)))
         (if (eof-object? item) seed (generator-fold combine (combine item seed) source))))
      ((combine seed source . more)
       (generator-fold (lambda (items result) (apply combine (append items (list result))))
                       seed
                       (zipped (cons source more))))))

  (define* (generator->reverse-list source (count #f))
    (generator-fold cons '() (if count (gtake source count) source)))

  (define* (generator->list source (count #f)) (reverse (generator->reverse-list source count)))
  (define* (generator->vector source (count #f)) (list->vector (generator->list source count)))
  (define* (generator->string source (count #f)) (list->string (generator->list source count)))

  (define (generator->vector! target at source)
    (check-range 'generator->vector! at at (vector-length target))
    (generator-for-each (vector-accumulator! target at)
                        (gtake source (- (vector-length target) at)))
    target)

  (define (generator-map->list f source . more)
    (reverse (generator-fold (lambda (items results) (cons (apply f items) results))
                             '()
                             (zipped (cons source more)))))

  (define (generator-for-each f source . more)
    (generator-fold (if (null? more)
                        (lambda (item nothing) (f item) nothing)
                        (lambda (items nothing) (apply f items) nothing))
                    (if #f #f)
                    (if (null? more) source (zipped (cons source more)))))

  (define (generator-find wanted? source)
    (let ((item ((gfilter wanted? source))))
      (and (not (eof-object? item)) item)))

  (define (generator-count counts? source)
    (generator-fold (lambda (item count) (if (counts? item) (+ count 1) count)) 0 source))

  (define (generator-any f source)
    (let ((item (source)))
      (and (not (eof-object? item)) (or (f item) (generator-any f source)))))

  (define (generator-every f source)
    (let loop ((result #t))
      (let ((item (if result (source) (eof-object))))
        (if (eof-object? item) result (loop (f item))))))

  (define (generator-unfold source unfold . arguments)
    (apply unfold eof-object? values (lambda (item) (source)) (source) arguments))

  (define (make-accumulator combine state finish)
    (lambda (item)
      (if (eof-object? item) (finish state) (set! state (combine item state)))))

  (define (collecting finish)
    (make-accumulator cons '() (lambda (items) (finish (reverse items)))))

  (define (storing store! target at)
    (make-accumulator (lambda (item index) (store! target index item) (+ index 1))
                      at
                      (lambda (index) target)))

  (define (count-accumulator) (make-accumulator (lambda (item count) (+ count 1)) 0 values))
  (define (sum-accumulator) (make-accumulator + 0 values))
  (define (product-accumulator) (make-accumulator * 1 values))
  (define (reverse-list-accumulator) (make-accumulator cons '() values))
  (define (reverse-vector-accumulator) (make-accumulator cons '() list->vector))
  (define (list-accumulator) (collecting values))
  (define (vector-accumulator) (collecting list->vector))
  (define (string-accumulator) (collecting list->string))
  (define (bytevector-accumulator) (collecting u8-list->bytevector))
  (define (vector-accumulator! target at) (storing vector-set! target at))
  (define (bytevector-accumulator! target at) (storing bytevector-u8-set! target at)))
