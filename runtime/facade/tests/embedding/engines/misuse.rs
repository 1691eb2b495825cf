//! What safe Rust can get wrong. `docs/testing.md` says how to run these under valgrind.

use super::{engine, engine_with, finish, later, poll};
use crate::{Result, failure};
use schemite::{Engine, Handle, Opaque, Procedure, Value};
use std::cell::RefCell;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;
use std::sync::{Arc, Barrier, Mutex};
use std::thread;

const CHURN: &str = "(do ((n 0 (+ n 1))) ((= n 3000)) (make-vector 100))";

#[track_caller]
fn assert_works(engine: &Engine) {
    assert_eq!(engine.eval::<i64>(&format!("{CHURN} (+ 1 2)")).unwrap(), 3);
}

#[test]
fn a_handle_is_refused_by_any_other_heap() -> Result {
    let (home, other) = (engine(), engine());
    let list = home.eval::<Handle>("(list 1 2)")?;
    assert!(failure(other.call::<i64>("car", (&list,))).contains("another"));
    assert!(failure(other.define_value("it", &list)).contains("another"));
    assert!(failure(Value::new(&list)).contains("another"));
    let own = Value::new(vec![1])?;
    assert!(failure(home.call::<i64>("car", (&own,))).contains("another"));
    assert_eq!(other.run(|| list.get::<Vec<i64>>())?, [1, 2]);
    Ok(())
}

#[test]
fn a_smuggled_value_is_refused_and_can_be_cloned_and_dropped() -> Result {
    thread_local!(static SMUGGLED: RefCell<Vec<Value>> = const { RefCell::new(Vec::new()) });
    let engine = engine();
    engine.define("smuggle", |value: Value| SMUGGLED.with_borrow_mut(|all| all.push(value)))?;
    engine.eval::<()>("(smuggle (list 1)) (smuggle (lambda () 1))")?;
    let [list, procedure] = SMUGGLED.take().try_into().unwrap();
    let busy = thread::spawn(move || (0..5).for_each(|_| assert_works(&engine)));
    while !busy.is_finished() {
        assert!(
            list.clone().get::<Vec<i64>>().is_err() && procedure.clone().call::<i64>(()).is_err()
        );
        thread::yield_now();
    }
    busy.join().unwrap();
    assert!(list.as_pair().is_none() && !format!("{list} {procedure:?}").is_empty());
    Ok(())
}

#[test]
fn what_is_not_send_is_neither_used_nor_dropped_elsewhere() -> Result {
    let (engine, count) = (engine(), Rc::new(()));
    let (captured, held) = (count.clone(), count.clone());
    let procedure: Handle = engine.run(|| {
        Value::new(Procedure::<(), usize>::new(move || Rc::strong_count(&captured)))?.get()
    })?;
    let object: Handle = engine.run(|| Value::new(Opaque::new(held))?.get())?;
    assert_eq!(procedure.call::<usize>(())?, 3);
    thread::spawn(move || {
        assert!(failure(procedure.call::<usize>(())).contains("another thread"));
        assert!(
            failure(object.with(|it: &Rc<()>| Rc::strong_count(it))).contains("another thread")
        );
        drop((procedure, object));
        assert_works(&engine);
    })
    .join()
    .unwrap();
    assert_eq!(Rc::strong_count(&count), 3);
    Ok(())
}

/// Has `name` call `function` `with` an engine, which is let go when the result is dropped.
fn define_with_engine(
    engine: &Engine,
    name: &str,
    with: &Engine,
    function: impl Fn(&Engine) -> Result<i64> + Send + 'static,
) -> Arc<Engine> {
    let shared = Arc::new(with.clone());
    let weak = Arc::downgrade(&shared);
    engine.define(name, move || function(&weak.upgrade().unwrap())).unwrap();
    shared
}

#[test]
fn a_callback_cannot_enter_its_own_engine() {
    let engine = engine();
    let _kept = define_with_engine(&engine, "again", &engine, |engine| engine.eval("1"));
    assert!(failure(engine.call::<i64>("again", ())).contains("from within one of its own calls"));
    assert!(
        failure(engine.run(|| engine.eval::<i64>("1")))
            .contains("from within one of its own calls")
    );
    assert_works(&engine);
}

