//! The argument checks of procedures like `map`, which are written in Scheme.
//!
//! Each takes the name of its caller, a procedure, and sequences whose common length it returns.
//! For R7RS the lengths may differ, and the shortest counts.

use crate::machine::{Raise, Result, Vm};
use crate::object::{Str, Vector};
use crate::value::Value;

primitives! {
    "%check-lists": (Any, Procedure, Any) -> Length, Reads => check_list(3) | check_lists[3..];
    "%check-vectors": (Any, Procedure, Vector) -> Length, Checks + Quick => check_vectors[3..];
    "%check-strings": (Any, Procedure, String) -> Length, Checks + Quick => check_strings[3..];
    "%shortest-list": (Any, Procedure, Any) -> Length, Reads => shortest_list[3..];
    "%shortest-vector": (Any, Procedure, Vector) -> Length, Checks + Quick => shortest_vector[3..];
    "%shortest-string": (Any, Procedure, String) -> Length, Checks + Quick => shortest_string[3..];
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

#[inline(always)]
fn check(vm: Vm, arguments: &[Value], length_of: impl Fn(Value) -> Result<usize>) -> Result {
    let common_length = || {
        vm.expect_procedure(arguments[1])?;
        let length = length_of(arguments[2])?;
        for &other in &arguments[3..] {
            if length_of(other)? != length {
                return Err(vm.assertion("the lengths differ", &[arguments[2], other]));
            }
        }
        Ok(Value::index(length))
    };
    common_length().map_err(|raised| blame(vm, raised, arguments[0]))
}

/// `(%check-lists who procedure list)`.
pub fn check_list(vm: Vm, who: Value, procedure: Value, list: Value) -> Result {
    check(vm, &[who, procedure, list], |list| vm.expect_list(list))
}

/// `(%check-lists who procedure list ...)`.
pub fn check_lists(vm: Vm, arguments: &[Value]) -> Result {
    check(vm, arguments, |list| vm.expect_list(list))
}

/// `(%check-vectors who procedure vector ...)`.
pub fn check_vectors(vm: Vm, arguments: &[Value]) -> Result {
    check(vm, arguments, |vector| Ok(Vector::expect(vm, vector)?.len()))
}

/// `(%check-strings who procedure string ...)`.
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
        vm.expect_procedure(arguments[1])?;
        let mut least = None;
        for &sequence in &arguments[2..] {
            least = length_of(sequence)?.into_iter().chain(least).min();
        }
        least.map(Value::index).ok_or_else(|| vm.wrong_type("a finite list", arguments[2]))
    };
    least_length().map_err(|raised| blame(vm, raised, arguments[0]))
}

/// `(%shortest-list who procedure list ...)`. All the lists but one may be circular.
pub fn shortest_list(vm: Vm, arguments: &[Value]) -> Result {
    shortest(vm, arguments, |list| match list.list_length() {
        None if !super::lists::is_circular(list) => Err(vm.wrong_type("a proper list", list)),
        length => Ok(length),
    })
}

/// `(%shortest-vector who procedure vector ...)`.
pub fn shortest_vector(vm: Vm, arguments: &[Value]) -> Result {
    shortest(vm, arguments, |vector| Ok(Some(Vector::expect(vm, vector)?.len())))
}

/// `(%shortest-string who procedure string ...)`.
pub fn shortest_string(vm: Vm, arguments: &[Value]) -> Result {
    shortest(vm, arguments, |string| Ok(Some(Str::expect(vm, string)?.len())))
}
