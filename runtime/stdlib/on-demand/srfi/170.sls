;; The part of the POSIX interface that is about files and the process's own state.
(library (srfi 170)
  (export create-directory directory-files open-directory read-directory close-directory
          make-directory-files-generator file-info file-info? file-info:size file-info:mtime
          file-info-directory? file-info-regular? file-info-symlink? current-directory
          set-current-directory! posix-time monotonic-time
          (rename (%delete-directory delete-directory) (%rename-file rename-file)
                  (%real-path real-path) (%process-id pid) (i/o-filename-error? posix-error?)
                  (condition-message posix-error-message)))
  (import (rnrs)
          (only (schemite primitives)
                %change-directory %create-directory %delete-directory %directory-entries
                %file-status %process-id %real-path %rename-file)
          (only (srfi 19) current-time make-time)
          (only (srfi 158) list->generator)
          (schemite internal arguments))

  (define (create-directory path) (%create-directory path))
  (define (current-directory) (%real-path "."))
  (define (set-current-directory! path) (%change-directory path))
  (define (posix-time) (current-time 'time-utc))
  (define (monotonic-time) (current-time 'time-monotonic))

  (define* (directory-files (path ".") (has-hidden? #f))
    (filter (lambda (name) (or has-hidden? (not (char=? (string-ref name 0) #\.))))
            (%directory-entries path)))

  (define (make-directory-files-generator . how) (list->generator (apply directory-files how)))

  ;; A folder is read whole when it is opened.
  (define (open-directory . how) (apply make-directory-files-generator how))
  (define (read-directory directory) (directory))
  (define (close-directory directory) (do () ((eof-object? (directory)))))

  (define-record-type (status make-status file-info?)
    (nongenerative schemite-file-info)
    (sealed #t)
    (fields kind (immutable size file-info:size) seconds))

  (define (file-info path follows-links?) (apply make-status (%file-status path follows-links?)))
  (define (file-info-directory? status) (eq? (status-kind status) 'directory))
  (define (file-info-regular? status) (eq? (status-kind status) 'regular))
  (define (file-info-symlink? status) (eq? (status-kind status) 'symlink))

  (define (file-info:mtime status)
    (let-values (((seconds part) (div-and-mod (exact (status-seconds status)) 1)))
      (make-time 'time-utc (floor (* part 1000000000)) seconds))))
