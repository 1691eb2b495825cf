//! Built-ins and conversions whose work can be far larger than their arguments stop within a small
//! multiple of the heap's limit.

use crate::counting::measure;
use crate::{MEGABYTE, Result, enter};
use schemite::{BigInt, FromScheme, Limits, Serde, Symbol, Value};
use std::collections::{BTreeMap, HashMap};
use std::time::Duration;

const LIMIT: usize = 16 * MEGABYTE;

/// A collection takes as much again, and a buffer that doubles as it grows may too.
const MOST: usize = 5 * LIMIT;

const DATA: &str = r#"
    (import (only (scheme base) bytevector-append make-list open-output-string read-bytevector
                  read-string string->vector vector-append write-string))
    (define (doubled x) (do ((n 0 (+ n 1)) (x x (list x x))) ((= n 60) x)))
    (define tree (doubled '()))
    (define (many x) (make-list 5000 x))
    (define text (make-string 200000 #\xFDFA))
    (define bytes (make-bytevector 8000000 1))
    (define long (make-list 50000 0))
    (define huge (expt 10 12))
    (define (read-from text) (read (open-string-input-port text)))
    (define (endless-bytes) (make-custom-binary-input-port "bytes" (lambda (b at n) n) #f #f #f))
    (define (endless-text) (transcoded-port (endless-bytes) (native-transcoder)))
    (define (run form) (eval form (environment '(rnrs))))"#;

#[track_caller]
fn assert_bounded<T>(what: &str, work: impl FnOnce() -> Result<T>) -> schemite::Error {
    let (result, growth) = measure(|| work().map(drop));
    assert!(growth.at_peak < MOST, "{what} took {} MB", growth.at_peak / MEGABYTE);
    let error = result.expect_err(what);
    assert!(["memory", "too large"].iter().any(|s| error.message().contains(s)), "{what}: {error}");
    error
}

fn limit_the_heap() {
    enter(DATA).unwrap();
    Limits::new().heap_bytes(LIMIT).apply();
}

#[test]
fn built_ins() {
    limit_the_heap();
    for expression in include_str!("overruns.scm").lines().filter(|line| line.starts_with('(')) {
        assert_bounded(expression, || enter(expression));
        enter("(collect)").unwrap_or_else(|error| panic!("after {expression}: {error}"));
    }
}

#[derive(FromScheme, serde::Deserialize)]
#[expect(dead_code)]
struct Tree(Vec<Tree>);

#[derive(FromScheme)]
#[expect(dead_code)]
struct Fork(Option<Box<Fork>>, Option<Box<Fork>>);

#[test]
fn conversions_to_rust() {
    fn check<T: FromScheme>(expression: &str) {
        let value = enter(expression).unwrap();
        assert!(assert_bounded(expression, || value.get::<T>()).is_limit());
    }
    limit_the_heap();
    check::<Vec<String>>("(many text)");
    check::<Vec<Symbol>>("(many (string->symbol text))");
    check::<Vec<Vec<u8>>>("(many bytes)");
    check::<Vec<u64>>("bytes");
    check::<Vec<Vec<Value>>>("(many long)");
    check::<Vec<Vec<Vec<()>>>>("(many (many (many 0)))");
    check::<Vec<BigInt>>("(many (expt 2 4000000))");
    check::<Vec<(u8, String)>>("(many (cons 1 text))");
    check::<Vec<BTreeMap<u8, String>>>("(many (list (cons 1 text)))");
    check::<HashMap<u8, Vec<String>>>("(list (cons 1 (many text)))");
    check::<Tree>("tree");
    check::<Fork>("(doubled #f)");
    check::<Serde<Tree>>("tree");
    check::<Serde<Vec<String>>>("(many text)");
    check::<Serde<Vec<Vec<u64>>>>("(list bytes)");
}

#[test]
fn a_conversion_is_held_to_the_time_limit() {
    let tree = enter(&format!("{DATA} tree")).unwrap();
    Limits::new().time(Duration::from_millis(1)).apply();
    let (result, growth) = measure(|| tree.get::<Tree>().map(drop));
    assert!(result.unwrap_err().message().contains("time limit"));
    assert!(growth.at_peak < MOST, "{growth:?}");
}

#[test]
fn conversions_to_scheme() {
    limit_the_heap();
    let (line, page) = ("x".repeat(1000), "x".repeat(LIMIT));
    assert!(assert_bounded("shared text", || Value::new(vec![&line; 100_000])).is_limit());
    assert!(assert_bounded("one text", || Value::new(&page)).is_limit());
    assert_bounded("kept values", || {
        (0..100_000).map(|_| Value::new(&line)).collect::<Result<Vec<_>>>()
    });

    let ((), growth) = measure(|| (0..100_000).for_each(|_| drop(Value::new(&line).unwrap())));
    assert!(growth.at_peak < MOST, "{growth:?}");
}

#[test]
fn the_text_of_a_value() {
    limit_the_heap();
    let tree = enter("tree").unwrap();
    let (text, growth) = measure(|| tree.to_string());
    assert!(text.ends_with("...") && growth.at_peak < MOST, "{growth:?}");
}
