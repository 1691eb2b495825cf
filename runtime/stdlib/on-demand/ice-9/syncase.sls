;; Old code imports this for syntax-case, which is always there.
(library (ice-9 syncase)
  (export)
  (import))
