//! Stopping Scheme code from another thread.

use crate::Result;
use crate::limits::{assert_stopped, count_to};
use schemite::{Interrupter, scheme};

fn interrupt_from_afar(interrupter: &Interrupter) {
    let interrupter = interrupter.clone();
    std::thread::spawn(move || interrupter.interrupt()).join().unwrap();
}

#[test]
fn another_thread_can_interrupt() {
    let interrupter = Interrupter::for_this_thread();
    let start = || {
        let interrupter = interrupter.clone();
        drop(std::thread::spawn(move || interrupter.interrupt()));
    };
    assert_stopped(scheme! { ({start}) (let spin () (spin)) }, "interrupted");
}

#[test]
fn a_late_interrupt_ends_the_next_call() {
    interrupt_from_afar(&Interrupter::for_this_thread());
    assert_stopped(count_to(10).map(drop), "interrupted");
}

#[test]
fn no_callback_can_hide_an_interrupt() {
    let interrupter = Interrupter::for_this_thread();
    let inner = || {
        interrupt_from_afar(&interrupter);
        count_to(-1)
    };
    let wrapping = || inner().map_err(|error| format!("the plugin failed: {error}"));
    assert_stopped(scheme! { (guard (e (#t #f)) ({wrapping})) }, "interrupted");
    let ignoring = || inner().is_ok();
    assert_stopped(scheme! { ({ignoring}) }, "interrupted");
}

#[test]
fn a_scoped_interrupter_stops_only_the_calls_in_its_scope() -> Result {
    let (late, results) = Interrupter::scoped(|interrupter| {
        let before = count_to(10);
        interrupt_from_afar(&interrupter);
        (interrupter, [before, count_to(-1), count_to(10)])
    });
    assert_eq!(
        results.map(|result| result.map_err(|e| e.is_limit())),
        [Ok(10), Err(true), Err(true)]
    );
    interrupt_from_afar(&late);
    Interrupter::scoped(|unheeded| interrupt_from_afar(&unheeded));
    assert_eq!(count_to(10_000)?, 10_000);
    Ok(())
}

#[test]
fn a_callback_can_interrupt_its_own_call_and_go_on() -> Result {
    let attempt = || {
        Interrupter::scoped(|interrupter| {
            interrupter.interrupt();
            count_to(-1).is_err()
        })
    };
    assert!(scheme! { (and ({attempt}) (do ((n 0 (+ n 1))) ((= n 10000) #t))) }?);
    Ok(())
}
