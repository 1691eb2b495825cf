//! The twins of the record primitives, for records that hold flonums raw.
//!
//! As with [`raw_vectors`](super::raw_vectors), only the compiler can name them.

use super::records::{expect_type, wrong_record};
use crate::machine::{Result, Vm};
use crate::object::{Record, RecordField, RecordType, RecordTypeOptions};
use crate::value::Value;

primitives! {
    "%raw-record-type": (Symbol, Index, U32) -> RecordType, Writes => record_type(3);
    "%raw-record": (RecordType, Any) -> Any, Checks => record[1..];
    "%double-ref": (Any, RecordType, Any, Index) -> Flonum, Reads + Quick as DoubleRef
        => double_ref(4);
    "%double-set!": (Any, RecordType, Any, Index, Flonum) -> Unspecified,
        Writes + Quick as DoubleSet => double_set(5);
}

/// A type with `count` fields, and a raw double for each bit of `doubles`.
pub fn record_type(vm: Vm, name: Value, count: Value, doubles: Value) -> Result {
    let name = vm.expect_symbol(name)?;
    let fields = vec![RecordField { name, mutable: true }; vm.expect_count(count)?];
    let (options, doubles) = (RecordTypeOptions::default(), vm.expect_natural(doubles)? as u32);
    Ok(RecordType::with_doubles(vm, name, &fields, options, doubles)?.value())
}

/// A record of such a type, which is the first argument. Its bits say which others are doubles.
pub fn record(vm: Vm, arguments: &[Value]) -> Result {
    let of = expect_type(vm, arguments[0])?;
    let (mut fields, mut doubles) = (Vec::new(), Vec::new());
    for (&argument, index) in arguments[1..].iter().zip(0..) {
        match of.doubles().unbounded_shr(index) & 1 {
            0 => fields.push(argument),
            _ => doubles.push(expect_double(vm, argument)?),
        }
    }
    let record = Record::with_doubles(vm, of, &fields, &doubles);
    record.map(Record::value).ok_or_else(|| vm.wrong_argument_count(arguments.len() - 1))
}

#[inline(always)]
fn expect_double(vm: Vm, value: Value) -> Result<f64> {
    value.as_flonum().ok_or_else(|| vm.wrong_type("a flonum", value))
}

/// The double at `index` in a record of the type `of`, for the accessor `who`.
#[inline]
pub fn double_ref(vm: Vm, object: Value, of: Value, who: Value, index: Value) -> Result {
    let found = || Some(object.as_record_of(of)?.doubles().get(index.as_index()?)?.get());
    found().map(|x| vm.flonum(x)).ok_or_else(|| wrong_record(vm, object, of, who))
}

/// Changes such a double.
#[inline]
pub fn double_set(
    vm: Vm,
    object: Value,
    of: Value,
    who: Value,
    index: Value,
    flonum: Value,
) -> Result<()> {
    let x = expect_double(vm, flonum)?;
    let change =
        || object.as_record_of(of)?.doubles().get(index.as_index()?).map(|cell| cell.set(x));
    change().ok_or_else(|| wrong_record(vm, object, of, who))
}
