//! Libraries as modules, and modules as libraries.

use crate::{Result, failure};
use rayon::prelude::*;
use schemite::{Opaque, Procedure, Value, include_scheme, scheme};

scheme! {
    (library (shapes)
      (export area empty? list->total push! push (rename (area type)) sum range unit adder reverse
              make-box box-width)
      (import (rnrs))
      (define (area w h) (* w h))
      (define (empty? items) (null? items))
      (define (list->total items) (apply + items))
      (define (push! self) 'mutating)
      (define (push self) 'pure)
      (define (sum first . rest) (apply + first rest))
      (define range (case-lambda ((to) (list 0 to)) ((from to) (list from to))))
      (define unit (list 1 1))
      (define adder (let ((n (length unit))) (lambda (m) (+ m n))))
      (define-record-type box (fields width)))

    (library (shapes scaled) (export scale) (import (rnrs) (shapes))
      (define (scale by) (area by by)))
}

scheme! {
    (library (geo a) (export next!) (import (rnrs))
      (define count 0)
      (define (next! step) (set! count (+ count (car step))) count))
    (library (geo b) (export rest) (import (rnrs)) (define (rest x) (cdr x)))
}

include_scheme!("scheme/fixtures/tally.sls");

scheme!(
    r#"(define-library (typed) (export shout version) (import (scheme base) (scheme char))
         (begin
           ;; rust: fn loudly(text: &str) -> String
           (define (shout text) (string-upcase text))
           ;; rust: fn version() -> (u8, u8)
           (define version '(1 2))))"#
);

#[schemite::library(game host)]
mod host {
    use schemite::{Opaque, Value};

    pub struct Player(pub i64);

    impl schemite::Lend for Player {}

    pub fn make_player(health: i64) -> Opaque<Player> {
        Opaque::new(Player(health))
    }

    pub fn is_player(value: &Value) -> bool {
        value.get::<Opaque<Player>>().is_ok()
    }

    #[scheme(name = "hurt!")]
    pub fn hurt(player: &mut Player, by: &Player, blows: &[i64]) -> i64 {
        player.0 -= by.0 * blows.iter().sum::<i64>();
        player.0
    }

    pub fn text_to_number(text: &str) -> Result<i64, std::num::ParseIntError> {
        text.parse()
    }
}

scheme! {
    use host;
    use self::fixtures::tally;
    (library (rules) (export duel) (import (rnrs) (game host) (fixtures tally))
      (define (duel player) (hurt! player (make-player 1) (list (tally!)))))
}

#[test]
fn exports_are_functions_with_rusts_names() -> Result {
    assert_eq!(shapes::area::<i64>(3, 4)? + shapes::type_::<i64>(1, 2)?, 14);
    assert!(shapes::is_empty([0; 0])?);
    assert_eq!(shapes::list_to_total::<f64>([0.5, 1.0])?, 1.5);
    assert_eq!([shapes::push::<String>(0)?, shapes::push_mut(0)?], ["pure", "mutating"]);
    assert_eq!(shapes::sum::<i64>(1, (2, 3))?, 6);
    assert_eq!([shapes::range::<[i8; 2]>(5, ())?, shapes::range(5, [6])?], [[0, 5], [5, 6]]);
    assert_eq!(shapes::unit::<Vec<i8>>()?, [1, 1]);
    assert_eq!(shapes::adder::<i8>(1)?, 3);
    assert_eq!(shapes::reverse::<Vec<i8>>([1, 2])?, [2, 1]);
    assert_eq!(shapes::box_width::<i8>(shapes::make_box::<Value>(7)?)?, 7);
    assert_eq!(shapes::scaled::scale::<i8>(3)?, 9);
    assert!(failure(shapes::area::<()>(1, "2")).starts_with("*: expected a number"));
    Ok(())
}

#[test]
fn a_comment_declares_a_signature() -> Result {
    assert_eq!((typed::loudly("hi")?, typed::version()?), ("HI".into(), (1, 2)));
    Ok(())
}

#[test]
fn a_library_has_one_instance_however_it_is_reached() -> Result {
    assert_eq!(fixtures::tally::tally::<i8>()?, 1);
    let (count, point): (i8, Value) =
        scheme! { (import (fixtures tally)) (values (twice (tally!)) (make-point 1 2)) }?;
    assert_eq!((count, fixtures::tally::point_x::<i8>(&point)?), (3, 1));
    let all: [i8; 4] = scheme! {
        use fixtures::tally;
        (import (fixtures tally))
        (list (tally!) (point-x {point}) (sum-at-expansion 1 2) limit)
    }?;
    assert_eq!(all, [4, 1, 3, 99]);
    Ok(())
}

#[test]
fn a_block_imports_one_of_the_libraries_that_a_call_defined() -> Result {
    assert_eq!(geo::a::next::<i8>([1])?, 1);
    let count: i8 = scheme! { use geo; (import (geo a)) (next! (list 7 8)) }?;
    let rest: Vec<i8> = scheme! { use geo; (import (geo b)) (rest (list 7 8)) }?;
    assert_eq!((count, rest), (8, vec![8]));
    Ok(())
}

#[test]
fn a_rust_module_is_a_library() -> Result {
    let mut hero = host::Player(10);
    let found: (i64, bool, bool) = scheme! {
        use host;
        (import (game host))
        (let ((hero {&mut hero}))
          (values (hurt! hero (make-player 2) (list (text->number "3"))) (player? hero) (player? 1)))
    }?;
    assert_eq!((found, hero.0), ((4, true, false), 4));
    assert_eq!(rules::duel::<i64>(Opaque::new(hero))?, 3);
    let parse: Procedure<(&str,), i64> = scheme! { use rules; (import (game host)) text->number }?;
    assert_eq!(failure(parse.call(("x",))), "text->number: invalid digit found in string");
    let aliased: Result =
        scheme! { use host; (import (game host)) (let ((p (make-player 1))) (hurt! p p (list))) };
    assert!(failure(aliased).contains("is being changed"));
    Ok(())
}

#[test]
fn libraries_work_under_rayon() -> Result {
    let areas =
        (1..=1000_i64).into_par_iter().map(|n| shapes::area::<i64>(n, shapes::adder::<i64>(0)?));
    assert_eq!(areas.sum::<Result<i64>>()?, 1_001_000);
    Ok(())
}

scheme! {
    (library (dice) (export source) (import (rnrs) (only (srfi :27) default-random-source))
      (define (source) default-random-source))
}

scheme! {
    (library (coins) (export default? toss) (import (rnrs) (srfi :27))
      (define (default? source) (eq? source default-random-source))
      (define (toss) (random-integer 1)))
}

#[test]
fn partial_copies_of_a_built_in_library_share_its_variables() -> Result {
    let source: Value = dice::source()?;
    assert!(coins::is_default(&source)?);
    assert_eq!(coins::toss::<i8>()?, 0);
    let with_more: bool = scheme! {
        use self::dice;
        (import (srfi :27))
        (and (< (random-real) 1) (eq? {&source} default-random-source))
    }?;
    let with_less: bool = scheme! {
        use self::coins;
        (import (srfi :27))
        (eq? {&source} default-random-source)
    }?;
    assert!(with_more && with_less);
    Ok(())
}
