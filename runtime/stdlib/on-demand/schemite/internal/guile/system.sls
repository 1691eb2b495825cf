;; Guile's ports, files, clocks and top level.
(library (schemite internal guile system)
  (export open-file read force-output set-port-encoding! setlocale LC_ALL basename dirname stat
          stat:type stat:size stat:mtime current-time gettimeofday get-internal-real-time
          get-internal-run-time internal-time-units-per-second sleep usleep system status:exit-val
          version seed->random-state random-state-from-platform *random-state* test-log-to-file
          eval primitive-eval eval-string load interaction-environment)
  (import (except (rnrs) read)
          (only (schemite) current-jiffy current-second open-input-string)
          (only (schemite primitives) %file-status %processor-microseconds %read-dialect %system)
          (only (srfi 13) string-suffix? string-trim-right)
          (schemite internal arguments)
          (schemite internal common control)
          (schemite internal common evaluation)
          (schemite internal common files)
          (schemite internal port-services))

  (define (open-file path mode . options)
    (let* ((letters (string->list mode)) (is-binary (memv #\b letters)))
      (cond ((memv #\r letters) (if is-binary (open-file-input-port path) (open-input-file path)))
            (is-binary (open-file-output-port path (file-options no-fail)))
            (else (open-for-output path (memv #\a letters))))))

  (define* (read (port (current-input-port)))
    (reading port (%read-dialect port 'guile)))

  (define* (force-output (port (current-output-port))) (flush-output-port port))

  ;; Text is always in UTF-8.
  (define (set-port-encoding! port name)
    (check-that 'set-port-encoding! (lambda (name) (string-ci=? name "UTF-8")) "UTF-8" name))

  (define LC_ALL 6)
  (define (setlocale category . name) "C.UTF-8")

  (define (without-slashes path)
    (if (string=? path "/") path (string-trim-right path #\/)))

  (define* (basename path (suffix ""))
    (let ((name (path-last (without-slashes path))))
      (if (string-suffix? suffix name)
          (substring name 0 (- (string-length name) (string-length suffix)))
          name)))

  (define (dirname path)
    (let ((folder (path-folder (without-slashes path))))
      (if (string=? folder "") "." folder)))

  (define (stat path) (%file-status path #t))
  (define (stat:type status) (car status))
  (define (stat:size status) (cadr status))
  (define (stat:mtime status) (exact (floor (caddr status))))

  (define (gettimeofday)
    (call-with-values (lambda () (div-and-mod (exact (round (* (current-second) 1e6))) 1000000))
                      cons))

  (define (current-time) (car (gettimeofday)))
  (define internal-time-units-per-second 1000000000)
  (define (get-internal-real-time) (* (current-jiffy) 1000))
  (define (get-internal-run-time) (* (%processor-microseconds) 1000))
  (define (sleep seconds) (sleep-seconds seconds) 0)
  (define (usleep microseconds) (sleep (/ microseconds 1000000)))

  (define (system command) (* (%system command) 256))
  (define (status:exit-val status) (div status 256))
  (define (version) "3.0")

  ;; The procedure random has one state of its own, whatever it is given.
  (define (seed->random-state seed) (list seed))
  (define (random-state-from-platform) (seed->random-state (current-time)))
  (define *random-state* #f)

  ;; Guile's SRFI 64 has this setting. The one here writes no log.
  (define test-log-to-file #f)

  (define-evaluation guile interaction-environment eval load)

  (define (primitive-eval form) (eval form))

  (define (eval-string text)
    (let ((port (open-input-string text)))
      (do ((form (read port) (read port)) (result (if #f #f) (eval form)))
          ((eof-object? form) result)))))
