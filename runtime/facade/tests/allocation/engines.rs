//! Engines take little, and give all of it back.

use crate::counting::measure;
use crate::{MEGABYTE, Result};
use schemite::Engine;
use std::task::{Context, Waker};

const ROUNDS: usize = 2000;

fn engine() -> Engine {
    Engine::builder().import("(scheme base) (only (schemite) collect)").build().unwrap()
}

/// A script with a library, macros, a record type, and a name that no other version has.
fn script(version: usize) -> String {
    format!(
        "(define-library (own) (export wrap) (import (scheme base))
           (begin (define-record-type box (make-box it) box? (it content))
                  (define (wrap n) (let-syntax ((m (syntax-rules () ((_) n)))) (make-box (m))))))
         (import (own))
         (define-syntax twice (syntax-rules () ((_ x) (* 2 x))))
         (define-record-type point (make-point x) point? (x point-x))
         (define (helper-{version}) (point-x (make-point {version})))
         (define (price) (twice (helper-{version})))"
    )
}

#[test]
fn reloading_leaves_nothing() {
    let engine = engine();
    let reload = |versions: std::ops::Range<usize>| {
        for version in versions {
            engine.load("shop.scm", script(version)).unwrap();
            assert!(engine.load("shop.scm", script(version) + "(if)").is_err());
            assert_eq!(engine.eval::<usize>("(price)").unwrap(), 2 * version);
        }
        engine.eval::<()>("(collect) (collect)").unwrap();
    };
    reload(0..ROUNDS / 4);
    let ((), growth) = measure(|| reload(ROUNDS / 4..ROUNDS));
    assert!(growth.blocks < 1500 && growth.at_end < MEGABYTE / 2, "{growth:?}");
}

#[test]
fn a_dropped_engine_leaves_nothing() {
    let cycle = |version| {
        let engine = Engine::builder().import("(scheme base) (srfi 2)").build().unwrap();
        engine.define("rate", || 1).unwrap();
        engine.load("shop.scm", script(version)).unwrap();
    };
    cycle(0);
    let ((), growth) = measure(|| (0..ROUNDS / 20).for_each(cycle));
    assert_eq!((growth.blocks, growth.at_end), (0, 0));
}

#[test]
fn a_suspended_call_takes_little() -> Result {
    const CALLS: usize = 100_000;
    let engine = engine();
    engine.define_async("wait", std::future::pending::<i64>)?;
    engine.load("wait.scm", "(define (serve n) (+ n (wait)))")?;
    let start = |n| {
        let mut call = Box::pin(engine.call_async::<i64>("serve", (n,)));
        assert!(call.as_mut().poll(&mut Context::from_waker(Waker::noop())).is_pending());
        call
    };
    let (_calls, growth) = measure(|| Vec::from_iter((0..CALLS).map(start)));
    assert!(growth.at_end < 1000 * CALLS, "{growth:?}");
    Ok(())
}
