;; Chez Scheme's files, clocks, settings and top level.
(library (schemite internal chez system)
  (export open-output-file call-with-output-file with-output-to-file read console-input-port
          console-output-port console-error-port delete-file path-absolute? directory-separator
          command-line-arguments scheme-version scheme-version-number abort time current-time
          date-and-time sleep
          optimize-level print-gensym print-graph print-brackets pretty-line-length case-sensitive
          library-directories source-directories collect-request-handler print-length print-level
          generate-inspector-information compile-imported-libraries suppress-greeting random-seed
          unget-char machine-type threaded? directory-separator?
          eval load interaction-environment scheme-environment top-level-value top-level-bound?
          define-top-level-value set-top-level-value!)
  (import (rename (except (rnrs) open-output-file call-with-output-file with-output-to-file read)
                  (delete-file r6rs:delete-file))
          (prefix (only (rnrs) open-output-file) r6rs:)
          (only (rnrs eval) environment)
          (only (schemite) make-parameter parameterize)
          (only (schemite primitives) %cyclic? %read-dialect)
          (prefix (only (srfi 19) current-time) srfi:)
          (only (srfi 19) current-date date->string time-nanosecond time-second)
          (schemite internal arguments)
          (only (schemite internal chez records) with-records)
          (schemite internal common control)
          (only (schemite internal common lists) seed-random!)
          (only (schemite internal common ports) unread-char)
          (schemite internal common evaluation)
          (schemite internal common files)
          (schemite internal port-services))

  (define* (open-output-file path (options '()))
    (let ((options (if (list? options) options (list options))))
      (cond ((memq 'append options) (open-for-output path #t))
            ((or (memq 'replace options) (memq 'truncate options)) (open-for-output path #f))
            (else (r6rs:open-output-file path)))))

  (define* (call-with-output-file path receiver (options '()))
    (call-with-port (open-output-file path options) receiver))

  (define* (with-output-to-file path thunk (options '()))
    (call-with-output-file path
                           (lambda (port) (parameterize ((current-output-port port)) (thunk)))
                           options))

  (define* (read (port (current-input-port)))
    (let ((datum (reading port (%read-dialect port 'chez))))
      (if (%cyclic? datum) datum (with-records datum))))

  (define console-input (current-input-port))
  (define console-output (current-output-port))
  (define (console-input-port) console-input)
  (define (console-output-port) console-output)
  (define (console-error-port) (current-error-port))

  (define* (delete-file path (is-required #f))
    (guard (failure ((and (not is-required) (i/o-filename-error? failure)) #f))
      (r6rs:delete-file path)
      #t))

  (define (path-absolute? path) (absolute-path? path))
  (define (directory-separator) #\/)
  (define (directory-separator? char) (char=? char (directory-separator)))
  (define (unget-char port char) (unread-char char port))
  (define (threaded?) #f)
  (define (machine-type) 'schemite)
  (define (command-line-arguments) (cdr (command-line)))
  (define (scheme-version) "schemite, as Chez Scheme Version 9.5")
  (define (scheme-version-number) (values 9 5 8))
  (define (abort . ignored) (exit 255))

  (define (call-timed form thunk)
    (let ((processor (processor-milliseconds)) (real (milliseconds)))
      (begin0 (thunk)
              (write (list 'time form))
              (for-each display
                        (list "\n    " (/ (- (processor-milliseconds) processor) 1e3)
                              "s elapsed cpu time\n    " (/ (- (milliseconds) real) 1e3)
                              "s elapsed real time\n")))))

  (define-syntax time
    (syntax-rules ()
      ((_ form) (call-timed 'form (lambda () form)))))

  (define* (current-time (type 'time-utc)) (srfi:current-time type))
  (define (date-and-time) (date->string (current-date) "~a ~b ~e ~H:~M:~S ~Y"))
  (define (sleep duration)
    (sleep-seconds (+ (time-second duration) (/ (time-nanosecond duration) 1e9))))

  ;; Programs set these to steer Chez Scheme's compiler, printer and collector. They keep their
  ;; values, and steer nothing.
  (define optimize-level (make-parameter 0))
  (define print-gensym (make-parameter #t))
  (define print-graph (make-parameter #f))
  (define print-brackets (make-parameter #t))
  (define pretty-line-length (make-parameter 75))
  (define case-sensitive (make-parameter #t))
  (define library-directories (make-parameter '(("." . "."))))
  (define source-directories (make-parameter '(".")))
  (define collect-request-handler (make-parameter values))
  (define print-length (make-parameter #f))
  (define print-level (make-parameter #f))
  (define generate-inspector-information (make-parameter #t))
  (define compile-imported-libraries (make-parameter #f))
  (define suppress-greeting (make-parameter #f))

  (define seed 1)

  (define random-seed
    (case-lambda
      (() seed)
      ((new) (seed-random! new) (set! seed new))))

  (define-evaluation chez interaction-environment eval load)

  (define (scheme-environment) (environment '(chezscheme)))

  (define* (top-level-value name (within (interaction-environment))) (eval name within))

  (define* (top-level-bound? name (within (interaction-environment)))
    (guard (failure ((or (undefined-violation? failure) (syntax-violation? failure)) #f))
      (eval name within)
      #t))

  (define* (define-top-level-value name value (within (interaction-environment)))
    (eval `(define ,name ',value) within))

  (define (set-top-level-value! . arguments) (apply define-top-level-value arguments)))
