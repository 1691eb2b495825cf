#!r6rs
;; Giving a place another value for the extent of a call.
(library (schemite internal dynamic-bindings)
  (export call-with-binding call-with-exchange)
  (import (rnrs base)
          (rnrs control)
          (only (schemite primitives) %pop-winder! %push-winder!))

  ;; Calls THUNK with VALUE in PLACE, a procedure that gives its content or takes a new one.
  (define (call-with-exchange place value thunk)
    (define (exchange!)
      (let ((current (place)))
        (place value)
        (set! value current)))
    (dynamic-wind exchange! thunk exchange!))

  ;; The same, and PLACE gets its outer value back if a limit stops the code, and while the code is
  ;; paused. It is then called beyond the limits, so it must be a procedure of ours that only stores
  ;; the value. The code can be stopped at any call here, so the exchange must be right at each.
  (define (call-with-binding place value thunk)
    (define outer #f)
    (define is-bound #f)
    (define (bind!)
      (set! outer (place))
      (set! is-bound #t)
      (place value))
    (define (unbind!)
      (set! value (place))
      (place outer)
      (set! is-bound #f))
    (define (exchange!)
      (when is-bound
        (let ((current (place)))
          (place outer)
          (set! outer current))))
    (%push-winder! #f exchange!)
    (let ((results (dynamic-wind bind! thunk unbind!)))
      (%pop-winder!)
      results)))
