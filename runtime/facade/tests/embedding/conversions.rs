//! Values, both ways.

use crate::{Result, failure};
use schemite::{BigInt, Error, FromScheme, IntoScheme, Procedure, Serde, Symbol, Value, scheme};
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet, VecDeque};
use std::fmt::Debug;
use std::path::PathBuf;
use std::rc::Rc;

/// Checks how Scheme writes `value`, and that it comes back the same after a collection.
#[track_caller]
fn crosses<T: IntoScheme + FromScheme + PartialEq + Debug>(value: T, written: &str) {
    let held: Value = scheme! { (import (schemite)) (collect) {value} }.unwrap();
    assert_eq!(format!("{held:?}"), written);
    assert_eq!(held.get::<T>().unwrap(), value);
}

#[test]
fn scalars() {
    crosses(i8::MIN, "-128");
    crosses(1_i64 << 60, "1152921504606846976");
    crosses(u128::MAX, "340282366920938463463374607431768211455");
    crosses(BigInt::from(-7).pow(31), "-157775382034845806615042743");
    crosses((1e300, 0.5_f32, true, 'λ'), r"(1e300 0.5 #t #\λ)");
    crosses((String::from("a\"b"), Symbol::from("c")), r#"("a\"b" c)"#);
}

#[test]
fn what_does_not_fit_is_an_error() {
    assert_eq!(failure::<u8>(scheme!(256)), "expected an exact integer that fits in u8: 256");
    assert!(failure::<u64>(scheme!(-1)).contains("fits in u64"));
    assert!(failure::<i64>(scheme! { (expt 2 63) }).contains("fits in i64"));
    assert!(failure::<i64>(scheme!(1.0)).contains("exact integer"));
    assert_eq!(failure::<[i8; 2]>(scheme! { (list 1) }), "expected 2 items: (1)");
    assert!(failure::<Vec<i8>>(scheme! { (cons 1 2) }).contains("a list or a vector"));
    assert!(failure::<Procedure<(), ()>>(scheme!(1)).contains("a procedure"));
}

#[test]
fn collections() -> Result {
    crosses(vec![vec![1], vec![]], "((1) ())");
    crosses(vec![1_u8, 255], "#vu8(1 255)");
    crosses([Some(1), None], "(1 #f)");
    crosses(
        (VecDeque::from([2, 1]), BTreeSet::from([2, 1]), HashSet::from([3])),
        "((2 1) (1 2) (3))",
    );
    crosses((Rc::new(1), Rc::<str>::from("a"), Box::<[i8]>::from([2])), r#"(1 "a" (2))"#);
    crosses(PathBuf::from("a/b"), r#""a/b""#);
    let ages = HashMap::from([(String::from("ada"), 36)]);
    assert_eq!((scheme! { (hashtable-ref {ages} "ada" #f) } as Result<i64>)?, 36);
    assert_eq!(Value::new(&ages)?.get::<HashMap<String, i32>>()?, ages);
    let first_wins: BTreeMap<char, i8> = scheme!(r"'((#\a . 1) (#\a . 2))")?;
    assert_eq!(first_wins, BTreeMap::from([('a', 1)]));
    Ok(())
}

#[test]
fn tuples_are_multiple_values() -> Result {
    let halves = |n: i64| (n / 2, n % 2);
    let swapped: (i64, i64) = scheme! { (let-values (((q r) ({halves} 7))) (values r q)) }?;
    let pair: (i64, Vec<i64>) = scheme! { (list 1 2) }?;
    assert_eq!((swapped, pair), ((1, 3), (1, vec![2])));
    Ok(())
}

#[test]
fn an_err_is_a_condition() -> Result {
    let results = [Ok(1), Err("no")];
    assert!(scheme! { (error? (cadr {results})) }?);
    let back: Vec<Result<i64>> = scheme!({ results })?;
    assert_eq!(format!("{back:?}"), "[Ok(1), Err(no)]");
    Ok(())
}

#[derive(Debug, PartialEq, IntoScheme, FromScheme, serde::Serialize, serde::Deserialize)]
enum Shape<T> {
    Empty,
    Circle(T),
    #[scheme(name = "box")]
    BigSquare {
        side_length: T,
    },
    Group(Vec<Shape<T>>, Meters),
}

#[derive(Debug, PartialEq, IntoScheme, FromScheme, serde::Serialize, serde::Deserialize)]
struct Meters(u8);

#[derive(Debug, PartialEq, IntoScheme, FromScheme, serde::Serialize, serde::Deserialize)]
struct Named {
    r#type: String,
    size: Option<(i8, i8)>,
}

fn group() -> Shape<i8> {
    Shape::Group(
        vec![Shape::Empty, Shape::Circle(1), Shape::BigSquare { side_length: 2 }],
        Meters(3),
    )
}

#[test]
fn derived_types() -> Result {
    crosses(group(), "(group (empty (circle 1) (box (side-length . 2))) 3)");
    crosses(Named { r#type: "a".into(), size: None }, r#"((type . "a") (size . #f))"#);
    let from_records: (Named, Shape<i8>) = scheme! {
        (define-record-type thing (fields type))
        (define-record-type sized (parent thing) (fields size))
        (define-record-type circle (fields radius))
        (values (make-sized 'b (cons 1 2)) (make-circle 4))
    }?;
    assert_eq!(from_records, (Named { r#type: "b".into(), size: Some((1, 2)) }, Shape::Circle(4)));
    assert_eq!(
        failure::<Shape<i8>>(scheme!('oval)),
        "expected one of empty, circle, box, group: oval"
    );
    assert_eq!(failure::<Named>(scheme! { (list) }), "expected a field called `type`: ()");
    let typed = |value: Value| -> Result<Named> {
        scheme! { (list (cons 'type {value})) }
    };
    assert_eq!(typed(Value::new("c")?)?, Named { r#type: "c".into(), size: None });
    assert_eq!(
        failure(typed(Value::new(1)?)),
        "expected a string or a symbol in the field `type`: 1"
    );
    Ok(())
}

#[test]
fn serde_types() -> Result {
    crosses(Serde(group()), "(Group (Empty (Circle 1) (BigSquare (side_length . 2))) 3)");
    crosses(
        Serde(Named { r#type: "a".into(), size: Some((1, 2)) }),
        r#"((type . "a") (size 1 2))"#,
    );
    let map = Serde(BTreeMap::from([(1, 'a'), (2, 'b')]));
    assert_eq!(Value::new(&map)?.get::<Serde<BTreeMap<i32, char>>>()?, map);
    Ok(())
}

#[derive(Debug, PartialEq, IntoScheme, FromScheme, serde::Serialize, serde::Deserialize)]
struct Settings {
    colour: Option<bool>,
    width: Option<u8>,
}

#[derive(Debug, PartialEq, IntoScheme, FromScheme)]
struct Switch(bool);

#[derive(Debug, PartialEq, IntoScheme, FromScheme)]
enum Order {
    Set { switch: Option<Switch>, boxed: Box<Option<bool>>, reset: Option<Option<u8>> },
}

#[test]
fn an_optional_flag_keeps_all_three_values() {
    for (colour, text) in [
        (None, "((width . #f))"),
        (Some(false), "((colour . #f) (width . #f))"),
        (Some(true), "((colour . #t) (width . #f))"),
    ] {
        crosses(Settings { colour, width: None }, text);
        crosses(Serde(Settings { colour, width: None }), text);
    }
    crosses(Order::Set { switch: None, boxed: Box::new(None), reset: None }, "(set)");
    crosses(
        Order::Set { switch: Some(Switch(false)), boxed: Box::new(Some(false)), reset: Some(None) },
        "(set (switch . #f) (boxed . #f) (reset . #f))",
    );
}

#[test]
fn circular_data_is_an_error() -> Result {
    let circular: Value = scheme! {
        (import (rnrs mutable-pairs))
        (let* ((members (list #f)) (group (list 'group members 1)))
          (set-car! members group)
          group)
    }?;
    assert!(failure(circular.get::<Shape<i8>>()).contains("nest too deeply"));
    Ok(())
}

#[test]
fn a_conversion_may_call_scheme_and_collect() -> Result {
    struct Churning;
    impl IntoScheme for Churning {
        fn to_scheme(&self) -> std::result::Result<Value, Error> {
            scheme! { (import (schemite)) (collect) (string-copy "made") }
        }
    }
    let list: Value = scheme!(list)?;
    let made: Value = list.call(("before", Churning, [Churning, Churning]))?;
    assert_eq!(made.to_string(), "(before made (made made))");
    assert!(made.is(&made.clone()) && made == Value::new(("before", "made", ["made"; 2]))?);
    Ok(())
}
