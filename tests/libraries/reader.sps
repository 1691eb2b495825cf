#!r6rs
;; The lexical syntax of R6RS, through get-datum and put-datum.
(import (rnrs) (check))

(define (parse text) (get-datum (open-string-input-port text)))
(define (parse-all text)
  (let ((port (open-string-input-port text)))
    (let recur ()
      (let ((datum (get-datum port)))
        (if (eof-object? datum) '() (cons datum (recur)))))))
(define (written datum) (call-with-string-output-port (lambda (port) (put-datum port datum))))
(define (codes text) (map char->integer (string->list text)))
(define (refused? text)
  (guard (c ((lexical-violation? c) (i/o-read-error? c))) (parse-all text) #f))

(check (parse-all "#t #T #f #F") '(#t #t #f #f))
(check (parse-all "12 -3/4 #x1F #e1.5 #i#b101 1e2 +i") '(12 -3/4 31 3/2 5.0 100.0 +i))
(check (map symbol->string (parse-all "a A + - ... ->x a.b \\x41;b \\x31;+ λ"))
       '("a" "A" "+" "-" "..." "->x" "a.b" "Ab" "1+" "λ"))
(check (map char->integer
            (parse-all "#\\a #\\( #\\x #\\x41 #\\nul #\\alarm #\\backspace #\\tab #\\linefeed
                        #\\newline #\\vtab #\\page #\\return #\\esc #\\space #\\delete"))
       '(97 40 120 65 0 7 8 9 10 10 11 12 13 27 32 127))
(check (codes (parse "\"\\a\\b\\t\\n\\v\\f\\r\\\"\\\\\\x3BB;\"")) '(7 8 9 10 11 12 13 34 92 955))
(check (parse "\"a\\  \n  b\"") "ab")
(check (parse "\"a\r\nb\rc\x85;d\x2028;\"") "a\nb\nc\nd\n")
(check (parse-all "(a . b) [a (b) . (c)] #(1 #(2)) #vu8(0 255) ()")
       '((a . b) (a (b) c) #(1 #(2)) #vu8(0 255) ()))
(check (map car (parse-all "'a `a ,a ,@a #'a #`a #,a #,@a"))
       '(quote quasiquote unquote unquote-splicing syntax quasisyntax unsyntax unsyntax-splicing))
(check (parse-all "#!r6rs a ; b\n #| c #| d |# |# e #;(f g) #;#;h i (j #;k . #;l m)")
       '(a e (j . m)))
(check (parse " ; only a comment") (eof-object))
(check (let* ((port (open-string-input-port "(a) rest")) (datum (get-datum port)))
         (list datum (get-string-all port)))
       '((a) " rest"))

(check (remp refused?
             '("(" ")" "(a]" "(. a)" "(a . b c)" "(a .)" "#(a . b)" "'" "#;" "#|" "\"a" "\"\\q\""
               "\"\\x41\"" "\"\\xD800;\"" "#\\" "#\\alarmx" "#\\x110000" "#vu8(256)" "#vu8(a)"
               "#!r6rs 1+" "#!r6rs @a" "#!r6rs |a|" "#!r6rs #true" "#!r6rs #0=a" "#xZ" "#"))
       '())

(check (written '(a "b\n\\" #\c #\space 1.5 #(#vu8(1 2)) (d . e)))
       "(a \"b\\n\\\\\" #\\c #\\space 1.5 #(#vu8(1 2)) (d . e))")
(check (written (map string->symbol '("a b" "1+" "."))) "(a\\x20;b \\x31;+ \\x2E;)")
(let ((text (list->string (map integer->char '(0 7 10 13 34 92 127 133 160 955 8232 #x10FFFF)))))
  (for-each (lambda (datum) (check (parse (written datum)) datum))
            (list text (string->symbol text) (string->list text))))

(check (parse-all "\xFEFF;1.5|53") '(1.5))
(check (remp refused? '("#\\X41" "\"\\X41;\"" "\\X41;" "#!R6RS a" "a|b")) '())

(report)
