//! The functions and structs of a typed API, with the signatures as they are inferred.

use crate::{Result, failure};
use kit::shapes::{self, Cell, Circle, Ring, Shape, Sorter, TooSmall};
use kit::{drawing, numbers, text};
use schemite::{Error, Limits, List, Value, Vector};
use std::rc::Rc;

schemite::include_scheme!(typed = "scheme/typed/signatures.txt", "scheme/typed");

#[test]
fn numbers_have_machine_types() -> Result {
    assert_eq!(
        (numbers::add(1, 2)?, numbers::triangle(4)?, numbers::divide(7, 2)?),
        (3, 10, (3, 1))
    );
    assert_eq!((numbers::average(1.0, 2.0)?, numbers::distance(3.0, 4.0)?), (1.5, 5.0));
    assert_eq!((numbers::clamp(-5, 9)?, numbers::clamp_with_low(-5, 2, 9)?), (0, 2));
    assert_eq!(numbers::fnv_1a(b"a")?, 0xaf63dc4c8601ec8c);
    assert_eq!((numbers::next()?, numbers::next()?), (1, 2));
    Ok(())
}

#[test]
fn an_integer_is_right_or_else_an_error() -> Result {
    assert_eq!(numbers::factorial(20)?, 2_432_902_008_176_640_000);
    assert!(
        failure(numbers::factorial(21)).starts_with("expected an exact integer that fits in i64")
    );
    assert_eq!(numbers::add(-(1 << 60), -1)?, -(1 << 60) - 1);
    assert_eq!(numbers::add(i64::MAX - 1, 1)?, i64::MAX);
    assert_eq!(numbers::add((1 << 60) - 1, 1)?, 1 << 60);
    assert!(numbers::add(i64::MAX, 1).is_err());
    Ok(())
}

#[test]
fn a_limit_stops_a_plain_function_too() -> Result {
    assert_eq!(numbers::triangle(3)?, 6);
    Limits::new().fuel(10_000).apply();
    assert!(numbers::triangle(1 << 30).is_err_and(|error| error.is_limit()));
    Ok(())
}

#[test]
fn slices_become_lists_vectors_or_arguments() -> Result {
    assert_eq!((numbers::sum(&[1, 2])?, numbers::total(&[1, 2, 3])?), (3, 6));
    assert_eq!((numbers::mean(&[1.0, 2.0])?, numbers::dot(&[1.0, 2.0], &[3.0, 4.0])?), (1.5, 11.0));
    assert_eq!(numbers::plus(numbers::vector_sum(&[1, 2])?, 4)?, 7);
    assert_eq!((text::checksum(b"ab")?, text::checksum_with(&[b"ab", b"c"])?), (2, 3));
    assert_eq!([text::pad("a", None)?, text::pad_with("a", Some("?"), ["-"])?], ["a!", "a-?"]);
    Ok(())
}

#[test]
fn what_scheme_changes_is_changed_in_rust() -> Result {
    let (mut floats, mut bytes, mut word) = ([1.0, 2.0], [7, 7], "word".to_owned());
    numbers::scale(&mut floats, 2.0)?;
    text::zero(&mut bytes, 1)?;
    text::shout(&mut word)?;
    assert_eq!((floats, bytes, &*word), ([2.0, 4.0], [7, 0], "Word"));
    assert!(text::zero(&mut bytes, 2).is_err());

    let grid = drawing::make_grid(2)?;
    drawing::grid_set(&grid, 0, "a")?;
    grid.set(1, 'b')?;
    assert_eq!(
        (grid.to_string(), grid.len(), grid.get(1)?.as_char()),
        ("#(a b)".into(), 2, Some('b'))
    );
    assert!(grid.get(2).is_err() && grid.set(2, 0).is_err());
    assert_eq!(Vector::new([1, 2])?.iter().map(|n| n.unwrap().as_i64().unwrap()).sum::<i64>(), 3);
    Ok(())
}

#[test]
fn a_list_is_walked_in_place() -> Result {
    let words = text::words("one two")?;
    assert_eq!((words.len(), words.iter().next().transpose()?), (2, Some("one".to_owned())));
    assert_eq!(numbers::primes()?.to_vec()?, [2, 3, 5]);
    assert!(Value::from(numbers::primes()?).is(&numbers::primes()?.into()));
    assert_eq!(List::new([2, 3, 5])?, numbers::primes()?);

    let improper: List<i64> = schemite::scheme! { (cons 1 2) }?;
    assert!(matches!(Vec::from_iter(improper)[..], [Ok(1), Err(_)]));
    Ok(())
}

