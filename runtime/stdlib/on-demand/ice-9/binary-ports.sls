(library (ice-9 binary-ports)
  (export eof-object get-bytevector-all get-bytevector-n get-bytevector-n! get-bytevector-some
          get-u8 lookahead-u8 open-bytevector-input-port open-bytevector-output-port put-bytevector
          put-u8 make-custom-binary-input-port make-custom-binary-output-port
          (rename (call-with-bytevector-output-port call-with-output-bytevector)))
  (import (except (rnrs) get-bytevector-all get-bytevector-n get-u8 put-bytevector put-u8)
          (prefix (only (rnrs) get-bytevector-all get-bytevector-n get-u8 put-bytevector put-u8)
                  r6rs:)
          (only (schemite primitives) %admit-bytes!))

  ;; These serve the standard ports too.
  (define (get-u8 port) (r6rs:get-u8 (%admit-bytes! port)))
  (define (get-bytevector-n port count) (r6rs:get-bytevector-n (%admit-bytes! port) count))
  (define (get-bytevector-all port) (r6rs:get-bytevector-all (%admit-bytes! port)))
  (define (put-u8 port byte) (r6rs:put-u8 (%admit-bytes! port) byte))
  (define (put-bytevector port . rest) (apply r6rs:put-bytevector (%admit-bytes! port) rest)))
