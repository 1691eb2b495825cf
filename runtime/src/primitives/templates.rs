//! New data from a template, which takes the place of a long run of constructors.
//!
//! A template is a vector of steps in postfix order. `(cons . 2)`, `(list . N)`, `(vector . N)` and
//! `(record . N)` combine the last so many results. `(hole . N)` gives an argument, and
//! `(quote . DATUM)` a literal. Anything but a pair gives itself.

use super::records::record;
use crate::machine::{Result, Vm};
use crate::object::Vector;
use crate::value::Value;

primitives! {
    "%fill-template": (Vector, Any) -> Any, Reads => fill_template[1..];
}

/// `(%fill-template template hole ...)`.
pub fn fill_template(vm: Vm, arguments: &[Value]) -> Result {
    let (template, holes) = (Vector::expect(vm, arguments[0])?, &arguments[1..]);
    let malformed = || vm.wrong_type("a template", arguments[0]);
    let mut results = Vec::new();
    for &step in template.as_slice() {
        let Some(step) = step.as_pair() else {
            results.push(step);
            continue;
        };
        let action = step.car().as_symbol().ok_or_else(malformed)?;
        let below = |limit| step.cdr().as_index_below(limit).ok_or_else(malformed);
        let result = if action.is_named("quote") {
            step.cdr()
        } else if action.is_named("hole") {
            holes[below(holes.len())?]
        } else {
            let parts = results.split_off(results.len() - below(results.len() + 1)?);
            match parts[..] {
                [car, cdr] if action.is_named("cons") => vm.cons(car, cdr),
                [_, ..] if action.is_named("record") => record(vm, &parts)?,
                _ if action.is_named("list") => vm.list(&parts),
                _ if action.is_named("vector") => vm.vector(&parts),
                _ => return Err(malformed()),
            }
        };
        results.push(result);
    }
    results.pop().ok_or_else(malformed)
}
