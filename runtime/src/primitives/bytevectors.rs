//! Bytevectors as runs of bytes.

use crate::machine::{Result, Vm};
use crate::object::Bytevector;
use crate::value::Value;
use std::ops::Range;

primitives! {
    "bytevector?": (Any) -> Boolean, Pure + Quick as Is(Bytevector) => is_bytevector(1);
    "make-bytevector": (Index, Fixnum) -> Bytevector, Checks as Make => make[1..=2];
    "bytevector-length": (Bytevector) -> Length, Checks + Quick as Length => length(1);
    "bytevector=?": (Bytevector) -> Boolean, Reads => equal(2);
    "bytevector-fill!": (Bytevector, Fixnum) -> Unspecified, Writes as Fill => fill(2);
    "bytevector-copy!": (Bytevector, Index, Bytevector, Index) -> Unspecified, Writes as Overwrite
        => copy_into(5);
    "bytevector-copy": (Bytevector, Index) -> Bytevector, Reads => copy[1..=3];
    "bytevector-u8-ref": (Bytevector, Index) -> Octet, Reads + Quick as Ref => u8_ref(2);
    "bytevector-s8-ref": (Bytevector, Index) -> Fixnum, Reads + Quick => s8_ref(2);
    "bytevector-u8-set!": (Bytevector, Index, Octet) -> Unspecified, Writes + Quick as Set
        => u8_set(3);
    "bytevector-s8-set!": (Bytevector, Index, Fixnum) -> Unspecified, Writes + Quick as Overwrite
        => s8_set(3);
    "bytevector->u8-list": (Bytevector) -> List, Reads => to_list(1);
    "u8-list->bytevector": (List) -> Bytevector, Reads => from_list(1);
}

/// Checks that `size` bytes from the argument `start` lie within `bytes`.
#[inline(always)]
pub(super) fn expect_span(
    vm: Vm,
    bytes: Bytevector,
    start: Value,
    size: usize,
) -> Result<Range<usize>> {
    let index = start.as_index_below((bytes.len() + 1).saturating_sub(size));
    index.map(|index| index..index + size).ok_or_else(|| vm.wrong_type("a valid index", start))
}

#[inline(always)]
pub(super) fn expect_octet(vm: Vm, value: Value) -> Result<u8> {
    Ok(value.as_index_below(256).ok_or_else(|| vm.wrong_type("an octet", value))? as u8)
}

fn expect_fill(vm: Vm, value: Value) -> Result<u8> {
    let byte = value.as_fixnum().filter(|n| (-128..=255).contains(n));
    Ok(byte.ok_or_else(|| vm.wrong_type("an integer from -128 to 255", value))? as u8)
}

/// `(bytevector? object)`.
#[inline]
pub fn is_bytevector(_: Vm, object: Value) -> bool {
    Bytevector::of(object).is_some()
}

/// `(make-bytevector length [fill])`.
pub fn make(vm: Vm, arguments: &[Value]) -> Result {
    let length = vm.expect_count(arguments[0])?;
    let fill = arguments.get(1).map_or(Ok(0), |&fill| expect_fill(vm, fill))?;
    Ok(Bytevector::filled(vm, length, fill)?.value())
}

/// `(bytevector-length bytevector)`.
#[inline]
pub fn length(vm: Vm, bytevector: Value) -> Result {
    Ok(Value::index(Bytevector::expect(vm, bytevector)?.len()))
}

/// `(bytevector=? a b)`.
pub fn equal(vm: Vm, a: Value, b: Value) -> Result<bool> {
    Ok(Bytevector::expect(vm, a)?.as_slice() == Bytevector::expect(vm, b)?.as_slice())
}

/// `(bytevector-fill! bytevector fill)`.
pub fn fill(vm: Vm, bytevector: Value, fill: Value) -> Result<()> {
    let bytes = Bytevector::expect_mutable(vm, bytevector)?;
    let fill = expect_fill(vm, fill)?;
    bytes.fill(0..bytes.len(), fill);
    Ok(())
}

/// `(bytevector-copy! source source-start target target-start count)`.
pub fn copy_into(
    vm: Vm,
    source: Value,
    source_start: Value,
    target: Value,
    target_start: Value,
    count: Value,
) -> Result<()> {
    let source = Bytevector::expect(vm, source)?;
    let target = Bytevector::expect_mutable(vm, target)?;
    let size = count.as_index_below(source.len().min(target.len()) + 1);
    let size = size.ok_or_else(|| vm.wrong_type("a count that both bytevectors can hold", count))?;
    let from = expect_span(vm, source, source_start, size)?;
    let to = expect_span(vm, target, target_start, size)?;
    target.copy_from(to.start, source, from);
    Ok(())
}

/// `(bytevector-copy bytevector [start [end]])`.
pub fn copy(vm: Vm, arguments: &[Value]) -> Result {
    super::ranges::copy::<u8>(vm, arguments)
}

#[inline(always)]
fn byte_at(vm: Vm, bytevector: Value, index: Value) -> Result<u8> {
    let bytes = Bytevector::expect(vm, bytevector)?;
    Ok(bytes.get(bytes.expect_index(vm, index)?))
}

/// `(bytevector-u8-ref bytevector index)`.
#[inline]
pub fn u8_ref(vm: Vm, bytevector: Value, index: Value) -> Result {
    Ok(Value::fixnum(byte_at(vm, bytevector, index)?.into()))
}

/// `(bytevector-s8-ref bytevector index)`.
#[inline]
pub fn s8_ref(vm: Vm, bytevector: Value, index: Value) -> Result {
    Ok(Value::fixnum(byte_at(vm, bytevector, index)?.cast_signed().into()))
}

/// `(bytevector-u8-set! bytevector index octet)`.
#[inline]
pub fn u8_set(vm: Vm, bytevector: Value, index: Value, octet: Value) -> Result<()> {
    let bytes = Bytevector::expect_mutable(vm, bytevector)?;
    bytes.set(vm, bytes.expect_index(vm, index)?, expect_octet(vm, octet)?);
    Ok(())
}

/// `(bytevector-s8-set! bytevector index byte)`.
#[inline]
pub fn s8_set(vm: Vm, bytevector: Value, index: Value, byte: Value) -> Result<()> {
    let signed = byte.as_fixnum().and_then(|n| i8::try_from(n).ok());
    let signed = signed.ok_or_else(|| vm.wrong_type("an integer from -128 to 127", byte))?;
    u8_set(vm, bytevector, index, Value::fixnum(signed.cast_unsigned().into()))
}

/// `(bytevector->u8-list bytevector)`.
pub fn to_list(vm: Vm, bytevector: Value) -> Result {
    let bytes = Bytevector::expect(vm, bytevector)?;
    vm.check_allocation(bytes.len().saturating_mul(size_of::<[Value; 2]>()))?;
    let push = |rest, &byte: &u8| vm.cons(Value::fixnum(byte.into()), rest);
    Ok(bytes.as_slice().iter().rfold(Value::NULL, push))
}

/// `(u8-list->bytevector list)`.
pub fn from_list(vm: Vm, list: Value) -> Result {
    let bytes = Bytevector::filled(vm, vm.expect_list(list)?, 0)?;
    for (index, octet) in list.items().enumerate() {
        bytes.set(vm, index, expect_octet(vm, octet)?);
    }
    Ok(bytes.value())
}
