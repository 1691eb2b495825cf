use super::{builder, engine, finish, later, poll};
use crate::{Result, failure};
use schemite::{Engine, Handle, Limit, Limits};

fn with_fetch(engine: Engine, script: &str) -> Engine {
    let fetch = |n: i64| later(if n < 0 { Err("out of stock") } else { Ok(n) });
    engine.define_async("fetch", fetch).unwrap();
    engine.load("test.scm", script).unwrap();
    engine
}

#[test]
fn a_call_awaits_anywhere_and_goes_on_in_another_thread() -> Result {
    let engine = with_fetch(engine(), "(define (total all) (apply + (map fetch all)))");
    let mut call = engine.call_async::<i64>("total", (vec![1, 2, 3],));
    assert!(poll(&mut call).is_pending());
    assert_eq!(std::thread::spawn(move || finish(call)).join().unwrap()?, 6);
    Ok(())
}

#[test]
fn calls_that_wait_together_have_their_own_handlers_and_parameters() -> Result {
    let engine = with_fetch(
        engine(),
        "(define who (make-parameter \"nobody\"))
         (define (serve name n)
           (parameterize ((who name))
             (guard (e (#t (string-append name \": \" (error-object-message e))))
               (fetch n)
               (who))))",
    );
    let mut calls =
        [("a", 1), ("b", -1), ("c", 1)].map(|it| engine.call_async::<String>("serve", it));
    assert!(calls.iter_mut().all(|call| poll(call).is_pending()));
    assert_eq!(engine.call::<String>("who", ())?, "nobody");
    assert_eq!(calls.map(|call| finish(call).unwrap()), ["a", "b: out of stock", "c"]);
    Ok(())
}

#[test]
fn waiting_is_no_exit_from_a_dynamic_wind() -> Result {
    let script = "(define log '()) (define (note it) (lambda () (set! log (cons it log))))
        (define (work) (dynamic-wind (note 1) (lambda () (fetch 1) (fetch 2)) (note 2)) log)";
    assert_eq!(finish(with_fetch(engine(), script).call_async::<Vec<i64>>("work", ()))?, [2, 1]);
    Ok(())
}

#[test]
fn a_long_computation_yields_to_the_executor_and_keeps_to_its_limits() -> Result {
    let engine = with_fetch(
        builder().limits(Limits::new().fuel(3_000_000)).build()?,
        "(define (spin) (spin))",
    );
    let mut call = engine.call_async::<()>("spin", ());
    assert!(poll(&mut call).is_pending());
    assert_eq!(engine.call::<i64>("+", (1, 2))?, 3);
    assert_eq!(finish(call).unwrap_err().limit(), Some(Limit::Fuel));
    Ok(())
}

#[test]
fn awaiting_does_not_renew_the_fuel() -> Result {
    let engine = with_fetch(
        builder().limits(Limits::new().fuel(10_000)).build()?,
        "(define (spin) (fetch 1) (spin))",
    );
    assert_eq!(finish(engine.call_async::<()>("spin", ())).unwrap_err().limit(), Some(Limit::Fuel));
    Ok(())
}

#[test]
fn only_an_asynchronous_call_can_await() -> Result {
    let engine = engine();
    engine.define("through-rust", |thunk: Handle| thunk.call::<i64>(()))?;
    let engine = with_fetch(engine, "(define (nested) (through-rust (lambda () (fetch 1))))");
    assert!(failure(engine.call::<i64>("fetch", (1,))).contains("only `call_async` can await"));
    assert!(
        failure(finish(engine.call_async::<i64>("nested", ()))).contains("beneath a Rust function")
    );
    assert!(failure(finish(engine.call_async::<i64>("missing", ()))).contains("is not defined"));
    Ok(())
}

#[test]
fn a_hosts_future_may_call_the_engine() -> Result {
    let engine = engine();
    let inner = engine.get::<Handle>("+")?;
    engine.define_async("add", move |a: i64, b: i64| inner.call_async::<i64>((a, b)))?;
    assert_eq!(finish(engine.call_async::<i64>("add", (1, 2)))?, 3);
    Ok(())
}

#[test]
fn a_waiting_call_survives_a_reload() -> Result {
    let engine = with_fetch(
        engine(),
        "(define (old n) (* n 2)) (define (rate) 1) (define (work) (old (+ (fetch 1) (rate))))",
    );
    let mut call = engine.call_async::<i64>("work", ());
    assert!(poll(&mut call).is_pending());
    engine.load("test.scm", "(define (rate) 10)")?;
    assert_eq!(finish(call)?, 22);
    Ok(())
}
