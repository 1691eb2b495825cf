//! Records and their types.

use super::{Object, Symbol, Vector};
use crate::heap::{self, Header, Kind};
use crate::machine::{Result, Vm};
use crate::value::{Value, tag};
use std::cell::Cell;

/// The field of a record type from which the collector learns the size of its records: the words
/// after their first.
pub(crate) const RECORD_TYPE_SIZE: usize = 0;
const PARENT: usize = 1;
const NAME: usize = 2;
const UID: usize = 3;
const SEALED: usize = 4;
const OPAQUE: usize = 5;
/// A vector of the type's own fields, each a pair of its name and whether it is mutable.
const OWN_FIELDS: usize = 6;
pub(crate) const RECORD_TYPE_FIELD_COUNT: usize = 7;
/// Which arguments of the constructor are raw doubles, as a fixnum with a bit for each.
const DOUBLES: usize = 8;
/// Whether `equal?` compares the fields of its records.
const STRUCTURAL: usize = 9;

/// A record-type descriptor.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct RecordType(Object);

/// One field of a record type.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct RecordField {
    /// The field's name.
    pub name: Symbol,
    /// Whether a program may change it.
    pub mutable: bool,
}

/// What a record type has besides a name and fields.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct RecordTypeOptions {
    /// The type that it extends.
    pub parent: Option<RecordType>,
    /// The identity of a nongenerative type.
    pub uid: Option<Symbol>,
    /// Whether it may not be extended.
    pub sealed: bool,
    /// Whether its records are hidden from inspection.
    pub opaque: bool,
}

/// A record: its type, then its fields, inherited ones first.
///
/// Raw doubles may follow, after a header that makes the collector skip them. They are no fields
/// to any code but that which the compiler made for them.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Record(Value);

impl Value {
    /// This value as a record type.
    #[inline(always)]
    pub fn as_record_type(self) -> Option<RecordType> {
        self.as_object(Kind::RecordType).map(RecordType)
    }

    /// This value as a record of any type.
    #[inline(always)]
    pub fn as_record(self) -> Option<Record> {
        self.has_tag(tag::RECORD).then_some(Record(self))
    }

    /// This value as a record that `equal?` compares field by field.
    #[inline(always)]
    pub(crate) fn as_structure(self) -> Option<Record> {
        self.as_record().filter(|record| record.record_type().0.get(STRUCTURAL).is_true())
    }

    /// This value as a record of the type `wanted` or of a subtype.
    #[inline(always)]
    pub fn as_record_of(self, wanted: Value) -> Option<Record> {
        let record = self.as_record()?;
        let mut candidate = record.record_type();
        while candidate.value() != wanted {
            candidate = candidate.parent()?;
        }
        Some(record)
    }
}

impl RecordType {
    /// The most fields that a record can have.
    pub const MAX_FIELDS: usize = u16::MAX as usize;

    /// A new type, or an error if its records would have too many fields.
    pub fn new(
        vm: Vm,
        name: Symbol,
        own_fields: &[RecordField],
        options: RecordTypeOptions,
    ) -> Result<RecordType> {
        RecordType::with_doubles(vm, name, own_fields, options, 0)
    }

    /// A type whose records also have a raw double for each bit of `doubles`. It is then sealed.
    pub(crate) fn with_doubles(
        vm: Vm,
        name: Symbol,
        own_fields: &[RecordField],
        options: RecordTypeOptions,
        doubles: u32,
    ) -> Result<RecordType> {
        let count = options.parent.map_or(0, RecordType::field_count) + own_fields.len();
        if count > Self::MAX_FIELDS {
            return Err(vm.restriction("too many fields in a record", &[Value::index(count)]));
        }
        let describe = |f: &RecordField| vm.cons(f.name.value(), Value::boolean(f.mutable));
        let fields = [
            Value::index(count + if doubles == 0 { 0 } else { 1 + doubles.count_ones() as usize }),
            options.parent.map_or(Value::FALSE, RecordType::value),
            name.value(),
            options.uid.map_or(Value::FALSE, Symbol::value),
            Value::boolean(options.sealed || doubles != 0),
            Value::boolean(options.opaque),
            vm.vector(&own_fields.iter().map(describe).collect::<Vec<_>>()),
            Value::index(count),
            Value::fixnum(doubles.into()),
            Value::FALSE,
        ];
        // SAFETY: the fields are in the order of the constants above.
        Ok(RecordType(unsafe { Object::of_any_kind(vm, Kind::RecordType, &fields) }))
    }

    /// Has `equal?` compare the fields of its records, as some dialects do.
    pub(crate) fn make_structural(self, vm: Vm) {
        self.0.set(vm, STRUCTURAL, Value::TRUE);
    }

    /// The type as a value.
    #[inline(always)]
    pub fn value(self) -> Value {
        self.0.value()
    }

    #[inline(always)]
    fn get(self, index: usize) -> Value {
        // SAFETY: `index` is one of the constants above, and `new` made every field.
        unsafe { *self.value().contents().add(index) }
    }

