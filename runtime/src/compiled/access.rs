//! The tests of types, and access to objects that have passed them.

use crate::heap::{self, Header, Kind};
use crate::machine::Vm;
use crate::value::{Value, tag};

#[inline(always)]
unsafe fn header(object: Value) -> Header {
    *object.address(tag::OBJECT).cast()
}

#[inline(always)]
unsafe fn is_mutable(value: Value, kind: Kind) -> bool {
    value.has_tag(tag::OBJECT) && header(value).is_mutable(kind)
}

/// The address of an element of a sequence of `T`.
#[inline(always)]
unsafe fn element<T>(sequence: Value, index: Value) -> *mut T {
    sequence.address(tag::OBJECT).add(1).cast::<T>().add((index.bits() >> 3) as usize)
}

#[inline(always)]
unsafe fn record_field(record: Value, index: Value) -> *mut Value {
    record.address(tag::RECORD).add(1).byte_add(index.bits() as usize)
}

twice! {
    /// Whether a conditional takes `value` as true.
    fn is_true(value: Value) -> bool { value.is_true() }
    /// `eq?`.
    fn is_eq(a: Value, b: Value) -> bool { a == b }
    /// `null?`.
    fn is_null(value: Value) -> bool { value == Value::NULL }
    /// `fixnum?`.
    fn is_fixnum(value: Value) -> bool { value.is_fixnum() }
    /// `char?`.
    fn is_char(value: Value) -> bool { value.as_char().is_some() }
    /// `pair?`.
    fn is_pair(value: Value) -> bool { value.has_tag(tag::PAIR) }
    /// `vector?`.
    fn is_vector(value: Value) -> bool { value.has_tag(tag::OBJECT) && header(value).is(Kind::Vector) }
    /// `string?`.
    fn is_string(value: Value) -> bool { value.has_tag(tag::OBJECT) && header(value).is(Kind::String) }
    /// `bytevector?`.
    fn is_bytevector(value: Value) -> bool {
        value.has_tag(tag::OBJECT) && header(value).is(Kind::Bytevector)
    }
    /// Whether `value` is a record of the type `of`, or of a subtype.
    fn is_record(value: Value, of: Value) -> bool { value.as_record_of(of).is_some() }

    /// Whether the car of a pair is one too.
    fn has_pair_as_car(pair: Value) -> bool { is_pair(car(pair)) }
    /// Whether the cdr of a pair is one too.
    fn has_pair_as_cdr(pair: Value) -> bool { is_pair(cdr(pair)) }
    /// Whether a pair may be changed.
    fn is_mutable_pair(vm: Vm, pair: Value) -> bool { !vm.heap.is_immutable_pair(pair) }
    /// Whether `value` is a vector that may be changed.
    fn is_mutable_vector(value: Value) -> bool { is_mutable(value, Kind::Vector) }
    /// Whether `value` is a string that may be changed.
    fn is_mutable_string(value: Value) -> bool { is_mutable(value, Kind::String) }
    /// Whether `value` is a bytevector that may be changed.
    fn is_mutable_bytevector(value: Value) -> bool { is_mutable(value, Kind::Bytevector) }
    /// Whether `value` is an index into a vector, string or bytevector.
    fn has_index(sequence: Value, value: Value) -> bool {
        value.bits().rotate_right(3) < header(sequence).length() as u64
    }
    /// Whether `value` is the index of a field of a record.
    fn has_field(record: Value, value: Value) -> bool {
        value.as_index_below(record.as_record().unwrap_unchecked().fields().len()).is_some()
    }
    /// Whether `value` fits in a byte.
    fn is_octet(value: Value) -> bool { value.as_index_below(256).is_some() }

    /// `car`.
    fn car(pair: Value) -> Value { *pair.address(tag::PAIR) }
    /// `cdr`.
    fn cdr(pair: Value) -> Value { *pair.address(tag::PAIR).add(1) }
    /// `caar`.
    fn caar(pair: Value) -> Value { car(car(pair)) }
    /// `cadr`.
    fn cadr(pair: Value) -> Value { car(cdr(pair)) }
    /// `cdar`.
    fn cdar(pair: Value) -> Value { cdr(car(pair)) }
    /// `cddr`.
    fn cddr(pair: Value) -> Value { cdr(cdr(pair)) }
    /// `set-car!`.
    fn set_car(vm: Vm, pair: Value, value: Value) { heap::store(vm, pair.address(tag::PAIR), value) }
    /// `set-cdr!`.
    fn set_cdr(vm: Vm, pair: Value, value: Value) {
        heap::store(vm, pair.address(tag::PAIR).add(1), value)
    }

    /// The length of a vector, string or bytevector.
    fn length(sequence: Value) -> Value { Value::index(header(sequence).length()) }
    /// `vector-ref`.
    fn vector_ref(vector: Value, index: Value) -> Value { *element(vector, index) }
    /// `vector-set!`.
    fn vector_set(vm: Vm, vector: Value, index: Value, value: Value) {
        heap::store(vm, element(vector, index), value)
    }
    /// `vector-set!` of an immediate, which needs no barrier.
    fn vector_put(vector: Value, index: Value, value: Value) { *element(vector, index) = value }
    /// `string-ref`.
    fn string_ref(string: Value, index: Value) -> Value { Value::char(*element(string, index)) }
    /// `string-set!`.
    fn string_put(string: Value, index: Value, char: Value) {
        *element(string, index) = (char.bits() >> 8) as u32
    }
    /// `bytevector-u8-ref`.
    fn octet_ref(bytes: Value, index: Value) -> Value {
        Value::index(usize::from(*element::<u8>(bytes, index)))
    }
    /// `bytevector-u8-set!`.
    fn octet_put(bytes: Value, index: Value, octet: Value) {
        *element(bytes, index) = (octet.bits() >> 3) as u8
    }
    /// A field of a record.
    fn record_ref(record: Value, index: Value) -> Value { *record_field(record, index) }
    /// Changes a field of a record.
    fn record_set(vm: Vm, record: Value, index: Value, value: Value) {
        heap::store(vm, record_field(record, index), value)
    }
    /// Changes a field of a record to an immediate, which needs no barrier.
    fn record_put(record: Value, index: Value, value: Value) { *record_field(record, index) = value }

    /// `char->integer`.
    fn char_code(char: Value) -> Value { Value::index(char.bits() as usize >> 8) }
}
