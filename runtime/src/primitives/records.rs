//! Records, their types and their constructor descriptors.

use super::objects::fresh_symbol;
use super::traversal::blame;
use crate::hash::equal_hash;
use crate::heap::{Kind, Root};
use crate::machine::{Raise, Result, Vm};
use crate::object::{Object, Record, RecordField, RecordType, RecordTypeOptions, Symbol, Vector};
use crate::value::Value;
use std::cell::RefCell;
use std::collections::BTreeMap;

primitives! {
    "make-record-type-descriptor": (Symbol, Any) -> RecordType, Writes as MakeRecordType
        => make_record_type(6);
    "record-type-descriptor?": (Any) -> Boolean, Pure + Quick => is_record_type(1);
    "%fresh-record-uid": (Any) -> Any, Writes => fresh_record_uid(2);

    "make-record-constructor-descriptor": (RecordType, Any) -> Any, Checks + Quick
        => make_descriptor(3);
    "%constructor-descriptor": (Any) -> Any, Pure + Quick => unchecked_descriptor(3);
    "%constructor-descriptor-parts": (Any) -> Values, Checks + Quick => descriptor_parts(1);

    "%record": (RecordType, Any) -> Any, Checks + Quick as MakeRecord => record[1..];
    "%list->record": (RecordType, List) -> Any, Reads => list_to_record(2);
    "%record?": (Any) -> Boolean, Pure + Quick as IsRecord => is_record_of(2);
    "%record-ref": (Any, RecordType, Any, Index) -> Any, Reads + Quick as RecordRef
        => record_ref(4);
    "%record-set!": (Any, RecordType, Any, Index, Any) -> Unspecified, Writes + Quick as RecordSet
        => record_set(5);
    "%record-index": (RecordType, Index) -> Length, Checks + Quick => record_index(2);
    "%record-field-count": (RecordType) -> Length, Checks + Quick => record_field_count(1);

    "record?": (Any) -> Boolean, Pure + Quick => is_record(1);
    "record-rtd": (Any) -> RecordType, Checks + Quick => record_rtd(1);
    "record-type-name": (RecordType) -> Symbol, Checks + Quick => record_type_name(1);
    "record-type-parent": (RecordType) -> Any, Checks + Quick => record_type_parent(1);
    "record-type-uid": (RecordType) -> Any, Checks + Quick => record_type_uid(1);
    "record-type-generative?": (RecordType) -> Boolean, Checks + Quick => is_generative(1);
    "record-type-sealed?": (RecordType) -> Boolean, Checks + Quick => is_sealed(1);
    "record-type-opaque?": (RecordType) -> Boolean, Checks + Quick => is_opaque(1);
    "%compare-by-fields!": (RecordType) -> Unspecified, Writes + Quick => compare_by_fields(1);
    "record-type-field-names": (RecordType) -> Vector, Checks => field_names(1);
    "record-field-mutable?": (RecordType, Index) -> Boolean, Checks => is_field_mutable(2);
}

// Fields of a constructor descriptor. The parent's descriptor lies between them.
const DESCRIBED_TYPE: usize = 0;
const PROTOCOL: usize = 2;

/// The nongenerative types of a thread, by the name of their uid.
#[derive(Default)]
struct Registry(RefCell<BTreeMap<String, Root>>);

#[inline(always)]
pub(super) fn expect_type(vm: Vm, value: Value) -> Result<RecordType> {
    value.as_record_type().ok_or_else(|| vm.wrong_type("a record-type descriptor", value))
}

fn parse_field(specifier: Value) -> Option<RecordField> {
    let mut items = specifier.items();
    let kind = items.next()?.as_symbol()?;
    let name = items.next()?.as_symbol()?;
    let mutable = kind.is_named("mutable");
    let is_valid = items.rest() == Value::NULL && (mutable || kind.is_named("immutable"));
    is_valid.then_some(RecordField { name, mutable })
}

/// `(make-record-type-descriptor name parent uid sealed? opaque? fields)`.
pub fn make_record_type(
    vm: Vm,
    name: Value,
    parent: Value,
    uid: Value,
    sealed: Value,
    opaque: Value,
    fields: Value,
) -> Result {
    let name = vm.expect_symbol(name)?;
    let parent = parent.is_true().then(|| expect_type(vm, parent)).transpose()?;
    if let Some(parent) = parent.filter(|parent| parent.options().sealed) {
        return Err(vm.assertion("a sealed record type cannot be extended", &[parent.value()]));
    }
    let options = RecordTypeOptions {
        parent,
        uid: uid.is_true().then(|| vm.expect_symbol(uid)).transpose()?,
        sealed: sealed.is_true(),
        opaque: opaque.is_true() || parent.is_some_and(|parent| parent.options().opaque),
    };
    let field = |&specifier: &Value| {
        let expected = "a field of the form (mutable name) or (immutable name)";
        parse_field(specifier).ok_or_else(|| vm.wrong_type(expected, specifier))
    };
    let fields: Result<Vec<_>> = Vector::expect(vm, fields)?.as_slice().iter().map(field).collect();
    Ok(find_or_make_type(vm, name, &fields?, options)?.value())
}

