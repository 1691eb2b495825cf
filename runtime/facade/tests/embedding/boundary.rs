//! Control and ownership where the languages call each other.

use crate::{Result, failure};
use schemite::{Error, Lend, Opaque, Procedure, Value, scheme};
use std::any::Any;
use std::cell::{Cell, RefCell};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;
use std::sync::Arc;

type Thunk = Procedure<(), Value>;

/// Runs its closure when it is dropped.
struct OnDrop<F: FnMut()>(F);

impl<F: FnMut()> Drop for OnDrop<F> {
    fn drop(&mut self) {
        self.0();
    }
}

fn collect() {
    let () = scheme! { (import (schemite)) (collect) }.expect("the heap is usable");
}

#[test]
fn calls_nest_until_the_native_stack_is_short() -> Result {
    let through_rust = |next: Procedure<(i64,), i64>, n: i64| next.call((n,));
    let count = |from: i64| -> Result<i64> {
        scheme! { (let down ((n {from})) (if (zero? n) 0 (+ 1 ({through_rust} down (- n 1))))) }
    };
    assert_eq!(count(100)?, 100);
    assert!(failure(count(-1)).contains("nest too deeply"));
    Ok(())
}

#[test]
fn an_error_goes_to_any_thread() {
    let error = (scheme! { (raise (list 1 2)) } as Result).unwrap_err();
    assert_eq!(error.raised().unwrap().to_string(), "(1 2)");
    let boxed: Box<dyn std::error::Error + Send + Sync> = error.into();
    let elsewhere =
        std::thread::spawn(move || boxed.downcast::<Error>().unwrap().raised().is_none());
    assert!(elsewhere.join().unwrap());
}

