use super::{engine, engine_with};
use crate::{Result, failure};

#[test]
fn clones_are_one_engine_and_two_engines_share_nothing() -> Result {
    let script = "(define count 0) (define (next!) (set! count (+ count 1)) count)";
    let (one, other) = (engine_with(script), engine_with(script));
    let clone = one.clone();
    assert_eq!(std::thread::spawn(move || clone.call::<i64>("next!", ())).join().unwrap()?, 1);
    assert_eq!(one.call::<i64>("next!", ())?, 2);
    assert_eq!(other.call::<i64>("next!", ())?, 1);
    Ok(())
}

#[test]
fn threads_take_turns() -> Result {
    let engine =
        engine_with("(define all '()) (define (add! n) (set! all (cons (make-vector 50 n) all)))");
    std::thread::scope(|scope| {
        for _ in 0..4 {
            scope.spawn(|| (0..500).for_each(|n| engine.call::<()>("add!", (n,)).unwrap()));
        }
    });
    assert_eq!(
        engine.eval::<i64>("(apply + (map (lambda (v) (vector-ref v 49)) all))")?,
        4 * 499 * 250
    );
    Ok(())
}

#[test]
fn a_new_version_replaces_its_definitions_and_keeps_other_state() -> Result {
    let engine = engine();
    engine.eval::<()>("(define visits 7)")?;
    engine.load("rules", "(define (rate) 1) (define (old) 0) (define (abs n) 'mine)")?;
    engine.load("shop", "(define (price) (* visits (rate)))")?;
    engine.load("rules", "(define (rate) 2)")?;
    assert_eq!(engine.call::<i64>("price", ())?, 14);
    assert_eq!(failure(engine.call::<i64>("old", ())), "`old` is not defined as a variable");
    assert_eq!(engine.call::<i64>("abs", (-3,))?, 3);
    Ok(())
}

#[test]
fn a_new_version_cannot_lean_on_the_old_one() -> Result {
    let engine = engine_with("(define (helper) 1)");
    assert_eq!(
        failure(engine.load("test.scm", "(helper)")),
        "helper: the variable is not defined yet"
    );
    engine.load("test.scm", "(define-syntax twice (syntax-rules () ((_ x) (* 2 x))))")?;
    engine.load("test.scm", "(define (f) (twice 4)) (define (twice x) (+ x 1))")?;
    assert_eq!(engine.call::<i64>("f", ())?, 5);
    Ok(())
}

#[test]
fn a_name_stays_with_whoever_defined_it_last() -> Result {
    let engine = engine_with("(define a 1) (define b 1)");
    engine.load("other.scm", "(define a 2)")?;
    engine.define_value("b", 3)?;
    engine.load("test.scm", "")?;
    assert_eq!(engine.eval::<(i64, i64)>("(list a b)")?, (2, 3));
    Ok(())
}

#[test]
fn a_load_that_cannot_be_read_or_expanded_changes_nothing() -> Result {
    let library = |n| {
        format!(
            "(define-library (own) (export n) (import (scheme base)) (begin (define n {n}))) (import (own))"
        )
    };
    let engine =
        engine_with(&(library(1) + "(define (f) 1) (define-syntax m (syntax-rules () ((_) 1)))"));
    let changes = library(2)
        + "(define (f) 2) (define-syntax m (syntax-rules () ((_) 2))) (define car 2) (define new 2)";
    for flaw in ["(", "(if)", "(import (scheme file))"] {
        assert!(engine.load("test.scm", changes.clone() + flaw).is_err());
        assert_eq!(engine.eval::<Vec<i64>>("(import (own)) (list n (f) (m) (car '(1)))")?, [1; 4]);
        assert!(engine.eval::<i64>("new").is_err());
    }
    engine.load("test.scm", changes)?;
    assert_eq!(engine.eval::<Vec<i64>>("(list n (f) (m) car new)")?, [2; 5]);
    Ok(())
}

#[test]
fn an_error_in_a_running_script_leaves_the_rest_as_it_was() -> Result {
    let engine = engine_with("(define a 1) (define b 1)");
    assert_eq!(
        failure(engine.load("test.scm", "(define a 2) (error \"halt\") (define b 2)")),
        "halt"
    );
    assert_eq!(engine.eval::<(i64, i64)>("(list a b)")?, (2, 1));
    Ok(())
}

#[test]
fn a_macro_may_outlive_the_library_that_made_it() -> Result {
    let library = "(define-library (own) (export teach) (import (scheme base))
        (begin (define (secret) 1)
               (define-syntax teach (syntax-rules () ((_ name) (define-syntax name (syntax-rules () ((_) (secret)))))))))
        (import (own))";
    let engine = engine_with(library);
    assert_eq!(engine.eval::<i64>("(teach pupil) (pupil)")?, 1);
    engine.load("test.scm", library)?;
    assert!(failure(engine.eval::<i64>("(pupil)")).contains("not defined"));
    assert_eq!(engine.eval::<i64>("(teach pupil) (pupil)")?, 1);
    Ok(())
}

#[test]
fn a_script_may_be_as_an_editor_saved_it() {
    let error = engine().load("dos.scm", "\u{FEFF}(define a 1)\r\n\r\n  (car a)\r\n").unwrap_err();
    assert_eq!(error.location(), Some(("dos.scm", 3)));
}
