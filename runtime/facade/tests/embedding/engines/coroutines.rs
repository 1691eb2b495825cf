use super::{builder, engine_with};
use crate::{Result, failure};
use schemite::{Handle, Limits, Value, scheme};

#[test]
fn a_coroutine_is_an_iterator_that_any_thread_can_take_on() -> Result {
    let engine =
        engine_with("(define (walk tree) (if (list? tree) (for-each walk tree) (yield tree)))");
    let mut leaves =
        engine.coroutine::<i64>("walk", (engine.eval::<Handle>("'(1 ((2) 3) 4)")?,))?;
    assert_eq!(leaves.next().transpose()?, Some(1));
    assert_eq!(
        std::thread::spawn(move || leaves.collect::<Result<Vec<_>>>()).join().unwrap()?,
        [2, 3, 4]
    );
    Ok(())
}

#[test]
fn a_coroutine_is_answered_and_has_a_result() -> Result {
    let engine = engine_with("(define (sum) (let* ((a (yield 1)) (b (yield 2))) (+ a b)))");
    let mut sum = engine.coroutine::<i64>("sum", ())?;
    assert_eq!(
        [sum.resume(())?, sum.resume(10)?, sum.resume(20)?, sum.resume(0)?],
        [Some(1), Some(2), None, None]
    );
    assert!(sum.is_finished());
    assert_eq!(sum.result().unwrap().get::<i64>()?, 30);
    Ok(())
}

#[test]
fn an_error_ends_a_coroutine_and_a_yield_needs_one() -> Result {
    let engine = engine_with("(define (fail) (yield 1) (error \"tired\"))");
    let outcomes =
        engine.coroutine::<i64>("fail", ())?.map(|it| it.map_err(|error| error.to_string()));
    assert_eq!(Vec::from_iter(outcomes), [Ok(1), Err("tired".to_owned())]);
    assert!(failure(engine.call::<()>("fail", ())).contains("coroutine"));
    Ok(())
}

#[test]
fn the_fuel_is_for_each_stretch() -> Result {
    let engine = builder().limits(Limits::new().fuel(2000)).build()?;
    engine.load("count", "(define (count n) (yield n) (count (+ n 1)))")?;
    assert_eq!(engine.coroutine::<i64>("count", (0,))?.nth(5000).transpose()?, Some(5000));
    Ok(())
}

const GENERATOR: &str = "(define (generate all)
  (define return #f)
  (define (next) (for-each (lambda (it) (call/cc (lambda (k) (set! next (lambda () (k #f))) (return it)))) all)
                 (return (eof-object)))
  (lambda () (call/cc (lambda (k) (set! return k) (next)))))";

#[test]
fn a_generator_made_of_continuations_is_resumed_by_later_calls() -> Result {
    let generator = engine_with(GENERATOR);
    let handle = generator.call::<Handle>("generate", (vec![1, 2, 3],))?;
    assert_eq!(handle.call::<i64>(())?, 1);
    assert_eq!(handle.iter::<i64>().collect::<Result<Vec<_>>>()?, [2, 3]);
    Ok(())
}

#[test]
fn lists_vectors_streams_and_generators_are_iterated_on_the_threads_own_heap() -> Result {
    let sources: Vec<Value> = scheme! {
        (import (srfi 41) (srfi 158) (only (rnrs r5rs) delay))
        (list (list 0 1 2) (vector 0 1 2) (stream-from 0) (make-iota-generator 3)
              (let from ((n 0)) (cons n (delay (from (+ n 1)))))
              (make-coroutine-generator (lambda (yield) (for-each yield (list 0 1 2)))))
    }?;
    for source in sources {
        assert_eq!(
            source.iter::<i64>().take(3).collect::<Result<Vec<_>>>()?,
            [0, 1, 2],
            "{source}"
        );
    }
    assert!(matches!(Vec::from_iter(Value::new(1)?.iter::<i64>())[..], [Err(_)]));
    Ok(())
}
