;; Paths, which are strings, and what the system says about the files at them.
(library (schemite internal common files)
  (export absolute-path? absolute-path path-in path-folder path-last path-stem path-extension
          working-folder with-working-folder file-kind file-directory? file-regular?
          file-symbolic-link? file-size file-time)
  (import (rnrs)
          (only (schemite primitives) %change-directory %file-status %real-path)
          (only (schemite internal dynamic-bindings) call-with-exchange))

  (define (last-index char text)
    (let search ((index (- (string-length text) 1)))
      (cond ((negative? index) #f)
            ((char=? (string-ref text index) char) index)
            (else (search (- index 1))))))

  (define (absolute-path? path)
    (and (positive? (string-length path)) (char=? (string-ref path 0) #\/)))

  (define (path-in folder path)
    (cond ((or (absolute-path? path) (string=? folder "")) path)
          ((eqv? (last-index #\/ folder) (- (string-length folder) 1)) (string-append folder path))
          (else (string-append folder "/" path))))

  (define (absolute-path path) (path-in (working-folder) path))

  ;; All before the last part, which may be nothing.
  (define (path-folder path)
    (let ((slash (last-index #\/ path)))
      (substring path 0 (if slash (max slash 1) 0))))

  (define (path-last path)
    (substring path (+ (or (last-index #\/ path) -1) 1) (string-length path)))

  ;; What follows the last dot of the last part, or #f.
  (define (path-extension path)
    (let* ((name (path-last path)) (dot (last-index #\. name)))
      (and dot (positive? dot) (not (string=? name ".."))
           (substring name (+ dot 1) (string-length name)))))

  ;; All before that dot.
  (define (path-stem path)
    (let ((extension (path-extension path)))
      (if extension (substring path 0 (- (string-length path) (string-length extension) 1)) path)))

  (define working-folder
    (case-lambda
      (() (%real-path "."))
      ((path) (%change-directory path))))

  (define (with-working-folder path thunk)
    (call-with-exchange working-folder path thunk))

  ;; One of regular, directory, symlink and other, or #f if there is no such file.
  (define (file-kind path follows-links?)
    (guard (failure ((i/o-filename-error? failure) #f))
      (car (%file-status path follows-links?))))

  (define (file-directory? path) (eq? (file-kind path #t) 'directory))
  (define (file-regular? path) (eq? (file-kind path #t) 'regular))
  (define (file-symbolic-link? path) (eq? (file-kind path #f) 'symlink))
  (define (file-size path) (cadr (%file-status path #t)))

  ;; The whole seconds from 1970 to the last change.
  (define (file-time path) (exact (floor (caddr (%file-status path #t))))))
