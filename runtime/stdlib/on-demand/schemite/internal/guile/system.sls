;; Guile's files, clocks and top level.
(library (schemite internal guile system)
  (export setlocale LC_ALL basename dirname file-name-separator-string access? F_OK R_OK copy-file
          opendir readdir closedir system* effective-version batch-mode? stat lstat
          stat:type stat:size stat:mtime current-time gettimeofday get-internal-real-time
          get-internal-run-time internal-time-units-per-second sleep usleep system status:exit-val
          version seed->random-state random-state-from-platform *random-state* test-log-to-file
          eval primitive-eval eval-string load interaction-environment)
  (import (except (rnrs) read)
          (only (schemite) current-jiffy current-second open-input-string)
          (only (schemite primitives) 
                %directory-entries %file-status %processor-microseconds %system)
          (only (srfi 13) string-join string-suffix? string-trim-right)
          (only (srfi 158) list->generator)
          (schemite internal arguments)
          (schemite internal common evaluation)
          (schemite internal common files)
          (only (schemite internal guile ports) read)
          (only (schemite internal threads) wait-until))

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

  (define file-name-separator-string "/")
  (define F_OK 0)
  (define R_OK 4)

  (define (access? path how)
    (check-that 'access? (lambda (how) (memv how (list F_OK R_OK))) "F_OK or R_OK" how)
    (guard (failure ((i/o-filename-error? failure) #f))
      (if (or (= how F_OK) (file-directory? path))
          (file-exists? path)
          (begin (close-port (open-file-input-port path)) #t))))

  (define (copy-file old new)
    (let ((bytes (call-with-port (open-file-input-port old) get-bytevector-all)))
      (call-with-port (open-file-output-port new (file-options no-fail))
                      (lambda (port) (when (bytevector? bytes) (put-bytevector port bytes))))))

  ;; A folder is read whole when it is opened.
  (define (opendir path) (list->generator (cons* "." ".." (%directory-entries path))))
  (define (readdir folder) (folder))
  (define (closedir folder) (if #f #f))

  (define* (stat path (must-exist? #t))
    (and (or must-exist? (file-exists? path)) (%file-status path #t)))

  (define (lstat path) (%file-status path #f))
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
  (define (sleep seconds) (wait-until (lambda () #f) (+ (current-second) seconds)) 0)
  (define (usleep microseconds) (sleep (/ microseconds 1000000)))

  (define (system command) (* (%system command) 256))
  (define (status:exit-val status) (div status 256))
  (define (version) "3.0")
  (define (effective-version) (version))
  (define (batch-mode?) #t)

  (define (system* . words)
    (define (escaped char) (if (char=? char #\') "'\\''" (string char)))
    (define (quoted word) (string-append "'" (string-join (map escaped (string->list word)) "") "'"))
    (system (string-join (map quoted words))))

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
