//! Simple and compound conditions.

use super::records::wrong_record;
use crate::condition::{ConditionType, condition_part};
use crate::heap::Kind;
use crate::machine::{Result, Vm};
use crate::object::Record;
use crate::value::Value;

primitives! {
    "condition?": (Any) -> Boolean, Pure + Quick => is_condition(1);
    "condition": (Any) -> Any, Checks => condition[0..];
    "simple-conditions": (Any) -> List, Checks => simple_conditions(1);
    "%condition-type-index": (Any) -> Any, Checks + Quick => condition_type_index(1);
    "%condition-type": (Any) -> Any, Pure + Quick => condition_type(1);
    "%condition-type?": (Any) -> Boolean, Pure + Quick => is_condition_type(1);
    "%condition-has?": (Any) -> Boolean, Pure => has_part(2);
    "%condition-part": (Any) -> Any, Checks => part(3);
}

fn expect_condition(vm: Vm, value: Value) -> Result {
    if vm.is_condition(value) { Ok(value) } else { Err(vm.wrong_type("a condition", value)) }
}

/// `(condition? object)`.
pub fn is_condition(vm: Vm, object: Value) -> bool {
    vm.is_condition(object)
}

/// `(condition condition ...)`.
pub fn condition(vm: Vm, conditions: &[Value]) -> Result {
    let mut parts = 0;
    for &condition in conditions {
        let compound = expect_condition(vm, condition)?.as_object(Kind::Condition);
        parts += compound.map_or(1, |compound| compound.fields().len());
        vm.check_allocation(parts.saturating_mul(size_of::<Value>()))?;
    }
    Ok(if let [only] = *conditions { only } else { vm.compound_condition(conditions) })
}

/// `(simple-conditions condition)`.
pub fn simple_conditions(vm: Vm, condition: Value) -> Result {
    Ok(vm.list(&vm.simple_conditions(expect_condition(vm, condition)?)))
}

/// What `%condition-type` takes for the standard type called `name`. Macros look it up.
pub fn condition_type_index(vm: Vm, name: Value) -> Result {
    let found = ConditionType::named(&vm.expect_symbol(name)?.to_string());
    let found = found.ok_or_else(|| vm.wrong_type("the name of a standard condition type", name))?;
    Ok(Value::index(found as usize))
}

/// The descriptor of the standard type with this `index`, or `#f` if there is none.
pub fn condition_type(vm: Vm, index: Value) -> Value {
    let found = index.as_index().and_then(ConditionType::at);
    found.map_or(Value::FALSE, |found| found.record_type(vm).value())
}

/// Whether `object` is `&condition` or a record type that extends it.
pub fn is_condition_type(vm: Vm, object: Value) -> bool {
    let root = ConditionType::Condition.record_type(vm);
    std::iter::successors(object.as_record_type(), |child| child.parent()).any(|of| of == root)
}

/// Whether `object` is a condition with a part of `record_type`.
pub fn has_part(_: Vm, object: Value, record_type: Value) -> bool {
    condition_part(object, record_type).is_some()
}

/// The first part of `condition` that is of `record_type`, which `who` needs.
pub fn part(vm: Vm, condition: Value, record_type: Value, who: Value) -> Result {
    let part = condition_part(condition, record_type).map(Record::value);
    part.ok_or_else(|| wrong_record(vm, condition, record_type, who))
}
