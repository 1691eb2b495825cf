//! The data that evaluate to themselves.

use crate::machine::Vm;
use crate::number::Number;
use crate::object::{Bytevector, Str};
use crate::value::Value;

/// A datum that is not a symbol and holds no other, outside the heap.
#[derive(Clone, Debug, PartialEq)]
pub enum Atom {
    /// `#t` or `#f`.
    Boolean(bool),
    /// A character.
    Char(char),
    /// A number.
    Number(Number),
    /// A string.
    String(String),
    /// A bytevector.
    Bytevector(Vec<u8>),
    /// A circular constant, which no tree could hold, as text with datum labels.
    Circular(String),
    /// `#!eof`.
    Eof,
}

impl Atom {
    /// The atom as a new value, which is mutable unless it is circular.
    pub fn to_value(&self, vm: Vm) -> Value {
        match self {
            Atom::Boolean(b) => Value::boolean(*b),
            Atom::Char(c) => Value::char(*c),
            Atom::Number(number) => number.to_value(vm),
            Atom::String(text) => vm.string(text),
            Atom::Bytevector(bytes) => Bytevector::from_slice(vm, bytes).value(),
            Atom::Circular(text) => super::read_literal(vm, text),
            Atom::Eof => Value::EOF,
        }
    }

    /// The memory that its digits, characters or bytes take.
    pub(crate) fn content_bytes(&self) -> usize {
        match self {
            Atom::Boolean(_) | Atom::Char(_) | Atom::Eof => 0,
            Atom::Number(number) => number.content_bytes(),
            Atom::String(text) | Atom::Circular(text) => text.len(),
            Atom::Bytevector(bytes) => bytes.len(),
        }
    }

    /// A copy of `value`, if it is an atom.
    pub fn from_value(value: Value) -> Option<Atom> {
        (value.as_boolean().map(Atom::Boolean))
            .or_else(|| value.as_char().map(Atom::Char))
            .or_else(|| Str::of(value).map(|text| Atom::String(text.to_string())))
            .or_else(|| Bytevector::of(value).map(|b| Atom::Bytevector(b.as_slice().to_vec())))
            .or_else(|| Number::from_value(value).map(Atom::Number))
    }
}
