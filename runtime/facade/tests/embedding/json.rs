use crate::{Result, failure};
use schemite::{Json, Value, scheme};
use serde_json::json;

#[test]
fn every_kind_of_value_survives_a_round_trip() -> Result {
    let all = json!([false, null, [], {}, "null", "", 0, 1.0, -0.5, u64::MAX, i64::MIN, {"null": null, "a": {"b": [[]]}}]);
    let value = Value::new(Json(&all))?;
    let written = r#"#(#f null #() () "null" "" 0 1.0 -0.5 18446744073709551615 -9223372036854775808 ((a (b . #(#()))) (null . null)))"#;
    assert_eq!(format!("{value:?}"), written);
    assert_eq!(value.get::<Json>()?.0, all);
    Ok(())
}

#[test]
fn scheme_can_update_an_object_by_consing() -> Result {
    #[derive(Debug, PartialEq, serde::Serialize, serde::Deserialize)]
    struct Order {
        count: u8,
        is_gift: Option<bool>,
    }
    let order = Json(Order { count: 1, is_gift: Some(false) });
    let Json(changed): Json<Order> = scheme! { (cons (cons "count" 2) {order}) }?;
    assert_eq!(changed, Order { count: 2, is_gift: Some(false) });
    Ok(())
}

#[test]
fn what_is_not_json_is_an_error() -> Result {
    let all: Vec<Value> = scheme! {
        (define knot (vector 0))
        (vector-set! knot 0 knot)
        (list car (list 1 2) (/ 0.0 0.0) (cons 1 2) knot)
    }?;
    let failures = Vec::from_iter(all.iter().map(|value| failure(value.get::<Json>())));
    assert!(failures[1].contains("a JSON array is a vector"), "{failures:?}");
    Ok(())
}