    /// The number of fields, inherited ones included.
    #[inline(always)]
    pub fn field_count(self) -> usize {
        self.get(RECORD_TYPE_FIELD_COUNT).bits() as usize >> 3
    }

    /// Whether its records are `count` fields, and no more.
    #[inline(always)]
    pub(crate) fn has_just(self, count: usize) -> bool {
        self.field_count() == count && self.doubles() == 0
    }

    #[inline(always)]
    pub(crate) fn doubles(self) -> u32 {
        (self.get(DOUBLES).bits() >> 3) as u32
    }

    /// The type that this one extends.
    #[inline(always)]
    pub fn parent(self) -> Option<RecordType> {
        let parent = self.get(PARENT);
        // SAFETY: `new` stored a record type or `#f`.
        parent.is_true().then(|| unsafe { parent.as_record_type().unwrap_unchecked() })
    }

    /// The type's name.
    pub fn name(self) -> Symbol {
        self.get(NAME).as_symbol().expect("a record type is named by a symbol")
    }

    /// What the type was made with.
    pub fn options(self) -> RecordTypeOptions {
        RecordTypeOptions {
            parent: self.parent(),
            uid: self.get(UID).as_symbol(),
            sealed: self.get(SEALED).is_true(),
            opaque: self.get(OPAQUE).is_true(),
        }
    }

    /// The fields that the type does not inherit.
    pub fn own_fields(self) -> Vec<RecordField> {
        let field = |entry: &Value| {
            let entry = entry.as_pair()?;
            Some(RecordField { name: entry.car().as_symbol()?, mutable: entry.cdr().is_true() })
        };
        let entries = Vector::of(self.get(OWN_FIELDS)).expect("the fields are in a vector");
        entries.as_slice().iter().filter_map(field).collect()
    }
}

impl Record {
    /// A new record, if `fields` are as many as its type has.
    #[inline]
    pub fn new(vm: Vm, record_type: RecordType, fields: &[Value]) -> Option<Record> {
        // SAFETY: the words are fresh, and the count is right.
        let make =
            || unsafe { Record::at(vm.heap.allocate(1 + fields.len()), record_type, fields) };
        record_type.has_just(fields.len()).then(make)
    }

    /// A new record of a type that has raw doubles, if they and its `fields` are the right number.
    pub(crate) fn with_doubles(
        vm: Vm,
        of: RecordType,
        fields: &[Value],
        doubles: &[f64],
    ) -> Option<Record> {
        let is_right =
            fields.len() == of.field_count() && doubles.len() == of.doubles().count_ones() as usize;
        // SAFETY: the words are fresh, and are as many as the type's size says.
        (is_right && !doubles.is_empty()).then(|| unsafe {
            let start = vm.heap.allocate(2 + fields.len() + doubles.len());
            let header = start.add(1 + fields.len());
            header.cast::<Header>().write(Header::new(Kind::RawVector, doubles.len()));
            header.add(1).cast::<f64>().copy_from_nonoverlapping(doubles.as_ptr(), doubles.len());
            Record::at(start, of, fields)
        })
    }

    /// Its raw doubles.
    #[inline(always)]
    pub(crate) fn doubles(&self) -> &[Cell<f64>] {
        let of = self.record_type();
        let size = of.get(RECORD_TYPE_SIZE).bits() as usize >> 3;
        let first = size.min(of.field_count() + 1);
        // SAFETY: they are the last words of the record, and are only changed through such cells.
        unsafe {
            std::slice::from_raw_parts(
                self.0.address(tag::RECORD).add(1 + first).cast(),
                size - first,
            )
        }
    }

    /// # Safety
    /// `fields` must be as many as the type has, and `start` fresh words, one more than that.
    #[inline(always)]
    pub(crate) unsafe fn at(start: *mut Value, of: RecordType, fields: &[Value]) -> Record {
        // SAFETY: the caller gives us the words, and they become a record here.
        unsafe {
            start.write(of.value());
            start.add(1).copy_from_nonoverlapping(fields.as_ptr(), fields.len());
            Record(Value::from_address(start, tag::RECORD))
        }
    }

    /// The record as a value.
    #[inline(always)]
    pub fn value(self) -> Value {
        self.0
    }

    /// The record's own type.
    #[inline(always)]
    pub fn record_type(self) -> RecordType {
        // SAFETY: the first word of a record is its type.
        unsafe { (*self.0.address(tag::RECORD)).as_record_type().unwrap_unchecked() }
    }

    /// The fields.
    #[inline(always)]
    pub fn fields(&self) -> &[Value] {
        let start = self.0.address(tag::RECORD).wrapping_add(1);
        // SAFETY: the type counts the fields.
        unsafe { std::slice::from_raw_parts(start, self.record_type().field_count()) }
    }

    /// Replaces the field at `index`, which must be in range.
    #[inline(always)]
    pub fn set(self, vm: Vm, index: usize, value: Value) {
        assert!(index < self.fields().len());
        // SAFETY: the index is in range.
        unsafe { heap::store(vm, self.0.address(tag::RECORD).add(1 + index), value) }
    }
}
