;; MIT/GNU Scheme's pathnames, which are strings here, its clocks and its top level.
(library (schemite internal mit-gnu system)
  (export ->namestring merge-pathnames directory-namestring pathname-name pathname-type
          pathname-new-type pathname-as-directory pwd current-load-pathname open-output-file
          runtime real-time with-timings load-option eval load interaction-environment
          system-global-environment get-universal-time without-interrupts
          (rename (milliseconds real-time-clock)))
  (import (except (rnrs) open-output-file)
          (only (schemite) current-jiffy current-second)
          (only (schemite primitives) %processor-microseconds)
          (schemite internal arguments)
          (schemite internal common control)
          (schemite internal common evaluation)
          (schemite internal common files))

  (define (->namestring path)
    (check-string '->namestring path)
    path)

  (define (directory-namestring path)
    (substring path 0 (- (string-length path) (string-length (path-last path)))))

  (define (pathname-as-directory path) (path-in path ""))
  (define (pwd) (pathname-as-directory (working-folder)))
  (define* (merge-pathnames path (defaults (pwd))) (path-in (directory-namestring defaults) path))
  (define (pathname-name path) (path-last (path-stem path)))
  (define (pathname-type path) (path-extension path))

  (define (pathname-new-type path type)
    (if type (string-append (path-stem path) "." type) (path-stem path)))

  (define (current-load-pathname) (file-being-loaded))
  (define* (open-output-file path (appends? #f)) (open-for-output path appends?))

  (define (runtime) (/ (%processor-microseconds) 1e6))
  (define (real-time) (/ (current-jiffy) 1e3))

  ;; The seconds since 1900.
  (define (get-universal-time) (+ (exact (floor (current-second))) 2208988800))

  ;; There is one thread, and no timer.
  (define (without-interrupts thunk) (thunk))

  ;; RECEIVER is given the milliseconds of processor time, of collection and of real time.
  (define (with-timings thunk receiver)
    (let ((processor (processor-milliseconds)) (real (milliseconds)))
      (begin0 (thunk) (receiver (- (processor-milliseconds) processor) 0 (- (milliseconds) real)))))

  ;; What there is of each option is always there.
  (define (load-option name . options) (if #f #f))

  (define-evaluation mit-gnu interaction-environment eval load)

  (define-syntax system-global-environment (identifier-syntax (interaction-environment))))
