;; Each line would take far more than the heap may hold. The test defines the names that they use.

;; Sizes that are asked for.
(make-vector huge)
(make-string huge)
(make-bytevector huge)
(make-list huge 0)
(let ((table (make-eqv-hashtable))) (do ((n 0 (+ n 1))) (#f) (hashtable-set! table n n)))
(uint-list->bytevector '(1) 'little huge)

;; One argument many times over.
(apply append (many long))
(apply string-append (many text))
(apply vector-append (many (make-vector 50000)))
(apply bytevector-append (many bytes))
(apply * (many (expt 2 40000000)))
(let double ((c (make-error))) (double (condition c c)))

;; A larger form of the same data.
(bytevector->u8-list bytes)
(bytevector->uint-list bytes 'little 1)
(utf8->string bytes)
(bytevector->string bytes (native-transcoder))
(string->list (make-string 1500000))
(string-normalize-nfkd (string-append text text text text text text text text))
(string-normalize-nfkc (string-append text text text text text text text text))
(string-upcase (make-string 1500000 #\x390))
(string-foldcase (make-string 1500000 #\x390))
(number->string (expt 2 50000000) 2)

;; Numbers.
(expt 7 huge)
(expt 2/3 huge)
(bitwise-arithmetic-shift 1 huge)
(bitwise-copy-bit 0 huge 1)
(bitwise-bit-field -1 0 huge)
(bitwise-copy-bit-field 0 0 huge -1)
(bitwise-rotate-bit-field 1 0 huge (- huge 1))
(bitwise-reverse-bit-field 1 0 huge)

;; Text of data that shares its parts.
(write tree (open-output-string))
(display (many text) (open-output-string))
(format "~s" tree)
(call-with-string-output-port (lambda (port) (pretty-print tree port)))

;; Input without end.
(get-bytevector-all (endless-bytes))
(get-bytevector-n (endless-bytes) huge)
(read-bytevector huge (endless-bytes))
(get-string-all (endless-text))
(get-string-n (endless-text) huge)
(read-string huge (endless-text))
(get-line (endless-text))

;; Syntax.
(datum->syntax #'here tree)
(datum->syntax #'here (many text))
(syntax->datum tree)
(syntax->datum (many (datum->syntax #'here long)))
(let keep ((all '())) (keep (cons (datum->syntax #'here long) all)))
(generate-temporaries (make-list 400000 0))
(with-syntax (((x ...) (many 0))) #'((x (x x ...) ...) ...))
(run (cons 'list tree))
(run '(letrec-syntax ((m (syntax-rules () ((_ x ...) (m x ... x ...))))) (m 1)))
(run `(letrec-syntax ((m (syntax-rules () ((_) 0) ((_ a b ...) (+ (m b ...) (m b ...)))))) (m ,@(make-list 60 0))))