#[test]
fn guard_catches_a_rust_error_and_a_wrong_argument() -> Result {
    let parse = |text: String| text.parse::<u8>();
    let caught: Vec<Value> = scheme! {
        (define (try . arguments)
          (guard (e ((error? e) (condition-message e)) ((assertion-violation? e) 'misuse))
            (apply {parse} arguments)))
        (list (try "7") (try "x") (try 7) (try))
    }?;
    assert_eq!(format!("{caught:?}"), r#"[7, "invalid digit found in string", misuse, misuse]"#);
    Ok(())
}

#[test]
fn a_raised_object_passes_through_rust_as_itself() -> Result {
    let boxing = |thunk: Thunk| thunk.call(()).map_err(Box::<dyn std::error::Error>::from);
    assert!(scheme! {
        (define token (list 'unique))
        (eq? token (guard (e (#t e)) ({boxing} (lambda () (raise token)))))
    }?);
    Ok(())
}

#[test]
fn an_escape_runs_exits_and_destructors_in_order() -> Result {
    let log = RefCell::new(Vec::new());
    let note = |word: String| log.borrow_mut().push(word);
    let holding = |thunk: Thunk| {
        let _held = OnDrop(|| note("rust".into()));
        thunk.call(())
    };
    let result: i64 = scheme! {
        (define (within name thunk) (dynamic-wind values thunk (lambda () ({note} name))))
        (call/cc (lambda (k)
          (within 'outer (lambda () ({holding} (lambda () (within 'inner (lambda () (k 7)))))))))
    }?;
    assert_eq!((result, log.take().join(" ")), (7, "inner rust outer".into()));
    Ok(())
}

#[test]
fn a_panic_runs_exits_and_goes_on_in_rust() {
    let exits = Cell::new(0);
    let explode = || -> () { std::panic::resume_unwind(Box::new(42)) };
    let leave = || exits.set(exits.get() + 1);
    let call = |thunk: Thunk| thunk.call(());
    let outcome = catch_unwind(AssertUnwindSafe(|| -> Result {
        scheme! {
            (guard (e (#t 'caught))
              (dynamic-wind values (lambda () ({call} (lambda () (dynamic-wind values {explode} {leave})))) {leave}))
        }
    }));
    assert_eq!((outcome.unwrap_err().downcast_ref(), exits.get()), (Some(&42), 2));
    collect();
}

#[test]
fn exit_is_an_error_and_not_the_end_of_the_host() {
    let call = |thunk: Thunk| thunk.call(());
    let result: Result = scheme! { ({call} (lambda () (exit 3))) };
    assert_eq!(result.unwrap_err().exit_status(), Some(3));
}

#[test]
fn a_continuation_ends_with_its_rust_caller() -> Result {
    let late: Value = scheme! { (call/cc values) }?;
    assert!(failure::<()>(late.call([1])).contains("whose Rust caller has returned"));
    Ok(())
}

struct Score(i64);

impl Lend for Score {}

#[test]
fn a_borrow_ends_with_its_block() -> Result {
    let mut score = Score(1);
    let word = String::from("borrowed");
    let bump = |score: Opaque<Score>| score.with_mut(|score| score.0 += 1);
    let (object, closure): (Opaque<Score>, Value) =
        scheme! { (let ((s {&mut score})) ({bump} s) (values s {|| word.len()})) }?;
    assert_eq!(score.0, 2);
    assert!(failure::<()>(scheme! { ({bump} {score}) }).contains("cannot be changed"));
    drop(word);
    assert!(failure(object.with(|score| score.0)).contains("block that has ended"));
    assert!(failure::<()>(closure.call(())).contains("block that has ended"));
    Ok(())
}

#[test]
fn nothing_is_borrowed_mutably_twice() {
    let object = Opaque::new(Score(0));
    assert!(failure(object.with_mut(|_| object.with(|_| ())).flatten()).contains("being changed"));
    let reentered: Result = scheme! {
        (define call {|thunk: Thunk| thunk.call(())})
        (call (lambda () (call values)))
    };
    assert!(failure(reentered).contains("while it was running"));
}

#[test]
fn objects_and_closures_are_dropped_when_collected() -> Result {
    let alive = Rc::new(());
    let captured = alive.clone();
    let count = Procedure::new(move || Rc::strong_count(&captured));
    let kept: Value = scheme! { (vector {Opaque::new(alive.clone())} {Some(count)}) }?;
    collect();
    assert_eq!((scheme! { ((vector-ref {kept} 1)) } as Result<usize>)?, 3);
    drop(kept);
    (0..2).for_each(|_| collect());
    assert_eq!(Rc::strong_count(&alive), 1);
    Ok(())
}

#[test]
fn a_destructor_cannot_call_scheme() {
    let outcome = Rc::new(RefCell::new(String::new()));
    let noted = outcome.clone();
    drop(Opaque::new(OnDrop(move || *noted.borrow_mut() = failure::<i8>(scheme!(1)))));
    collect();
    assert!(outcome.borrow().contains("while the collector drops an object"));
}

#[test]
fn a_destructor_may_make_values_or_panic() -> Result {
    let made = Rc::new(RefCell::new(Vec::new()));
    let noted = made.clone();
    drop(Opaque::new(OnDrop(move || noted.borrow_mut().push(Value::new(["a"; 3]).unwrap()))));
    (0..2).for_each(|_| collect());
    assert_eq!(made.borrow()[0].to_string(), "(a a a)");

    drop(Opaque::new(OnDrop(|| std::panic::resume_unwind(Box::new(())))));
    assert!(catch_unwind(collect).is_err());
    collect();
    assert_eq!(made.borrow()[0].get::<Vec<String>>()?, ["a"; 3]);
    Ok(())
}

#[test]
fn handles_may_outlive_their_heap() {
    thread_local!(static LATE: RefCell<Option<Box<dyn Any>>> = const { RefCell::new(None) });
    let keep = || {
        // This is made before the heap, and so is dropped after it on most systems.
        LATE.set(None);
        let list: Value = scheme! { (list "a") }.unwrap();
        let object = Opaque::new(1);
        let look = move || {
            assert!(["(a)", "#<gone>"].contains(&&*list.to_string()));
            assert_eq!(object.with(|n| *n).unwrap(), 1);
        };
        LATE.set(Some(Box::new(OnDrop(look))));
    };
    std::thread::spawn(keep).join().unwrap();
}

#[test]
fn a_heap_is_freed_with_its_thread() {
    let alive = Arc::new(());
    let held = alive.clone();
    let keep = move || {
        let object =
            Opaque::new((held, OnDrop(|| assert!(failure::<i8>(scheme!(1)).contains("is gone")))));
        let _cycle: Value =
            scheme! { (letrec ((kept {object}) (f (lambda () (list f kept)))) f) }.unwrap();
    };
    std::thread::spawn(keep).join().unwrap();
    assert_eq!(Arc::strong_count(&alive), 1);
}