fn find_or_make_type(
    vm: Vm,
    name: Symbol,
    fields: &[RecordField],
    options: RecordTypeOptions,
) -> Result<RecordType> {
    let Some(uid) = options.uid else { return RecordType::new(vm, name, fields, options) };
    let Registry(registry) = &*vm.extension();
    let key = uid.to_string();
    let known = registry.borrow().get(&key).and_then(|root| root.get(vm).as_record_type());
    match known {
        Some(known) if known.options() == options && known.own_fields() == fields => Ok(known),
        Some(_) => Err(vm.assertion("a different record type has this uid", &[uid.value()])),
        None => {
            let new = RecordType::new(vm, name, fields, options)?;
            registry.borrow_mut().insert(key, Root::new(vm, new.value()));
            Ok(new)
        }
    }
}

/// `(record-type-descriptor? object)`.
#[inline]
pub fn is_record_type(_: Vm, object: Value) -> bool {
    object.as_record_type().is_some()
}

/// A uid for the type `name`, whose `definition` gives none. The hash of the definition keeps
/// apart types that were expanded by different processes, yet leaves the output reproducible.
pub fn fresh_record_uid(vm: Vm, name: Value, definition: Value) -> Result {
    Ok(fresh_symbol(vm, &format!("{}-{:x}-", vm.expect_symbol(name)?, equal_hash(vm, definition)?)))
}

fn expect_descriptor(vm: Vm, value: Value) -> Result<Object> {
    let descriptor = value.as_object(Kind::RecordConstructor);
    descriptor.ok_or_else(|| vm.wrong_type("a record-constructor descriptor", value))
}

/// `(make-record-constructor-descriptor type parent-descriptor protocol)`.
pub fn make_descriptor(vm: Vm, record_type: Value, parent: Value, protocol: Value) -> Result {
    let parent_type = expect_type(vm, record_type)?.parent().map(RecordType::value);
    if parent.is_true() && Some(expect_descriptor(vm, parent)?.get(DESCRIBED_TYPE)) != parent_type {
        let message = "the constructor descriptor is not for the parent of the type";
        return Err(vm.assertion(message, &[parent, record_type]));
    }
    if protocol.is_true() {
        vm.expect_procedure(protocol)?;
    } else if parent.is_true() && expect_descriptor(vm, parent)?.get(PROTOCOL).is_true() {
        return Err(vm.assertion("a protocol is needed, since the parent has one", &[record_type]));
    }
    Ok(unchecked_descriptor(vm, record_type, parent, protocol))
}

/// A constructor descriptor that cannot fail to be made, and so is left out if nothing uses it.
pub fn unchecked_descriptor(vm: Vm, record_type: Value, parent: Value, protocol: Value) -> Value {
    Object::new(vm, Kind::RecordConstructor, &[record_type, parent, protocol]).value()
}

/// The type, parent descriptor and protocol of `descriptor`, as three values.
pub fn descriptor_parts(vm: Vm, descriptor: Value) -> Result {
    let descriptor = expect_descriptor(vm, descriptor)
        .map_err(|raised| blame(vm, raised, vm.symbol("record-constructor")))?;
    Ok(vm.values(descriptor.fields()))
}

/// `(%record type field ...)`.
pub fn record(vm: Vm, arguments: &[Value]) -> Result {
    make_record(vm, arguments[0], &arguments[1..])
}

/// `(%list->record type fields)`.
pub fn list_to_record(vm: Vm, record_type: Value, fields: Value) -> Result {
    vm.expect_list(fields)?;
    make_record(vm, record_type, &fields.items().collect::<Vec<_>>())
}

#[inline(always)]
fn make_record(vm: Vm, record_type: Value, fields: &[Value]) -> Result {
    let record = Record::new(vm, expect_type(vm, record_type)?, fields);
    record.map(Record::value).ok_or_else(|| vm.wrong_argument_count(fields.len()))
}

/// `(%record? object type)`.
#[inline]
pub fn is_record_of(_: Vm, object: Value, record_type: Value) -> bool {
    object.as_record_of(record_type).is_some()
}