#[test]
fn false_is_none() -> Result {
    assert_eq!((text::index_of('b', "ab")?, text::index_of('c', "ab")?), (Some(1), None));
    assert_eq!(text::parse("12")?.and_then(|number| number.as_i64()), Some(12));
    assert_eq!((text::parse("x")?, text::first_negative(&[2])?), (None, None));
    assert_eq!((text::size("abc")?, text::size(1)?, text::kind("oak")?), (3, 0, "plant".into()));
    Ok(())
}

#[test]
fn a_closure_is_lent_unless_scheme_keeps_it() -> Result {
    let mut seen = Vec::new();
    text::for_each_word(|word| seen.push(word), "a b")?;
    assert_eq!(text::count_if(|c| seen.contains(&c.to_string()), "abc")?, 2);
    assert_eq!(numbers::integrate(|x| x * 2.0, 0.0, 3.0)?, 9.0);
    assert_eq!(numbers::make_adder(1)?.call((2,))?, 3);

    let step = Rc::new(5);
    text::on_event("tick", move |event| event.as_i64().map(|n| n + *step).ok_or("no number"))?;
    assert_eq!(text::fire(1)?.as_i64(), Some(6));
    assert_eq!(failure(text::fire("one")), "no number");

    let sorter = Sorter::new(|a, b| a.as_string() > b.as_string())?;
    assert_eq!(shapes::sorted(&sorter, ["a", "c", "b"])?.to_string(), "(c b a)");
    Ok(())
}

#[test]
fn a_struct_shares_its_record_and_converts_along_its_parents() -> Result {
    let ring = Ring::new(2, 1)?;
    let shape = Shape::from(ring.clone());
    shape.set_name("halo")?;
    assert_eq!((shapes::area(&ring)?, drawing::title(&ring)?.to_string()), (12.0, "halo".into()));
    assert_eq!(format!("{shape:?}"), r#"Shape { name: "halo", radius: 2, hole: 1 }"#);
    assert_eq!(Ring::try_from(shape)?, ring);
    assert_eq!(failure(Ring::try_from(Value::new(1)?)), "expected a record of type ring: 1");
    assert!(Circle::try_from(Shape::new("blob")?).is_err());

    let cleared: drawing::Shape = drawing::cleared(&ring)?;
    assert!(shapes::is_shape(&cleared)? && cleared.as_ref().is(ring.as_ref()));
    assert_eq!(shapes::largest(&[Circle::new("dot", 1)?, ring.clone().into()])?, Some(ring.into()));
    assert_eq!(Cell::new(true)?.content()?.as_bool(), Some(true));
    assert_eq!(text::Tag::new("b")?.name()?.as_string().as_deref(), Some("b"));
    Ok(())
}

#[test]
fn a_condition_is_found_in_its_error() -> Result {
    let error = shapes::area(&Circle::new("dot", 0.5)?).unwrap_err();
    let condition = TooSmall::from_error(&error).unwrap();
    assert_eq!((condition.radius()?.as_f64(), error.message()), (Some(0.5), "too small"));
    assert!(shapes::is_too_small(error.raised())?);
    assert!(TooSmall::from_error(&text::kind("rock").unwrap_err()).is_none());
    Ok(())
}

#[test]
fn constants_parameters_and_comments_have_their_forms() -> Result {
    assert_eq!((numbers::LIMIT, numbers::GOLDEN_RATIO, numbers::GREETING), (100, 1.618, "hello"));
    // Its converter adds one, and must not be applied again to the value that is put back.
    assert_eq!(numbers::PRECISION.with(0, numbers::show)?, "0");
    assert_eq!(failure(numbers::PRECISION.with(0, || Err::<(), _>(Error::new("no")))), "no");
    assert_eq!(numbers::PRECISION.get()?, 3);
    numbers::PRECISION.set(1)?;
    assert_eq!(numbers::show()?, "00");
    assert_eq!((text::twice(200)?, drawing::string_upcase("a")?), (400, "A".into()));
    Ok(())
}