#[test]
fn two_engines_that_call_each_other_do_not_deadlock() {
    let (engines, both_inside) = ([engine(), engine()], Arc::new(Barrier::new(2)));
    let _kept = [0, 1].map(|index| {
        let both_inside = both_inside.clone();
        define_with_engine(&engines[index], "visit", &engines[1 - index], move |other| {
            both_inside.wait();
            other.eval("1")
        })
    });
    let threads = engines.map(|engine| thread::spawn(move || engine.call::<i64>("visit", ())));
    let mut outcomes =
        threads.map(|thread| thread.join().unwrap().map_err(|error| error.to_string()));
    outcomes.sort();
    assert_eq!(
        outcomes,
        [Ok(1), Err("visit: calls on several engines would wait for each other".to_owned())]
    );
}

#[test]
fn an_engine_outlives_any_panic() -> Result {
    fn explode() -> i64 {
        std::panic::resume_unwind(Box::new(()))
    }
    let engine = engine();
    engine.define("explode", explode)?;
    engine.define_async("explode-later", || async {
        later(()).await;
        explode()
    })?;
    let attempts: [&dyn Fn() -> Result<i64>; 5] = [
        &|| engine.eval("(+ 1 (explode))"),
        &|| engine.run(|| Ok(explode())),
        &|| finish(engine.call_async("explode", ())),
        &|| finish(engine.call_async("explode-later", ())),
        &|| engine.coroutine("explode", ())?.next().unwrap(),
    ];
    for attempt in attempts {
        assert!(catch_unwind(AssertUnwindSafe(attempt)).is_err());
        assert_works(&engine);
    }
    Ok(())
}

#[test]
fn a_dropped_future_leaves_the_engine_as_it_was() -> Result {
    let (engine, witness) = (engine(), Arc::new(()));
    let weak = Arc::downgrade(&witness);
    engine.define_async("wait", move || {
        let held = weak.upgrade();
        async move { later(held).await.is_some() }
    })?;
    engine.load("test.scm", "(define p (make-parameter 1)) (define (work) (parameterize ((p 2)) (guard (e (#t 0)) (wait))))")?;
    let mut call = engine.call_async::<bool>("work", ());
    assert!(poll(&mut call).is_pending());
    assert_eq!(Arc::strong_count(&witness), 2);
    thread::spawn(move || drop(call)).join().unwrap();
    assert_eq!((Arc::strong_count(&witness), engine.call::<i64>("p", ())?), (1, 1));
    assert_eq!(failure(engine.eval::<i64>("(error \"uncaught\")")), "uncaught");
    assert_works(&engine);
    Ok(())
}

#[test]
fn a_coroutine_may_outlive_its_engine_or_be_resumed_from_inside_it() -> Result {
    let engine = engine_with("(define (count) (yield 1) (count))");
    let other = Arc::new(Mutex::new(engine.coroutine::<i64>("count", ())?));
    let inner = other.clone();
    engine.define("step", move || inner.lock().unwrap().resume(()))?;
    assert_eq!(engine.eval::<i64>("(+ (step) (step))")?, 2);
    drop(engine);
    assert!(matches!(Vec::from_iter(&mut *other.lock().unwrap())[..], [Err(_)]));
    Ok(())
}

#[test]
fn a_destructor_cannot_enter_the_engine_that_drops_it() -> Result {
    struct Meddler(Handle, Arc<Mutex<Vec<bool>>>);
    impl Drop for Meddler {
        fn drop(&mut self) {
            self.1.lock().unwrap().push(self.0.call::<i64>((1, 2)).is_err());
        }
    }
    let (engine, refusals) = (engine(), Arc::new(Mutex::new(Vec::new())));
    for _ in 0..300 {
        engine.adopt(Meddler(engine.get("+")?, refusals.clone()))?;
    }
    assert_works(&engine);
    drop(engine);
    assert_eq!(*refusals.lock().unwrap(), [true; 300]);
    Ok(())
}
