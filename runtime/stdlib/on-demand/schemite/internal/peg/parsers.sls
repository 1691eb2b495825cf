;; The parsers of parsing expressions. One takes a string and an index, and gives #f or a pair of the
;; index after its match and the tree for that. Where nothing is kept, the tree is the empty list.
(library (schemite internal peg parsers)
  (export literal char-range sequence choice repetition look-ahead discarding tagged joined)
  (import (rnrs) (only (srfi 13) string-prefix?))

  (define (unwrapped tree) (if (and (pair? tree) (null? (cdr tree))) (car tree) tree))
  (define (keep tree trees) (if (null? tree) trees (cons (unwrapped tree) trees)))
  (define (finish end trees) (cons end (unwrapped (reverse trees))))

  (define (literal word)
    (lambda (text at)
      (and (string-prefix? word text 0 (string-length word) at)
           (cons (+ at (string-length word)) word))))

  (define (char-range low high)
    (lambda (text at)
      (and (< at (string-length text))
           (char<=? low (string-ref text at) high)
           (cons (+ at 1) (string (string-ref text at))))))

  (define (sequence . parsers)
    (lambda (text at)
      (let next ((parsers parsers) (at at) (trees '()))
        (if (null? parsers)
            (finish at trees)
            (let ((found ((car parsers) text at)))
              (and found (next (cdr parsers) (car found) (keep (cdr found) trees))))))))

  (define (choice . parsers)
    (lambda (text at) (exists (lambda (parser) (parser text at)) parsers)))

  ;; A match of no text ends it.
  (define (repetition least most parser)
    (lambda (text at)
      (let next ((count 0) (at at) (trees '()))
        (let ((found (and (< count most) (parser text at))))
          (if (and found (> (car found) at))
              (next (+ count 1) (car found) (keep (cdr found) trees))
              (and (>= count least) (finish at trees)))))))

  (define (look-ahead is-wanted parser)
    (lambda (text at) (and (eq? is-wanted (pair? (parser text at))) (list at))))

  (define (with-tree change parser)
    (lambda (text at)
      (let ((found (parser text at)))
        (and found (cons (car found) (change (cdr found)))))))

  (define (discarding parser) (with-tree (lambda (tree) '()) parser))

  (define (tagged name parser)
    (with-tree (lambda (tree)
                 (cond ((null? tree) name)
                       ((and (pair? tree) (not (symbol? (car tree)))) (cons name tree))
                       (else (list name tree))))
               parser))

  ;; TREE with each run of strings made one.
  (define (joined tree)
    (define (join item rest)
      (if (and (string? item) (pair? rest) (string? (car rest)))
          (cons (string-append item (car rest)) (cdr rest))
          (cons item rest)))
    (if (pair? tree) (unwrapped (fold-right join '() (map joined tree))) tree)))
