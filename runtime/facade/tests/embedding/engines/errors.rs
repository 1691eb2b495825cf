use super::{engine, finish, later};
use crate::Result;
use schemite::Handle;
use std::num::ParseIntError;

#[test]
fn frames_are_data_and_are_joined_across_callbacks() -> Result {
    let engine = engine();
    engine.define("through-rust", |thunk: Handle| thunk.call::<i64>(()))?;
    engine.load("inner.scm", "(define (inner)\n  (+ 1 (car 0)))")?;
    engine.load("outer.scm", "\n(define (outer)\n  (+ 1 (through-rust inner)))")?;
    let error = engine.call::<i64>("outer", ()).unwrap_err();
    let frames = error.frames().iter().map(|it| (&*it.file, it.line, it.procedure.as_deref()));
    assert_eq!(
        Vec::from_iter(frames),
        [("inner.scm", 2, Some("inner")), ("outer.scm", 3, Some("outer"))]
    );
    Ok(())
}

#[test]
fn the_rust_error_inside_can_be_had_back() -> Result {
    let engine = engine();
    engine.define("parse", |text: &str| text.parse::<i64>())?;
    engine.define_async("parse-later", |text: String| later(text.parse::<i64>()))?;
    let expected = "x".parse::<i64>().unwrap_err();
    for error in [
        engine.call::<i64>("parse", ("x",)).unwrap_err(),
        engine.eval::<i64>("(guard (e ((string? e) 0)) (parse \"x\"))").unwrap_err(),
        finish(engine.call_async::<i64>("parse-later", ("x",))).unwrap_err(),
    ] {
        assert!(error.downcast_ref::<std::fmt::Error>().is_none());
        let inside = std::thread::spawn(move || error.downcast_ref::<ParseIntError>().cloned());
        assert_eq!(inside.join().unwrap(), Some(expected.clone()));
    }
    Ok(())
}

#[test]
fn an_error_in_the_text_has_its_place() {
    let error = engine().load("shop.scm", "(define a 1)\n  (let ((b)) 3)").unwrap_err();
    assert!(error.to_string().starts_with("shop.scm:2:9: malformed `let`"), "{error}");
    assert_eq!(error.location(), Some(("shop.scm", 2)));
    let error = schemite::Engine::builder().import("(scheme bass)").build().unwrap_err();
    assert!(error.to_string().ends_with("cannot find the library (scheme bass)"), "{error}");
}
