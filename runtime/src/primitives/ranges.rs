//! Parts of strings, vectors and bytevectors, chosen by the optional start and end of R7RS.

use super::bytevectors::expect_octet;
use crate::machine::{Result, Vm};
use crate::object::{Bytevector, Element, Sequence, Str, Vector};
use crate::value::Value;
use std::ops::Range;

primitives! {
    "vector-copy": (Vector, Index) -> Vector, Reads => vector_copy[1..=3];
    "vector-copy!": (Vector, Index, Vector, Index) -> Unspecified, Writes as Overwrite
        => vector_copy_into[3..=5];
    "string-copy!": (String, Index, String, Index) -> Unspecified, Writes as Overwrite
        => string_copy_into[3..=5];
    "%bytevector-copy!": (Bytevector, Index, Bytevector, Index) -> Unspecified, Writes as Overwrite
        => bytevector_copy_into[3..=5];
    "vector-append": (Vector) -> Vector, Reads => vector_append[0..];
    "bytevector-append": (Bytevector) -> Bytevector, Reads => bytevector_append[0..];
    "string->vector": (String, Index) -> Vector, Reads => string_to_vector[1..=3];
    "vector->string": (Vector, Index) -> String, Reads => vector_to_string[1..=3];
    "bytevector": (Octet) -> Bytevector, Checks => bytevector[0..];
}

/// The part of a sequence of `length` that `bounds`, an optional start and end, select.
#[inline]
pub(super) fn expect_bounds(vm: Vm, length: usize, bounds: &[Value]) -> Result<Range<usize>> {
    let bound = |place: usize, default: usize| {
        bounds.get(place).map_or(Some(default), |bound| bound.as_index_below(length + 1))
    };
    match (bound(0, 0), bound(1, length)) {
        (Some(start), Some(end)) if start <= end => Ok(start..end),
        _ => Err(vm.assertion("expected a valid range", bounds)),
    }
}

/// Lends the elements that the arguments `sequence [start [end]]` select.
#[inline]
pub(super) fn with_part<T: Element, R>(
    vm: Vm,
    arguments: &[Value],
    action: impl FnOnce(&[T]) -> Result<R>,
) -> Result<R> {
    let sequence = Sequence::<T>::expect(vm, arguments[0])?;
    action(&sequence.as_slice()[expect_bounds(vm, sequence.len(), &arguments[1..])?])
}

/// A copy of the part that the arguments `sequence [start [end]]` select.
#[inline]
pub(super) fn copy<T: Element>(vm: Vm, arguments: &[Value]) -> Result {
    with_part(vm, arguments, |part: &[T]| Ok(Sequence::from_slice(vm, part).value()))
}

/// `(vector-copy vector [start [end]])`.
pub fn vector_copy(vm: Vm, arguments: &[Value]) -> Result {
    copy::<Value>(vm, arguments)
}

/// What the arguments `target at source [start [end]]` ask for.
struct Move<T> {
    target: Sequence<T>,
    at: usize,
    source: Sequence<T>,
    range: Range<usize>,
}

impl<T: Element> Move<T> {
    fn expect(vm: Vm, arguments: &[Value]) -> Result<Self> {
        let target = Sequence::expect_mutable(vm, arguments[0])?;
        let source = Sequence::expect(vm, arguments[2])?;
        let range = expect_bounds(vm, source.len(), &arguments[3..])?;
        let at = arguments[1].as_index_below((target.len() + 1).saturating_sub(range.len()));
        let at = at.ok_or_else(|| vm.wrong_type("an index with room after it", arguments[1]))?;
        Ok(Move { target, at, source, range })
    }

    /// Copies elements that need no write barrier.
    fn copy_plainly(self) {
        let Move { target, at, source, range } = self;
        target.copy_from(at, source, range);
    }
}

/// `(vector-copy! target at source [start [end]])`.
pub fn vector_copy_into(vm: Vm, arguments: &[Value]) -> Result<()> {
    let Move { target, at, source, range } = Move::<Value>::expect(vm, arguments)?;
    let copy = |offset: usize| target.set(vm, at + offset, source.get(range.start + offset));
    let offsets = 0..range.len();
    if at <= range.start { offsets.for_each(copy) } else { offsets.rev().for_each(copy) }
    Ok(())
}

/// `(string-copy! target at source [start [end]])`.
pub fn string_copy_into(vm: Vm, arguments: &[Value]) -> Result<()> {
    Move::<char>::expect(vm, arguments).map(Move::copy_plainly)
}

/// The `(bytevector-copy! target at source [start [end]])` of R7RS.
pub fn bytevector_copy_into(vm: Vm, arguments: &[Value]) -> Result<()> {
    let done = Move::<u8>::expect(vm, arguments).map(Move::copy_plainly);
    super::traversal::as_called(vm, "bytevector-copy!", done)
}

fn append<T: Element>(vm: Vm, parts: &[Value]) -> Result {
    parts.iter().try_for_each(|&part| Sequence::<T>::expect(vm, part).map(drop))?;
    Ok(Sequence::<T>::concatenate(vm, parts.iter().copied().filter_map(Sequence::of))?.value())
}

/// `(vector-append vector ...)`.
pub fn vector_append(vm: Vm, vectors: &[Value]) -> Result {
    append::<Value>(vm, vectors)
}

/// `(bytevector-append bytevector ...)`.
pub fn bytevector_append(vm: Vm, bytevectors: &[Value]) -> Result {
    append::<u8>(vm, bytevectors)
}

/// `(string->vector string [start [end]])`.
pub fn string_to_vector(vm: Vm, arguments: &[Value]) -> Result {
    with_part(vm, arguments, |text: &[char]| {
        vm.check_allocation(text.len().saturating_mul(size_of::<Value>()))?;
        Ok(Vector::collect(vm, text.len(), text.iter().copied().map(Value::char)).value())
    })
}

/// `(vector->string vector [start [end]])`.
pub fn vector_to_string(vm: Vm, arguments: &[Value]) -> Result {
    with_part(vm, arguments, |items: &[Value]| {
        let text: Result<Vec<char>> = items.iter().map(|&item| vm.expect_char(item)).collect();
        Ok(Str::from_slice(vm, &text?).value())
    })
}

/// `(bytevector octet ...)`.
pub fn bytevector(vm: Vm, octets: &[Value]) -> Result {
    let bytes: Result<Vec<u8>> = octets.iter().map(|&octet| expect_octet(vm, octet)).collect();
    Ok(Bytevector::from_slice(vm, &bytes?).value())
}
