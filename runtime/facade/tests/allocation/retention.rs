//! What is no longer needed is let go.

use crate::counting::measure;
use crate::{MEGABYTE, Result, enter};
use schemite::{Limits, scheme};

/// Evaluates `form`, which may use `n`, often enough to settle and then 3,000 times more.
#[track_caller]
fn assert_leaves_nothing(form: &str) {
    let repeat = |from, to| {
        let round = format!("(eval `{form} (interaction-environment))");
        enter(&format!("(do ((n {from} (+ n 1))) ((= n {to}) (collect) (collect)) {round})"))
            .unwrap()
    };
    repeat(0, 1000);
    let (_, growth) = measure(|| repeat(1000, 4000));
    assert!(growth.blocks < 3000, "{form} leaves something each time: {growth:?}");
}

#[test]
fn eval_frees_local_definitions() {
    assert_leaves_nothing("(let () (define-record-type cell (fields v)) (cell-v (make-cell ,n)))");
    assert_leaves_nothing("(define (f) (define-syntax m (syntax-rules () ((_) ,n))) (m))");
}

#[test]
fn eval_frees_what_is_defined_again() {
    assert_leaves_nothing("(define-record-type cell (fields v))");
    assert_leaves_nothing("(define-syntax m (lambda (form) ,n))");
    enter("(import (only (scheme base) define-record-type define-values))").unwrap();
    assert_leaves_nothing("(define-record-type cell (make-cell v) cell? (v cell-v))");
    assert_leaves_nothing("(define-values (a b) (values ,n (make-vector 100)))");
}

#[test]
fn eval_frees_environments() {
    assert_leaves_nothing(
        "(environment '(prefix (only (rnrs control) when) ,(string->symbol (format \"p~a:\" n))))",
    );
}

#[test]
fn eval_does_not_copy_quoted_data() {
    enter("(define table (vector->list (make-vector 200000 3))) (collect)").unwrap();
    let (_, growth) = measure(|| enter("(eval `(car ',table) (interaction-environment))").unwrap());
    assert!(growth.at_peak < MEGABYTE, "{growth:?}");
}

#[test]
fn the_interpreter_keeps_no_dead_variable_alive() -> Result {
    enter(
        "(define (from n) (cons (make-vector 100) (delay (from (+ n 1)))))
         (define (walk cells n) (if (zero? n) 0 (walk (force (cdr cells)) (- n 1))))",
    )?;
    Limits::new().heap_bytes(8 * MEGABYTE).apply();
    for body in [
        "(+ 1 (walk cells 40000))",
        "(if (pair? cells) (+ 1 (walk cells 40000)) cells)",
        "(let ((first cells) (one 1)) (+ (walk first 40000) one))",
        "(let ((one 1)) (define (go) (+ (walk cells 40000) one)) (* 1 (go)))",
    ] {
        assert_eq!(
            enter(&format!("((lambda (cells) {body}) (from 0))"))?.get::<i64>()?,
            1,
            "{body}"
        );
    }
    Ok(())
}

#[test]
fn memory_is_given_back_after_a_spike() {
    enter("0").unwrap();
    let (result, growth) = measure(|| -> Result {
        scheme! {
            (define sink (vector->list (make-vector 3000000 0)))
            (do ((n 0 (+ n 1))) ((= n 2000000)) (set! sink (make-vector 100 n)))
        }
    });
    result.unwrap();
    assert!(growth.at_peak > 64 * MEGABYTE && growth.at_end < 24 * MEGABYTE, "{growth:?}");
}

#[test]
fn a_dropped_error_lets_go_of_what_was_raised() -> Result {
    Limits::new().heap_bytes(16 * MEGABYTE).apply();
    for _ in 0..5 {
        assert!(!enter("(raise (make-bytevector 10000000))").unwrap_err().is_limit());
        enter("(collect)")?;
    }
    Ok(())
}
