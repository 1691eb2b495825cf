(library (ice-9 iconv)
  (export string->bytevector bytevector->string)
  (import (except (rnrs) string->bytevector bytevector->string)
          (prefix (only (rnrs) string->bytevector bytevector->string) r6rs:)
          (only (schemite internal guile ports) codec-named))

  (define (transcoder encoding strategy)
    (make-transcoder (codec-named encoding) 'none (if (memq 'substitute strategy) 'replace 'raise)))

  (define (string->bytevector text encoding . strategy)
    (r6rs:string->bytevector text (transcoder encoding strategy)))

  (define (bytevector->string bytes encoding . strategy)
    (r6rs:bytevector->string bytes (transcoder encoding strategy))))
