//! A thread with little stack gets errors, and never overflows it.

use crate::{Result, failure};
use schemite::{Error, FromScheme, Limits, Value, scheme};

fn on_stacks(job: fn()) {
    for kilobytes in [128, 256, 1024] {
        let thread = std::thread::Builder::new().stack_size(kilobytes << 10).spawn(job);
        thread.unwrap().join().unwrap();
    }
}

fn nest(depth: i64) -> Result<i64> {
    scheme! { (+ 1 ({|deeper: i64| nest(deeper)} (+ {depth} 1))) }
}

fn evaluate_nested(depth: usize) -> Result<usize> {
    scheme! {
        (import (rnrs eval))
        (eval (do ((n 0 (+ n 1)) (x 0 (list (quote +) 1 x))) ((= n {depth}) x))
              (environment (quote (rnrs base))))
    }
}

#[test]
fn long_loops_and_deep_recursion_work() {
    on_stacks(|| {
        let counts: Result<[i64; 2]> = scheme! {
            (define (down n) (if (= n 0) 0 (+ 1 (down (- n 1)))))
            (define (fib n) (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2)))))
            (list (down 100000) (fib 20))
        };
        assert_eq!(counts.unwrap(), [100_000, 6765]);
    });
}

#[test]
fn nested_calls_end_in_an_error() {
    on_stacks(|| assert!(failure(nest(0)).contains("nest too deeply")));
}

#[test]
fn a_conversion_of_circular_data_ends_in_an_error() {
    #[derive(Debug)]
    struct Tree;
    impl FromScheme for Tree {
        fn from_scheme(value: &Value) -> std::result::Result<Tree, Error> {
            value.get::<Vec<Tree>>().map(|_| Tree)
        }
    }
    on_stacks(|| {
        let ring = scheme! { (let ((v (vector 0))) (vector-set! v 0 v) v) };
        assert!(failure::<Tree>(ring).contains("nest too deeply"));
    });
}

#[test]
fn eval_of_deep_code_ends_in_an_error() {
    on_stacks(|| {
        assert_eq!(evaluate_nested(3).unwrap(), 3);
        assert!(failure(evaluate_nested(5000)).contains("nests too deeply"));
    });
}

#[test]
fn eval_heeds_the_allowance() {
    assert_eq!(evaluate_nested(100).unwrap(), 100);
    Limits::new().native_stack_bytes(16 << 10).apply();
    assert!(failure(evaluate_nested(100)).contains("nests too deeply"));
}
