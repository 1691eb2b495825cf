//! What a host allows. Each test has a thread, and so limits, of its own.

use crate::Result;
use schemite::{Limits, Procedure, Symbol, Value, scheme};
use std::time::Duration;

#[track_caller]
pub fn assert_stopped(result: Result, reason: &str) {
    let error = result.unwrap_err();
    assert!(error.is_limit() && error.message().contains(reason), "{error}");
    assert_eq!(count_to(10).expect("the heap is usable"), 10);
}

pub fn count_to(limit: i64) -> Result<i64> {
    scheme! { (let count ((n 0)) (if (= n {limit}) n (count (+ n 1)))) }
}

fn recurse(depth: i64) -> Result {
    scheme! { (let down ((n {depth})) (if (zero? n) (list) (cons n (down (- n 1))))) }
}

#[test]
fn fuel_is_for_each_call() {
    Limits::new().fuel(100_000).apply();
    (0..200).for_each(|_| assert_eq!(count_to(1000).unwrap(), 1000));
    assert_stopped(count_to(-1).map(drop), "fuel");
    Limits::new().apply();
    assert!(count_to(1_000_000).is_ok());
}

#[test]
fn neither_language_can_ignore_a_limit() {
    Limits::new().fuel(10_000).apply();
    let ignoring = |thunk: Procedure<(), ()>| thunk.call(()).is_ok();
    let result = scheme! {
        (let again () (guard (e (#t #f)) ({ignoring} (lambda () (let spin () (spin))))) (again))
    };
    assert_stopped(result, "fuel");
}

#[test]
fn time() {
    Limits::new().time(Duration::from_millis(20)).apply();
    let result = count_to(-1).map(drop);
    Limits::new().apply();
    assert_stopped(result, "time");
}

#[test]
fn stack() {
    Limits::new().stack_bytes(1 << 20).apply();
    assert!(recurse(1000).is_ok());
    assert_stopped(recurse(-1), "stack limit");
}

#[test]
fn heap() {
    Limits::new().heap_bytes(16 << 20).apply();
    assert_stopped(
        scheme! { (let grow ((all (list))) (grow (cons (make-vector 100) all))) },
        "out of memory",
    );
    assert_stopped(recurse(-1), "recursion is too deep");
    assert!(crate::failure::<()>(scheme! { (make-vector 10000000) }).contains("too large"));
    let garbage: Result =
        scheme! { (do ((n 0 (+ n 1)) (v #f (make-vector 10000))) ((= n 1000) v)) };
    assert!(garbage.is_ok());
}

#[test]
fn a_loop_of_slow_built_ins_is_stopped_within_a_few_turns() -> Result {
    let loops: Vec<(Symbol, Procedure<(Value,), ()>)> = scheme! {
        (import (only (scheme base) make-list) (rnrs eval))
        (define big (expt 3 60000))
        (define other (expt 5 40000))
        (define long (make-list 6000000 0))
        (define twin (make-list 6000000 0))
        (define cells (make-vector 12000000 0))
        (define text (make-string 6000000))
        (define-syntax loops
          (syntax-rules ()
            ((_ (name step) ...)
             (list (list (quote name)
                         (lambda (turns)
                           (let again ((n 1) (last #f))
                             (vector-set! turns 0 n)
                             (vector-set! turns 1 last)
                             (again (+ n 1) step))))
                   ...))))
        (define measure (eval (quote (lambda (x) (length x))) (environment (quote (rnrs)))))
        (loops (gcd (gcd big other))
               (ratio (/ big other))
               (length (length long))
               (equal (equal? long twin))
               (search (memq 1 long))
               (fill (vector-fill! cells 1))
               (hash (string-hash text))
               (applied (apply length (list long)))
               (interpreted (measure long)))
    }?;
    for (name, run) in loops {
        let turns: Value = scheme! { (vector 0 #f) }?;
        Limits::new().time(Duration::from_millis(1)).apply();
        let result = run.call((turns.clone(),));
        Limits::new().apply();
        assert_stopped(result, "time");
        // Without a check after each, there would be a time slice's worth: hundreds.
        let (turns, ()): (u32, ()) = turns.get()?;
        assert!(turns < 40, "{turns} turns of {name}");
    }
    Ok(())
}

#[test]
fn a_limit_undoes_dynamic_bindings_wherever_it_strikes() -> Result {
    type Thunk<R> = Procedure<(), R>;
    let (bind, state): (Procedure<(i64,), ()>, Thunk<String>) = scheme! {
        (import (schemite) (only (scheme base) open-output-string) (only (scm) fluid-let))
        (define plain (make-parameter 1))
        (define doubled (make-parameter 1 (lambda (n) (* 2 n))))
        (define fluid 3)
        (define exits 0)
        (define console (current-output-port))
        (define (bind)
          (parameterize ((plain 10) (doubled 10) (current-output-port (open-output-string)))
            (fluid-let ((fluid 30))
              (with-output-to-string (lambda () (parameterize ((plain 20)) 0))))))
        (values (lambda (delay)
                  (dynamic-wind values
                                (lambda ()
                                  (let wait ((n delay)) (when (> n 0) (wait (- n 1))))
                                  (let again () (bind) (again)))
                                (lambda () (set! exits 1))))
                (lambda ()
                  (format "~a" (list (plain) (doubled) fluid exits (eq? console (current-output-port))))))
    }?;
    for delay in 0..300 {
        Limits::new().fuel(1000).apply();
        assert_stopped(bind.call((delay,)), "fuel");
        assert_eq!(state.call(())?, "(1 2 3 0 #t)", "after {delay} steps");
    }
    Ok(())
}

#[test]
fn bindings_are_undone_when_they_fill_the_heap_or_the_code_exits() -> Result {
    let (nest, quit, depth): (Value, Value, Procedure<(), i64>) = scheme! {
        (import (schemite) (only (scheme process-context) emergency-exit))
        (define depth (make-parameter 0))
        (define (nest) (parameterize ((depth (+ (depth) 1))) (nest)))
        (values nest (lambda () (parameterize ((depth 1)) (emergency-exit 3))) depth)
    }?;
    Limits::new().heap_bytes(8 << 20).apply();
    assert_stopped(nest.call(()), "out of memory");
    assert_eq!(quit.call::<()>(()).unwrap_err().exit_status(), Some(3));
    assert_eq!(depth.call(())?, 0);
    Ok(())
}

#[test]
fn a_procedure_that_poses_as_a_parameter_does_not_run_after_a_limit() {
    let mut calls = 0;
    Limits::new().fuel(10_000).apply();
    let result = scheme! {
        (import (schemite))
        (define note {|| calls += 1})
        (parameterize (((lambda any (note)) 1)) (let spin () (spin)))
    };
    assert_stopped(result, "fuel");
    assert_eq!(calls, 2);
}

#[test]
fn plain_functions_are_stopped_between_their_effects() -> Result {
    let runs: Vec<Procedure<(Value,), ()>> = scheme! {
        (define (count! cells)
          (vector-set! cells 0 (+ (vector-ref cells 0) 1))
          (vector-set! cells 1 (+ (vector-ref cells 1) 1)))
        (define (spin cells) (count! cells) (spin cells))
        (define (branch cells n) (when (> n 0) (count! cells) (branch cells (- n 1)) (branch cells (- n 1))))
        (define (fib n) (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2)))))
        (list spin (lambda (cells) (branch cells 80)) (lambda (cells) (count! cells) (fib 80)))
    }?;
    let by_time = Limits::new().time(Duration::from_millis(50));
    for run in runs {
        for (limits, reason) in [(by_time, "time"), (Limits::new().fuel(10_000), "fuel")] {
            let cells: Value = scheme! { (vector 0 0) }?;
            limits.apply();
            let result = run.call((cells.clone(),));
            Limits::new().apply();
            assert_stopped(result, reason);
            let (first, second): (u64, u64) = cells.get()?;
            assert_eq!(first, second);
        }
    }
    Ok(())
}
