//! The variables of a mutable top level that can be unbound, or that `eval` shares.

use crate::condition::ConditionType;
use crate::heap::{Kind, Root};
use crate::machine::{Raise, Result, Vm};
use crate::object::Object;
use crate::value::Value;
use std::cell::RefCell;

primitives! {
    "%make-variable": () -> Any, Pure + Quick => make_variable(0);
    "%share-variable": (Symbol) -> Any, Writes + Quick => share_variable(1);
    "%variable-bound?": (Any) -> Boolean, Reads + Quick => is_bound(1);
    "%variable-ref": (Any) -> Any, Reads + Quick => variable_ref(2);
    "%variable-set!": (Any) -> Unspecified, Writes + Quick => variable_set(3);
    "%variable-define!": (Any) -> Unspecified, Writes + Quick => variable_define(2);
    "%variable-unbind!": (Any) -> Unspecified, Writes + Quick => variable_unbind(1);
}

/// The variables that programs have made for `eval`, by name, until the evaluator takes them.
#[derive(Default)]
pub struct SharedVariables(pub RefCell<Vec<(String, Root)>>);

#[inline]
fn expect_variable(vm: Vm, value: Value) -> Result<Object> {
    value.as_object(Kind::Box).ok_or_else(|| vm.wrong_type("a variable", value))
}

/// A variable that has no value.
pub fn make_variable(vm: Vm) -> Value {
    Object::new(vm, Kind::Box, &[Value::UNDEFINED]).value()
}

/// A variable that has no value, and that `eval` knows by `name`.
pub fn share_variable(vm: Vm, name: Value) -> Result {
    let name = vm.expect_symbol(name)?.to_string();
    let variable = make_variable(vm);
    vm.extension::<SharedVariables>().0.borrow_mut().push((name, Root::new(vm, variable)));
    Ok(variable)
}

/// Whether `variable` has a value.
#[inline]
pub fn is_bound(vm: Vm, variable: Value) -> Result<bool> {
    Ok(expect_variable(vm, variable)?.get(0) != Value::UNDEFINED)
}

#[cold]
fn unbound(vm: Vm, name: Value) -> Raise {
    vm.raise(vm.compound_condition(&[
        ConditionType::Assertion.make(vm, &[]),
        ConditionType::Undefined.make(vm, &[]),
        ConditionType::Who.make(vm, &[name]),
        ConditionType::Message.make(vm, &[vm.string("the variable is not defined")]),
    ]))
}

/// The value of `variable`, which is called `name`.
#[inline]
pub fn variable_ref(vm: Vm, variable: Value, name: Value) -> Result {
    let value = expect_variable(vm, variable)?.get(0);
    if value == Value::UNDEFINED { Err(unbound(vm, name)) } else { Ok(value) }
}

/// Replaces the value of `variable`, which is called `name`.
#[inline]
pub fn variable_set(vm: Vm, variable: Value, name: Value, value: Value) -> Result<()> {
    variable_ref(vm, variable, name)?;
    variable_define(vm, variable, value)
}

/// Gives `variable` a value, whether or not it has one.
#[inline]
pub fn variable_define(vm: Vm, variable: Value, value: Value) -> Result<()> {
    expect_variable(vm, variable).map(|variable| variable.set(vm, 0, value))
}

/// Leaves `variable` with no value.
pub fn variable_unbind(vm: Vm, variable: Value) -> Result<()> {
    variable_define(vm, variable, Value::UNDEFINED)
}
