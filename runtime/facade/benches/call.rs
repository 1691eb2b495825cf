//! What a call from Rust to Scheme costs, beside a Rust call that is not inlined.

use schemite::scheme;
use std::hint::black_box;
use std::time::Instant;

const CALLS: i64 = 100_000;
const ROUNDS: usize = 200;

scheme! { (library (numbers) (export add) (import (rnrs)) (define (add a b) (+ a b))) }

scheme! {
    typed = "benches/signatures.txt",
    (library (typed) (export add) (import (rnrs)) (define (add a b) (+ a b)))
}

#[inline(never)]
fn add(a: i64, b: i64) -> i64 {
    a + b
}

/// The nanoseconds that one call takes, in the quickest round.
fn cost(call: impl Fn(i64, i64) -> i64) -> f64 {
    let round = |_| {
        let start = Instant::now();
        (0..CALLS).for_each(|n| _ = black_box(call(black_box(n), black_box(1))));
        start.elapsed().as_secs_f64() * 1e9 / CALLS as f64
    };
    (0..ROUNDS).map(round).fold(f64::MAX, f64::min)
}

fn main() {
    let rust = cost(add);
    let typed = cost(|a, b| typed::add(a, b).expect("the sum is small"));
    let export = cost(|a, b| numbers::add(a, b).expect("the sum is small"));
    let block = cost(|a, b| scheme! { (+ {a} {b}) }.expect("the sum is small"));
    for (name, cost) in [
        ("Rust function", rust),
        ("Typed export ", typed),
        ("Scheme export", export),
        ("scheme! block", block),
    ] {
        println!("{name}  {cost:6.2} ns  {:5.1} times Rust", cost / rust);
    }
}
