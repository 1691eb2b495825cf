;; Compiles the nodes of a regular expression to a backtracking matcher.
;;
;; A join, where paths through the pattern meet, is passed only once at each index. So without
;; backreferences or look-around a search takes time in proportion to the text. Marks are a vector
;; with the start and end of each submatch.
(library (schemite internal regexp matcher)
  (export compile-matcher submatch-number)
  (import (rnrs) (only (scheme base) vector-copy) (schemite internal regexp visits))

  ;; A match must end at END if WHOLE?.
  (define-record-type search
    (nongenerative schemite-regexp-search)
    (sealed #t)
    (fields string start end whole? visits))

  (define (with-mark marks slot index)
    (let ((copy (vector-copy marks)))
      (vector-set! copy slot index)
      copy))

  ;; The number of the submatch that KEY stands for, or #f. Of several with one name, it is the
  ;; first that matched.
  (define (submatch-number key names marks)
    (if (symbol? key)
        (let loop ((names names) (number 1) (unmatched #f))
          (cond ((null? names) unmatched)
                ((not (eq? (car names) key)) (loop (cdr names) (+ number 1) unmatched))
                ((vector-ref marks (+ (* 2 number) 1)) number)
                (else (loop (cdr names) (+ number 1) number))))
        (and (fixnum? key) (<= 0 key (length names)) key)))

  ;; If NODE starts with a literal, a pair of its character and the node for the rest.
  (define (split-literal node)
    (case (car node)
      ((literal) (list (cadr node) 'seq))
      ((seq) (let ((first (and (pair? (cdr node)) (split-literal (cadr node)))))
               (and first
                    (cons* (car first) 'seq
                           (if (null? (cddr first)) (cddr node) (cons (cdr first) (cddr node)))))))
      (else #f)))

  ;; A procedure of a string, the bounds of the search, the first index to try, and whether the
  ;; match must span the bounds. It gives the marks or #f.
  (define (compile-matcher whole names)
    (define join-count 0)
    (define marks-matter? #f)

    ;; Each step is a procedure of a search, an index and marks.
    (define (choice first second)
      (lambda (search index marks)
        (or (first search index marks) (second search index marks))))

    (define (join next)
      (let ((id join-count))
        (set! join-count (+ id 1))
        (lambda (search index marks)
          (and (if marks-matter?
                   (first-visit-with? marks (search-visits search) id index)
                   (first-visit? (search-visits search) id join-count index))
               (next search index marks)))))

    ;; A look-behind is matched backward.
    (define (compile node forward? next)
      (apply (case (car node)
               ((literal) compile-literal)
               ((char) compile-char)
               ((seq) compile-sequence)
               ((or) compile-alternatives)
               ((repeat) compile-repetition)
               ((group) compile-group)
               ((backref) compile-backref)
               ((look) compile-look)
               ((at) compile-boundary)
               ((up-to) compile-stretch))
             forward? next (cdr node)))

    (define (compile-literal forward? next literal)
      (compile-char forward? next (lambda (char) (char=? char literal))))

    (define (compile-char forward? next fits?)
      (if forward?
          (lambda (search index marks)
            (and (< index (search-end search))
                 (fits? (string-ref (search-string search) index))
                 (next search (+ index 1) marks)))
          (lambda (search index marks)
            (and (> index (search-start search))
                 (fits? (string-ref (search-string search) (- index 1)))
                 (next search (- index 1) marks)))))

    (define (compile-sequence forward? next . nodes)
      (fold-left (lambda (next node) (compile node forward? next))
                 next
                 (if forward? (reverse nodes) nodes)))

    (define (compile-alternatives forward? next . nodes)
      (compile-choices forward? (join next) nodes))

    ;; Neighbours that start with a literal are chosen among by the next character of the text, so
    ;; a list of words takes no longer to try than its longest.
    (define (compile-choices forward? next nodes)
      (let gather ((rest nodes) (tails (make-eqv-hashtable)))
        (define (or-else step rest)
          (if (null? rest) step (choice step (compile-choices forward? next rest))))
        (let ((split (and forward? (pair? rest) (pair? (cdr nodes)) (split-literal (car rest)))))
          (cond (split
                 (hashtable-update! tails (car split) (lambda (more) (cons (cdr split) more)) '())
                 (gather (cdr rest) tails))
                ((eq? rest nodes) (or-else (compile (car nodes) forward? next) (cdr nodes)))
                (else (or-else (compile-dispatch next tails) rest))))))

    ;; TAILS has, for each character, the nodes that may follow it, last first.
    (define (compile-dispatch next tails)
      (let ((steps (make-eqv-hashtable)))
        (vector-for-each
         (lambda (char)
           (hashtable-set! steps char
                           (compile-choices #t next (reverse (hashtable-ref tails char #f)))))
         (hashtable-keys tails))
        (lambda (search index marks)
          (let ((step (and (< index (search-end search))
                           (hashtable-ref steps (string-ref (search-string search) index) #f))))
            (and step (step search (+ index 1) marks))))))

    (define (compile-repetition forward? next least most greedy? node)
      (define (maybe again next) (if greedy? (choice again next) (choice next again)))
      (define (times count wrap step)
        (if (zero? count) step (times (- count 1) wrap (wrap (compile node forward? step)))))
      (times least
             values
             (cond ((not most)
                    (letrec* ((again (lambda (search index marks) (round search index marks)))
                              (loop (join (maybe again next)))
                              (round (compile node forward? loop)))
                      loop))
                   ((= most least) next)
                   (else (let ((next (join next)))
                           (times (- most least) (lambda (again) (maybe again next)) next))))))

    (define (compile-group forward? next number node)
      (define (marking start? next)
        (let ((slot (+ (* 2 number) (if start? 0 1))))
          (lambda (search index marks) (next search index (with-mark marks slot index)))))
      (marking forward? (compile node forward? (marking (not forward?) next))))

    (define (compile-backref forward? next key same?)
      (set! marks-matter? #t)
      (lambda (search index marks)
        (let* ((slot (* 2 (submatch-number key names marks)))
               (start (vector-ref marks slot))
               (end (vector-ref marks (+ slot 1))))
          (and start end (<= start end)
               (let* ((string (search-string search))
                      (after ((if forward? + -) index (- end start))))
                 (and (<= (search-start search) after (search-end search))
                      (let loop ((i start) (j (min index after)))
                        (or (= i end)
                            (and (same? (string-ref string i) (string-ref string j))
                                 (loop (+ i 1) (+ j 1)))))
                      (next search after marks)))))))

    (define (compile-look forward? next ahead? wanted? node)
      (let ((look (compile node ahead? (lambda (search index marks) marks))))
        (lambda (search index marks)
          (let ((found (look (make-search (search-string search) (search-start search)
                                          (search-end search) #f (make-visits))
                             index
                             marks)))
            (and (eq? (not found) (not wanted?)) (next search index (or found marks)))))))

    (define (compile-boundary forward? next holds?)
      (lambda (search index marks)
        (and (holds? (search-string search) index (search-start search) (search-end search))
             (next search index marks))))

    ;; Takes characters as far as the next boundary, as if the text began with the first of them.
    (define (compile-stretch forward? next boundary?)
      (lambda (search index marks)
        (let ((start (if forward? index (search-start search))) (end (search-end search)))
          (and (not (= index (if forward? end start)))
               (let loop ((index index))
                 (let ((index (if forward? (+ index 1) (- index 1))))
                   (if (boundary? (search-string search) index start end)
                       (next search index marks)
                       (loop index))))))))

    (define (accept search index marks)
      (and (or (not (search-whole? search)) (= index (search-end search)))
           (with-mark marks 1 index)))

    (let ((first-step (compile whole #t accept))
          (no-marks (make-vector (* 2 (+ (length names) 1)) #f)))
      (lambda (string start end from whole?)
        (let ((search (make-search string start end whole? (make-visits))))
          (let loop ((index from))
            (cond ((first-step search index no-marks) => (lambda (marks) (with-mark marks 0 index)))
                  ((or whole? (= index end)) #f)
                  (else (forget-before! (search-visits search) index)
                        (loop (+ index 1))))))))))
