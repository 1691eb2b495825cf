use super::{builder, engine, engine_with};
use crate::{Result, failure};
use schemite::{Handle, Limits, libraries, scheme};
use std::sync::Arc;

struct Monster {
    name: String,
    health: i64,
}

#[schemite::methods(fields(name, mut health))]
impl Monster {
    pub fn new(name: &str, health: i64) -> std::result::Result<Self, &'static str> {
        if health > 0 {
            Ok(Monster { name: name.to_owned(), health })
        } else {
            Err("it would be dead")
        }
    }

    pub fn is_alive(&self) -> bool {
        self.health > 0
    }

    pub fn bite(&self, victim: &mut Monster) {
        victim.health -= self.health;
    }

    pub fn heal(&mut self, points: i64) -> i64 {
        self.health += points;
        self.health
    }

    #[scheme(name = "offspring")]
    pub fn child(&self) -> Monster {
        Monster { name: format!("little {}", self.name), health: 1 }
    }
}

scheme! {
    (library (host tally)
      (export next! limit)
      (import (rnrs))
      (define limit 10)
      (define count 0)
      (define (next!) (set! count (+ count 1)) count))
}

#[schemite::library(host text)]
mod text {
    pub fn shout(words: &str) -> String {
        words.to_uppercase()
    }
}

#[test]
fn a_type_is_handed_over_with_its_methods_and_fields() -> Result {
    let engine = engine();
    engine.define_type::<Monster>()?;
    let script = r#"(define orc (make-monster "orc" 5)) (define imp (offspring orc))
        (set-monster-health! imp 3) (monster-bite orc imp)
        (list (monster-name imp) (monster-alive? imp) (monster-heal! imp 10) (monster? orc) (monster? 1))"#;
    assert_eq!(
        engine.eval::<(String, bool, i64, bool, bool)>(script)?,
        ("little orc".into(), false, 8, true, false)
    );
    assert_eq!(
        failure(engine.eval::<()>("(make-monster \"x\" 0)")),
        "make-monster: it would be dead"
    );
    assert!(failure(engine.eval::<()>("(monster-bite orc orc)")).ends_with("is in use"));
    assert!(
        failure(engine.eval::<()>("(monster-name 1)")).starts_with("monster-name: expected a Rust")
    );
    assert_eq!(engine.get::<Handle>("imp")?.with(|imp: &Monster| imp.health)?, 8);
    Ok(())
}

#[test]
fn an_object_can_be_adopted_or_lent() -> Result {
    let engine = engine();
    engine.define_type::<Monster>()?;
    engine.load(
        "keep",
        "(define kept #f) (define (treat! it points) (set! kept it) (monster-heal! it points))",
    )?;
    let adopted = engine.adopt(Monster { name: "troll".into(), health: 1 })?;
    let (elsewhere, passed) = (engine.clone(), adopted.clone());
    assert_eq!(
        std::thread::spawn(move || elsewhere.call::<i64>("treat!", (passed, 2))).join().unwrap()?,
        3
    );
    assert_eq!(adopted.with_mut(|troll: &mut Monster| std::mem::take(&mut troll.health))?, 3);

    let mut lent = Monster { name: "bat".into(), health: 1 };
    engine.call_lending::<()>("treat!", &mut lent, (4,))?;
    assert_eq!(lent.health, 5);
    assert!(failure(engine.eval::<i64>("(monster-health kept)")).contains("was lent"));
    Ok(())
}

#[test]
fn compiled_libraries_have_their_state_in_the_engine() -> Result {
    let make = || {
        builder()
            .libraries(libraries!(host))
            .libraries(libraries!(self::text))
            .import("(host text)")
            .build()
    };
    let (one, other) = (make()?, make()?);
    assert_eq!(one.eval::<i64>("(import (host tally)) (+ limit (next!))")?, 11);
    assert_eq!(one.run(host::tally::next::<i64>)?, 2);
    assert_eq!(other.run(host::tally::next::<i64>)?, 1);
    assert_eq!(host::tally::next::<i64>()?, 1);
    assert_eq!(one.call::<String>("shout", ("hi",))?, "HI");
    assert!(failure(engine().eval::<()>("(import (host tally))")).contains("cannot find"));
    Ok(())
}

#[test]
fn a_block_that_is_run_in_an_engine_keeps_to_its_limits() -> Result {
    let engine = builder().limits(Limits::new().fuel(1000)).build()?;
    let count = || scheme! { (do ((n 0 (+ n 1))) ((= n 100000) n)) };
    assert!(engine.run::<i64>(count).unwrap_err().is_limit());
    assert_eq!(count()?, 100_000);
    Ok(())
}

#[test]
fn a_handle_keeps_a_procedure_or_a_record_between_calls() -> Result {
    let engine = engine_with(
        "(define-record-type box (wrap it) box? (it content)) (define (adder n) (lambda (m) (+ n m)))",
    );
    let (add, record) =
        (engine.call::<Handle>("adder", (1,))?, engine.call::<Handle>("wrap", ("tea",))?);
    engine.eval::<()>("(do ((n 0 (+ n 1))) ((= n 20000)) (make-vector 100))")?;
    assert_eq!(std::thread::spawn(move || add.call::<i64>((2,))).join().unwrap()?, 3);
    assert_eq!(engine.call::<String>("content", (&record,))?, "tea");
    Ok(())
}

#[test]
fn a_host_function_can_call_what_it_is_handed() -> Result {
    let engine = engine();
    engine.define("twice", |f: Handle, x: i64| f.call::<i64>((f.call::<i64>((x,))?,)))?;
    assert_eq!(engine.eval::<i64>("(twice (lambda (x) (* x 3)) 2)")?, 18);
    Ok(())
}

#[test]
fn dropping_an_engine_drops_what_it_holds() -> Result {
    let (engine, witness) = (engine(), Arc::new(()));
    let captured = witness.clone();
    engine.define("count", move || Arc::strong_count(&captured))?;
    let handle = engine.adopt(witness.clone())?;
    assert_eq!(engine.call::<usize>("count", ())?, 3);
    std::thread::spawn(move || drop(engine)).join().unwrap();
    assert_eq!(Arc::strong_count(&witness), 1);
    assert_eq!(failure(handle.get::<bool>()), "the value's engine is gone");
    Ok(())
}
