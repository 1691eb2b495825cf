//! Vectors.

use super::lists::check_list_allocation;
use super::ranges::{expect_bounds, with_part};
use crate::machine::{Result, Vm};
use crate::object::Vector;
use crate::value::Value;

primitives! {
    "vector?": (Any) -> Boolean, Pure + Quick as Is(Vector) => is_vector(1);
    "make-vector": (Index, Any) -> Vector, Checks as Make
        => make_vector(2) | make_zeroed_vector(1);
    "vector": (Any) -> Vector, Pure + Quick as Vector => vector[0..];
    "vector-length": (Vector) -> Length, Checks + Quick as Length => vector_length(1);
    "vector-ref": (Vector, Index) -> Any, Reads + Quick as Ref => vector_ref(2);
    "vector-set!": (Vector, Index, Any) -> Unspecified, Writes + Quick as Set => vector_set(3);
    "vector-fill!": (Vector, Any, Index) -> Unspecified, Writes as Fill => vector_fill[2..=4];
    "vector->list": (Vector, Index) -> List, Reads => vector_to_list[1..=3];
    "list->vector": (List) -> Vector, Reads => list_to_vector(1);
    "%reversed-list->vector": (List) -> Vector, Reads => reversed_list_to_vector(1);
    "%mutable-vector?": (Any) -> Boolean, Pure + Quick => is_mutable_vector(1);
}

/// `(vector? object)`.
#[inline]
pub fn is_vector(_: Vm, object: Value) -> bool {
    Vector::of(object).is_some()
}

/// `(make-vector length fill)`.
pub fn make_vector(vm: Vm, length: Value, fill: Value) -> Result {
    Ok(Vector::filled(vm, vm.expect_count(length)?, fill)?.value())
}

/// `(make-vector length)`.
pub fn make_zeroed_vector(vm: Vm, length: Value) -> Result {
    make_vector(vm, length, Value::fixnum(0))
}

/// `(vector item ...)`.
pub fn vector(vm: Vm, items: &[Value]) -> Value {
    vm.vector(items)
}

/// `(vector-length vector)`.
#[inline]
pub fn vector_length(vm: Vm, vector: Value) -> Result {
    Ok(Value::index(Vector::expect(vm, vector)?.len()))
}

/// `(vector-ref vector index)`.
#[inline]
pub fn vector_ref(vm: Vm, vector: Value, index: Value) -> Result {
    let vector = Vector::expect(vm, vector)?;
    Ok(vector.get(vector.expect_index(vm, index)?))
}

/// `(vector-set! vector index object)`.
#[inline]
pub fn vector_set(vm: Vm, vector: Value, index: Value, object: Value) -> Result<()> {
    let vector = Vector::expect_mutable(vm, vector)?;
    vector.set(vm, vector.expect_index(vm, index)?, object);
    Ok(())
}

/// `(vector-fill! vector fill [start [end]])`.
pub fn vector_fill(vm: Vm, arguments: &[Value]) -> Result<()> {
    let vector = Vector::expect_mutable(vm, arguments[0])?;
    let range = expect_bounds(vm, vector.len(), &arguments[2..])?;
    range.for_each(|index| vector.set(vm, index, arguments[1]));
    Ok(())
}

/// `(vector->list vector [start [end]])`.
pub fn vector_to_list(vm: Vm, arguments: &[Value]) -> Result {
    with_part(vm, arguments, |items: &[Value]| {
        check_list_allocation(vm, items.len())?;
        Ok(vm.list(items))
    })
}

/// `(list->vector list)`.
pub fn list_to_vector(vm: Vm, list: Value) -> Result {
    Ok(Vector::collect(vm, vm.expect_list(list)?, list.items()).value())
}

/// A vector of the items of `list`, last first.
pub fn reversed_list_to_vector(vm: Vm, list: Value) -> Result {
    let vector = Vector::filled(vm, vm.expect_list(list)?, Value::NONE)?;
    (0..vector.len()).rev().zip(list.items()).for_each(|(index, item)| vector.set(vm, index, item));
    Ok(vector.value())
}

/// Whether `object` is a vector that a program may change.
pub fn is_mutable_vector(_: Vm, object: Value) -> bool {
    Vector::of(object).is_some_and(Vector::is_mutable)
}
