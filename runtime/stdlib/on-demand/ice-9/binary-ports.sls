(library (ice-9 binary-ports)
  (export eof-object get-bytevector-all get-bytevector-n get-bytevector-n! get-bytevector-some
          get-u8 lookahead-u8 open-bytevector-input-port open-bytevector-output-port put-bytevector
          put-u8)
  (import (rnrs io ports)))
