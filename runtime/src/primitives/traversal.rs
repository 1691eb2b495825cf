//! The argument checks of procedures like `map`, which are written in Scheme.
//!
//! Each takes the name of its caller, and sequences whose common length it returns.
//! For R7RS the lengths may differ, and the shortest counts.

use crate::machine::{Raise, Result, Vm};
use crate::object::{Str, Vector};
use crate::value::Value;

primitives! {
    "%applying": (Any, Procedure) -> Any, Checks + Quick as Applying => applying(2);
    "%check-lists": (Any, Any) -> Length, Reads => check_list(2) | check_lists[2..];
    "%check-vectors": (Any, Vector) -> Length, Checks + Quick => check_vectors[2..];
    "%check-strings": (Any, String) -> Length, Checks + Quick => check_strings[2..];
    "%shortest-list": (Any, Any) -> Length, Reads => shortest_list[2..];
    "%shortest-vector": (Any, Vector) -> Length, Checks + Quick => shortest_vector[2..];
    "%shortest-string": (Any, String) -> Length, Checks + Quick => shortest_string[2..];
}

/// Makes `who`, the procedure that a program called, the `who` of a fault in a `%` primitive.
#[cold]
pub(super) fn blame(vm: Vm, raised: Raise, who: Value) -> Raise {
    vm.raise(vm.take_fault(raised, who))
}

/// The `outcome` of a `%` primitive that programs know as `name`.
#[inline]
pub(super) fn as_called<T>(vm: Vm, name: &str, outcome: Result<T>) -> Result<T> {
    outcome.map_err(|raised| blame(vm, raised, vm.symbol(name)))
}

/// `(%applying who procedure)`, which gives `who` if that has been passed a procedure. As a check of
/// its own, it can be left out, and then a `lambda` that is called in one place needs no closure.
#[inline]
pub fn applying(vm: Vm, who: Value, procedure: Value) -> Result {
    vm.expect_procedure(procedure).map(|_| who).map_err(|raised| blame(vm, raised, who))
}

#[inline(always)]
fn check(vm: Vm, arguments: &[Value], length_of: impl Fn(Value) -> Result<usize>) -> Result {
    let common_length = || {
        let length = length_of(arguments[1])?;
        for &other in &arguments[2..] {
            if length_of(other)? != length {
                return Err(vm.assertion("the lengths differ", &[arguments[1], other]));
            }
        }
        Ok(Value::index(length))
    };
    common_length().map_err(|raised| blame(vm, raised, arguments[0]))
}

/// `(%check-lists who list)`.
pub fn check_list(vm: Vm, who: Value, list: Value) -> Result {
    check(vm, &[who, list], |list| vm.expect_list(list))
}

/// `(%check-lists who list ...)`.
pub fn check_lists(vm: Vm, arguments: &[Value]) -> Result {
    check(vm, arguments, |list| vm.expect_list(list))
}

/// `(%check-vectors who vector ...)`.
pub fn check_vectors(vm: Vm, arguments: &[Value]) -> Result {
    check(vm, arguments, |vector| Ok(Vector::expect(vm, vector)?.len()))
}

/// `(%check-strings who string ...)`.
pub fn check_strings(vm: Vm, arguments: &[Value]) -> Result {
    check(vm, arguments, |string| Ok(Str::expect(vm, string)?.len()))
}

/// `length_of` gives `None` for an endless sequence.
#[inline(always)]
fn shortest(
    vm: Vm,
    arguments: &[Value],
    length_of: impl Fn(Value) -> Result<Option<usize>>,
) -> Result {
    let least_length = || {
        let mut least = None;
        for &sequence in &arguments[1..] {
            least = length_of(sequence)?.into_iter().chain(least).min();
        }
        least.map(Value::index).ok_or_else(|| vm.wrong_type("a finite list", arguments[1]))
    };
    least_length().map_err(|raised| blame(vm, raised, arguments[0]))
}

/// `(%shortest-list who list ...)`. All the lists but one may be circular.
pub fn shortest_list(vm: Vm, arguments: &[Value]) -> Result {
    shortest(vm, arguments, |list| match list.list_length() {
        None if !super::lists::is_circular(list) => Err(vm.wrong_type("a proper list", list)),
        length => Ok(length),
    })
}

/// `(%shortest-vector who vector ...)`.
pub fn shortest_vector(vm: Vm, arguments: &[Value]) -> Result {
    shortest(vm, arguments, |vector| Ok(Some(Vector::expect(vm, vector)?.len())))
}

/// `(%shortest-string who string ...)`.
pub fn shortest_string(vm: Vm, arguments: &[Value]) -> Result {
    shortest(vm, arguments, |string| Ok(Some(Str::expect(vm, string)?.len())))
}
