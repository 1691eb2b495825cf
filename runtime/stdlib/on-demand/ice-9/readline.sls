;; Reading a line after a prompt. The terminal does the editing, and there is no history.
(library (ice-9 readline)
  (export readline activate-readline add-history)
  (import (rnrs) (schemite internal arguments))

  (define* (readline (prompt ""))
    (display prompt)
    (flush-output-port (current-output-port))
    (get-line (current-input-port)))

  (define (activate-readline) (if #f #f))
  (define (add-history line) (check-string 'add-history line)))
