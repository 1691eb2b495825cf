;; The forms and procedures on control, ports and the process that several dialects have in common.
(library (schemite internal common control)
  (export let/cc begin0 join-names call-with-output-string call-with-input-string open-for-output
          getenv putenv milliseconds processor-milliseconds sleep-seconds)
  (import (rnrs)
          (only (schemite) current-jiffy get-environment-variable open-input-string)
          (only (schemite primitives) %overwrite-file %processor-microseconds %sleep)
          (prefix (only (schemite primitives) open-file-output-port) primitive:))

  (define-syntax let/cc
    (syntax-rules ()
      ((_ name body ...) (call/cc (lambda (name) body ...)))))

  (define-syntax begin0
    (syntax-rules ()
      ((_ first more ...) (let-values ((results first)) more ... (apply values results)))))

  ;; An identifier like NAME, spelt as these strings and identifiers are together.
  (define (join-names name . parts)
    (define (text part) (if (string? part) part (symbol->string (syntax->datum part))))
    (datum->syntax name (string->symbol (apply string-append (map text parts)))))

  (define (call-with-output-string receiver) (call-with-string-output-port receiver))
  (define (call-with-input-string text receiver) (receiver (open-input-string text)))

  (define (open-for-output path appends?)
    (if appends?
        (primitive:open-file-output-port path '(no-fail append) 'block (native-transcoder))
        (%overwrite-file path)))

  ;; What putenv has set. Other threads may be reading the process's own environment.
  (define settings '())

  (define (putenv name value)
    (set! settings (cons (cons name value) (remp (lambda (old) (equal? (car old) name)) settings))))

  (define (getenv name)
    (cond ((assoc name settings) => cdr)
          (else (get-environment-variable name))))

  (define (milliseconds) (div (current-jiffy) 1000))
  (define (processor-milliseconds) (div (%processor-microseconds) 1000))
  (define (sleep-seconds seconds) (%sleep (exact (round (* 1000 (max seconds 0)))))))