/// The error for an `object` that `who` wanted to be of `record_type`.
#[cold]
pub(super) fn wrong_record(vm: Vm, object: Value, record_type: Value, who: Value) -> Raise {
    let raised = match expect_type(vm, record_type) {
        Ok(of) => vm.assertion(&format!("expected a record of type {}", of.name()), &[object]),
        Err(raised) => raised,
    };
    blame(vm, raised, who)
}

#[inline(always)]
fn find_field(object: Value, record_type: Value, index: Value) -> Option<(Record, usize)> {
    let record = object.as_record_of(record_type)?;
    Some((record, index.as_index_below(record.fields().len())?))
}

/// `(%record-ref record type who index)`. The index counts inherited fields.
#[inline]
pub fn record_ref(vm: Vm, object: Value, record_type: Value, who: Value, index: Value) -> Result {
    match find_field(object, record_type, index) {
        Some((record, index)) => Ok(record.fields()[index]),
        None => Err(wrong_record(vm, object, record_type, who)),
    }
}

/// `(%record-set! record type who index value)`. The index counts inherited fields.
#[inline]
pub fn record_set(
    vm: Vm,
    object: Value,
    record_type: Value,
    who: Value,
    index: Value,
    value: Value,
) -> Result<()> {
    let field = find_field(object, record_type, index);
    let (record, index) = field.ok_or_else(|| wrong_record(vm, object, record_type, who))?;
    record.set(vm, index, value);
    Ok(())
}

/// Where a record keeps the field that is at `index` among those its type does not inherit.
#[inline]
pub fn record_index(vm: Vm, record_type: Value, index: Value) -> Result {
    let record_type = expect_type(vm, record_type)?;
    let inherited = record_type.parent().map_or(0, RecordType::field_count);
    let own = index.as_index_below(record_type.field_count() - inherited);
    Ok(Value::index(inherited + own.ok_or_else(|| vm.wrong_type("a valid field index", index))?))
}

/// The number of fields of a type, inherited ones included.
pub fn record_field_count(vm: Vm, record_type: Value) -> Result {
    Ok(Value::index(expect_type(vm, record_type)?.field_count()))
}

fn visible_type(object: Value) -> Option<RecordType> {
    object.as_record().map(Record::record_type).filter(|found| !found.options().opaque)
}

/// `(record? object)`.
pub fn is_record(_: Vm, object: Value) -> bool {
    visible_type(object).is_some()
}

/// `(record-rtd record)`.
pub fn record_rtd(vm: Vm, record: Value) -> Result {
    let found = visible_type(record).map(RecordType::value);
    found.ok_or_else(|| vm.wrong_type("a record that is not opaque", record))
}

/// `(record-type-name type)`.
pub fn record_type_name(vm: Vm, record_type: Value) -> Result {
    Ok(expect_type(vm, record_type)?.name().value())
}

/// `(record-type-parent type)`.
pub fn record_type_parent(vm: Vm, record_type: Value) -> Result {
    Ok(expect_type(vm, record_type)?.parent().map_or(Value::FALSE, RecordType::value))
}

/// `(record-type-uid type)`.
pub fn record_type_uid(vm: Vm, record_type: Value) -> Result {
    Ok(expect_type(vm, record_type)?.options().uid.map_or(Value::FALSE, Symbol::value))
}

/// `(record-type-generative? type)`.
pub fn is_generative(vm: Vm, record_type: Value) -> Result<bool> {
    Ok(expect_type(vm, record_type)?.options().uid.is_none())
}

/// `(record-type-sealed? type)`.
pub fn is_sealed(vm: Vm, record_type: Value) -> Result<bool> {
    Ok(expect_type(vm, record_type)?.options().sealed)
}

/// `(record-type-opaque? type)`.
pub fn is_opaque(vm: Vm, record_type: Value) -> Result<bool> {
    Ok(expect_type(vm, record_type)?.options().opaque)
}

/// Has `equal?` compare the fields of the records of exactly this type.
pub fn compare_by_fields(vm: Vm, record_type: Value) -> Result<()> {
    expect_type(vm, record_type).map(|record_type| record_type.make_structural(vm))
}

/// `(record-type-field-names type)`.
pub fn field_names(vm: Vm, record_type: Value) -> Result {
    let fields = expect_type(vm, record_type)?.own_fields();
    Ok(Vector::collect(vm, fields.len(), fields.iter().map(|field| field.name.value())).value())
}

/// `(record-field-mutable? type index)`.
pub fn is_field_mutable(vm: Vm, record_type: Value, index: Value) -> Result<bool> {
    let fields = expect_type(vm, record_type)?.own_fields();
    let field = index.as_index().and_then(|index| fields.get(index));
    Ok(field.ok_or_else(|| vm.wrong_type("a valid field index", index))?.mutable)
}
