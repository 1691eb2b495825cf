//! The objects that generated code makes itself, and the variables of modules.

use super::NONE;
use crate::condition::ConditionType;
use crate::heap::{self, Header, Kind};
use crate::machine::{Code, Global, Module, Result, Sp, Vm, shim};
use crate::object::{Pair, Procedure, Record};
use crate::value::{Value, tag};

twice! {
    /// A variable of a module, or a literal that plain code uses too.
    fn global(vm: Vm, global: Global) -> Value {
        global.get(vm)
    }

    /// Changes a variable of a module.
    fn set_global(vm: Vm, global: Global, value: Value) {
        global.set(vm, value);
    }

    /// A literal of a module.
    fn literal(vm: Vm, module: &'static Module, index: usize) -> Value {
        Global::literal(module, index).get(vm)
    }

    /// The content of a variable, if its definition has run.
    fn defined(vm: Vm, content: Value) -> Result {
        if content == Value::UNDEFINED { shim::try_rarely(undefined, vm, NONE, NONE) } else { Ok(content) }
    }

    /// A new pair.
    fn cons(vm: Vm, car: Value, cdr: Value) -> Value {
        vm.heap.fill_reserved(2, |at| Pair::at(at, car, cdr).value())
    }

    /// A new small vector.
    fn vector(vm: Vm, items: &[Value]) -> Value {
        object(vm, Kind::Vector, items)
    }

    /// A few results, other than one.
    fn values(vm: Vm, items: &[Value]) -> Value {
        object(vm, Kind::Values, items)
    }

    /// A new record, if `of` is a record type with that many fields.
    fn record(vm: Vm, of: Value, fields: &[Value]) -> Result {
        match of.as_record_type() {
            Some(of) if of.has_just(fields.len()) => {
                Ok(vm.heap.fill_reserved(1 + fields.len(), |at| Record::at(at, of, fields).value()))
            }
            _ => Err(vm.wrong_type("a record type with that many fields", of)),
        }
    }

    /// A new box for an assigned variable.
    fn make_box(vm: Vm, content: Value) -> Value {
        object(vm, Kind::Box, &[content])
    }

    /// The content of a box, or one of several values.
    fn field(object: Value, index: usize) -> Value {
        *object.address(tag::OBJECT).add(1 + index)
    }

    /// Changes the content of a box.
    fn set_box(vm: Vm, object: Value, content: Value) {
        heap::store(vm, object.address(tag::OBJECT).add(1), content);
    }

    /// A new procedure.
    fn closure(vm: Vm, code: &'static Code, captured: &[Value]) -> Value {
        vm.heap.fill_reserved(1 + captured.len(), |at| Procedure::at(at, code, captured).value())
    }

    /// A value that a procedure captured.
    fn captured(procedure: Value, index: usize) -> Value {
        *procedure.address(tag::PROCEDURE).add(1 + index)
    }

    /// Completes a procedure made since the last safepoint with one made after it.
    fn capture(procedure: Value, index: usize, value: Value) {
        *procedure.address(tag::PROCEDURE).add(1 + index) = value;
    }

    /// The arguments of a variadic primitive, laid in the slots from `free`. A slice of the native
    /// stack would keep later calls from being jumps.
    fn arguments(sp: Sp, free: usize, values: &[Value]) -> &'static [Value] {
        let sp = sp.above(free);
        sp.as_ptr().copy_from_nonoverlapping(values.as_ptr(), values.len());
        sp.slots(values.len())
    }
}

#[inline(always)]
unsafe fn object(vm: Vm, kind: Kind, fields: &[Value]) -> Value {
    vm.heap.fill_reserved(1 + fields.len(), |start| {
        start.cast::<Header>().write(Header::new(kind, fields.len()));
        start.add(1).copy_from_nonoverlapping(fields.as_ptr(), fields.len());
        Value::from_address(start, tag::OBJECT)
    })
}

extern "C" fn undefined(vm: Vm, _: Value, _: Value) -> Value {
    let kinds = [ConditionType::Assertion, ConditionType::Undefined].map(|of| of.make(vm, &[]));
    let message = vm.string("the variable is not defined yet");
    let parts = [kinds[0], kinds[1], ConditionType::Message.make(vm, &[message])];
    shim::pack(Err(vm.fault_of(vm.compound_condition(&parts))))
}

/// The values in `result`, which has one item, if they are `count` in number.
#[inline(always)]
pub unsafe fn values_in(vm: Vm, result: &[Value], count: usize) -> Result<&[Value]> {
    extern "C" fn mismatch(vm: Vm, result: Value, expected: Value) -> Value {
        let given = result.as_object(Kind::Values).map_or(1, |values| values.fields().len());
        let message = format!("expected {} values but received {given}", expected.bits() >> 3);
        shim::pack(Err(vm.assertion(&message, &[])))
    }

    match result[0].as_object(Kind::Values) {
        Some(values) if values.fields().len() == count => {
            Ok(std::slice::from_raw_parts(values.fields().as_ptr(), count))
        }
        None if count == 1 => Ok(result),
        _ => {
            Err(shim::try_rarely(mismatch, vm, result[0], Value::index(count))
                .unwrap_err_unchecked())
        }
    }
}

/// The values in `result`, if they are `N` in number.
#[inline(always)]
pub unsafe fn spread<const N: usize>(vm: Vm, result: Value) -> Result<[Value; N]> {
    Ok(values_in(vm, &[result], N)?.as_ptr().cast::<[Value; N]>().read())
}
