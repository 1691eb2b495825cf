;; Accounts, and what can be done with them.
(library (bank ledger)
  (export make-account account? account-owner account-balance account-balance-set!
          make-savings savings-rate describe overdrawn? deposit! withdraw! close! richest
          no-funds? no-funds-shortfall)
  (import (rnrs))

  ;; Money that belongs to someone.
  (define-record-type account (fields owner (mutable balance)))

  ;; An account that earns interest.
  (define-record-type savings (parent account) (fields rate))

  ;; Raised by a withdrawal of more than there is.
  (define-condition-type &no-funds &error make-no-funds no-funds? (shortfall no-funds-shortfall))

  ;; A line for a statement.
  (define (describe account)
    (string-append (account-owner account) ": " (number->string (account-balance account))))

  (define (overdrawn? account) (negative? (account-balance account)))
  (define (close! account) (account-balance-set! account 0))

  (define (deposit! account amount)
    (account-balance-set! account (+ (account-balance account) amount)))

  (define (withdraw! account amount)
    (when (> amount (account-balance account))
      (raise (condition (make-no-funds (- amount (account-balance account)))
                        (make-message-condition "not enough money"))))
    (deposit! account (- amount)))

  ;; The account with the most money, if there is any account.
  (define (richest accounts)
    (fold-left (lambda (best next)
                 (if (and best (>= (account-balance best) (account-balance next))) best next))
               #f accounts)))
