//! `scheme!` as an expression.

use crate::{Result, failure};
use schemite::{FromScheme, IntoScheme, Procedure, Value, scheme};

#[test]
fn spacing_decides_what_tokens_mean() -> Result {
    let found: Value = scheme! {
        ; a comment with (brackets) and a {hole}
        (define a-b 10) (define a 5) #| gone |# (define b 1)
        (list a-b (- a b) -1.5e3 1/2 .5 #xFF #t 'list->vector #;ignored (quote (a . b)) #(1 2) "\x41;" 'λ)
    }?;
    assert_eq!(
        format!("{found:?}"),
        r#"(10 4 -1500.0 1/2 0.5 255 #t list->vector (a . b) #(1 2) "A" λ)"#
    );
    Ok(())
}

#[test]
fn a_string_holds_any_scheme_and_holes() -> Result {
    let (n, words) = (2, ["x"]);
    let found: Value = scheme!(
        r#"; {not a hole}
           `(#\{ "{n}" #| { |# ,{n} ,{words.len() + { 1 }} ,{"}"} x//y)"#
    )?;
    assert_eq!(format!("{found:?}"), r#"(#\{ "{n}" 2 2 "}" x//y)"#);
    Ok(())
}

#[test]
fn variables_are_borrowed_so_blocks_work_in_loops() -> Result {
    let names = vec![String::from("a"), String::from("bc")];
    let mut total = 0;
    for index in 0..2 {
        total += (scheme! { (+ (length {names}) (string-length {names[index]})) } as Result<i64>)?;
    }
    assert_eq!((total, names.len()), (7, 2));
    Ok(())
}

#[test]
fn blocks_work_in_generic_functions_and_macros() -> Result {
    fn reversed<T: IntoScheme + FromScheme>(items: &[T]) -> Result<Vec<T>> {
        scheme! { (reverse {items}) }
    }
    macro_rules! wrapped {
        ($value:expr; $($code:tt)*) => { scheme! { (let ((it {$value})) $($code)*) } };
    }
    assert_eq!(reversed(&['a', 'b'])?, ['b', 'a']);
    assert_eq!((wrapped!(20 + 1; (exact-integer-sqrt it)) as Result<(i64, i64)>)?, (4, 5));
    Ok(())
}

#[test]
fn closures_and_functions_are_procedures() -> Result {
    fn double(n: i64) -> i64 {
        n * 2
    }
    let (offset, mut seen) = (10, Vec::new());
    let shift = |n: i64| n + offset;
    let () =
        scheme! { (for-each {|n: i64| seen.push(n)} (map {shift} (map {double} (list 1 2)))) }?;
    assert_eq!(seen, [12, 14]);
    Ok(())
}

#[test]
fn functions_may_borrow_strings() -> Result {
    fn repeat(count: usize, text: &str) -> String {
        text.repeat(count)
    }
    let joined = Procedure::new(|a: &str, b: &str| [a, b].join("-"));
    let mut seen = String::new();
    let () = scheme! { ({|text: &str| seen.push_str(text)} ({joined} ({repeat} 2 "a") 'b)) }?;
    assert_eq!(seen, "aa-b");
    Ok(())
}

#[test]
fn imports_add_to_rnrs() -> Result {
    let sum: i64 = scheme! { (import (only (srfi :1) iota)) (fold-left + 0 (iota 5)) }?;
    let evaluated: i64 = scheme! {
        (import (rnrs eval))
        (eval (list (quote *) {sum} 2) (environment (quote (rnrs))))
    }?;
    assert_eq!(evaluated, 20);
    Ok(())
}

#[test]
fn an_error_has_the_line_of_the_rust_file() {
    let line = line!() + 1;
    let result: Result = scheme! { (error 'here "failed" {1} "x") };
    let error = result.unwrap_err();
    assert_eq!(error.location(), Some(("tests/embedding/blocks.rs", line)));
    assert_eq!((error.who(), error.message()), (Some("here"), "failed"));
    assert_eq!(failure::<()>(Err(error)), r#"here: failed: 1 "x""#);
}
