;; The procedures of SRFI 160 that take the kind of their result from an argument. The library for
;; each kind exports them all, with that kind in place of the @ in their names.
(library (schemite internal numeric-vectors operations)
  (export @vector-copy @vector-reverse-copy @vector-empty? @vector= @vector-take @vector-take-right
          @vector-drop @vector-drop-right @vector-segment @vector-fold @vector-fold-right
          @vector-map @vector-map! @vector-for-each @vector-count @vector-cumulate
          @vector-take-while @vector-take-while-right @vector-drop-while @vector-drop-while-right
          @vector-index @vector-index-right @vector-skip @vector-skip-right @vector-any
          @vector-every @vector-partition @vector-filter @vector-remove @vector-swap! @vector-fill!
          @vector-reverse! @vector-copy! @vector-reverse-copy! @vector-unfold! @vector-unfold-right!
          reverse-@vector->list @vector->vector make-@vector-generator write-@vector
          joined subvectors ordered? sum-of-hashes)
  (import (rnrs)
          (only (srfi 1) append-map drop-while take-while)
          (prefix (srfi 133) plain:)
          (only (srfi 158) list->generator)
          (schemite internal arguments)
          (schemite internal numeric-vectors storage))

  (define (like model numbers) (list->items (kind-of model) numbers))
  (define (joined kind vectors) (list->items kind (append-map items->list vectors)))

  (define (subvectors arguments)
    (if (null? arguments)
        '()
        (cons (@vector-copy (car arguments) (cadr arguments) (caddr arguments))
              (subvectors (cdddr arguments)))))

  (define (store! target at numbers)
    (check-range 'vector-copy! at (+ at (length numbers)) (items-length target))
    (fold-left (lambda (index number) (items-set! target index number) (+ index 1)) at numbers)
    (if #f #f))

  (define (reverse-@vector->list . range) (reverse (apply items->list range)))
  (define (@vector->vector . range) (list->vector (apply items->list range)))
  (define (make-@vector-generator . range) (list->generator (apply items->list range)))
  (define (@vector-copy items . range) (like items (apply items->list items range)))
  (define (@vector-reverse-copy items . range)
    (like items (apply reverse-@vector->list items range)))
  (define (@vector-copy! target at . range) (store! target at (apply items->list range)))
  (define (@vector-reverse-copy! target at . range)
    (store! target at (apply reverse-@vector->list range)))

  (define* (@vector-reverse! items (start 0) (end (items-length items)))
    (@vector-reverse-copy! items start items start end))

  (define* (@vector-fill! items number (start 0) (end (items-length items)))
    (store! items start (map (lambda (old) number) (items->list items start end))))

  (define (@vector-swap! items i j)
    (let ((number (items-ref items i)))
      (items-set! items i (items-ref items j))
      (items-set! items j number)))

  (define (unfold-into! unfold! f items start end seeds)
    (let ((numbers (make-vector end)))
      (apply unfold! f numbers start end seeds)
      (store! items start (vector->list numbers start end))))

  (define (@vector-unfold! f items start end . seeds)
    (unfold-into! plain:vector-unfold! f items start end seeds))

  (define (@vector-unfold-right! f items start end . seeds)
    (unfold-into! plain:vector-unfold-right! f items start end seeds))

  (define (@vector-empty? items) (zero? (items-length items)))
  (define (@vector= . vectors) (apply plain:vector= = (map @vector->vector vectors)))

  ;; A shorter vector is first.
  (define (ordered? a b)
    (if (= (items-length a) (items-length b))
        (let ((index (@vector-skip = a b)))
          (and index (< (real-part (items-ref a index)) (real-part (items-ref b index)))))
        (< (items-length a) (items-length b))))

  ;; A non-negative integer is its own hash, as the SRFI's tests expect.
  (define (sum-of-hashes items)
    (define (hash n) (if (and (fixnum? n) (>= n 0)) n (equal-hash n)))
    (mod (apply + (map hash (items->list items))) (greatest-fixnum)))

  (define (@vector-take items count) (@vector-copy items 0 count))
  (define (@vector-drop items count) (@vector-copy items count))
  (define (@vector-take-right items count) (@vector-drop items (- (items-length items) count)))
  (define (@vector-drop-right items count) (@vector-take items (- (items-length items) count)))

  (define (@vector-segment items size)
    (check-that 'vector-segment (lambda (n) (and (fixnum? n) (positive? n))) "a positive size" size)
    (let split ((start 0))
      (let ((end (min (+ start size) (items-length items))))
        (if (= start end) '() (cons (@vector-copy items start end) (split end))))))

  (define-syntax define-as-for-vectors
    (syntax-rules ()
      ((_ (name argument ...) plain)
       (define (name argument ... . vectors)
         (apply plain argument ... (map @vector->vector vectors))))))

  (define-as-for-vectors (@vector-fold combine seed) plain:vector-fold)
  (define-as-for-vectors (@vector-fold-right combine seed) plain:vector-fold-right)
  (define-as-for-vectors (@vector-for-each f) plain:vector-for-each)
  (define-as-for-vectors (@vector-count counts?) plain:vector-count)
  (define-as-for-vectors (@vector-index fits?) plain:vector-index)
  (define-as-for-vectors (@vector-index-right fits?) plain:vector-index-right)
  (define-as-for-vectors (@vector-skip fits?) plain:vector-skip)
  (define-as-for-vectors (@vector-skip-right fits?) plain:vector-skip-right)
  (define-as-for-vectors (@vector-any fits?) plain:vector-any)
  (define-as-for-vectors (@vector-every fits?) plain:vector-every)
  (define-as-for-vectors (mapped f) plain:vector-map)

  (define (@vector-map f items . more) (like items (vector->list (apply mapped f items more))))
  (define (@vector-map! f items . more) (store! items 0 (vector->list (apply mapped f items more))))

  (define (@vector-cumulate combine seed items)
    (like items (vector->list (plain:vector-cumulate combine seed (@vector->vector items)))))

  (define-syntax define-selection
    (syntax-rules ()
      ((_ name select order)
       (define (name fits? items)
         (like items (order (select fits? (order (items->list items)))))))))

  (define-selection @vector-take-while take-while values)
  (define-selection @vector-take-while-right take-while reverse)
  (define-selection @vector-drop-while drop-while values)
  (define-selection @vector-drop-while-right drop-while reverse)
  (define-selection @vector-filter filter values)
  (define-selection @vector-remove remp values)

  (define (@vector-partition fits? items)
    (let-values (((in out) (partition fits? (items->list items))))
      (values (like items (append in out)) (length in))))

  (define* (write-@vector items (port (current-output-port)))
    (for-each (lambda (part) (display part port)) (list "#" (kind-of items) (items->list items)))))
