//! Sets of kinds of value, and sets of uses.

use crate::compile::plain::constants;
use crate::ir::Constant;
use crate::ir::plain::Range;
use schemite_runtime::number::Number;
use schemite_runtime::primitives::Type;
use schemite_runtime::reader::Atom;
use schemite_runtime::syntax::Datum;
use schemite_runtime::value::Value;

/// What a value may be.
pub type Kinds = u32;

pub const NEGATIVE: Kinds = 1;
pub const ZERO: Kinds = 1 << 1;
/// Below 2^64.
pub const POSITIVE: Kinds = 1 << 2;
/// From 2^64.
pub const HUGE: Kinds = 1 << 3;
/// No kind of its own, but a sign that an integer is likely to be too large for a fixnum.
pub const WIDE: Kinds = 1 << 4;
pub const FLONUM: Kinds = 1 << 5;
pub const RATIO: Kinds = 1 << 6;
pub const BOOLEAN: Kinds = 1 << 7;
pub const CHAR: Kinds = 1 << 8;
pub const STRING: Kinds = 1 << 9;
pub const BYTEVECTOR: Kinds = 1 << 10;
pub const VECTOR: Kinds = 1 << 11;
pub const RECORD: Kinds = 1 << 12;
pub const BOX: Kinds = 1 << 13;
pub const PAIR: Kinds = 1 << 14;
pub const PROCEDURE: Kinds = 1 << 15;
pub const VALUES: Kinds = 1 << 16;
pub const OTHER: Kinds = 1 << 17;
/// Anything at all.
pub const UNKNOWN: Kinds = 1 << 18;
/// No kind of its own: a flonum may be negative, so that its square root is not one.
pub const SIGNED: Kinds = 1 << 19;

pub const WORD: Kinds = ZERO | POSITIVE | WIDE;
pub const INTEGER: Kinds = NEGATIVE | ZERO | POSITIVE | HUGE;
pub const NUMBER: Kinds = INTEGER | WIDE | FLONUM | RATIO;
pub const CONTAINER: Kinds = VECTOR | RECORD | BOX | PAIR | PROCEDURE | VALUES;

/// What code wants of a value: the kinds other than numbers that it needs, and these.
pub type Uses = u32;

pub mod used {
    use super::Uses;

    pub const AS_NUMBER: Uses = 1;
    pub const AS_INTEGER: Uses = 1 << 1;
    /// As an operand of a primitive on fixnums, or towards an index.
    pub const AS_FIXNUM: Uses = 1 << 2;
    /// It is compared with an integer.
    pub const AS_COUNT: Uses = 1 << 3;
    /// It is on its way through a mask that is wider than a fixnum.
    pub const AS_WORD: Uses = 1 << 4;
    /// It is combined with a flonum.
    pub const AS_FLONUM: Uses = 1 << 5;
    /// Its type or its truth is asked, so it may not be what its other uses suggest.
    pub const IN_TEST: Uses = 1 << 18;

    pub const IN_ARITHMETIC: Uses =
        AS_NUMBER | AS_INTEGER | AS_FIXNUM | AS_COUNT | AS_WORD | AS_FLONUM;
}

pub fn has(set: u32, any: u32) -> bool {
    set & any != 0
}

pub fn is_within(set: u32, all: u32) -> bool {
    set & !all == 0
}

pub fn when(condition: bool, set: u32) -> u32 {
    if condition { set } else { 0 }
}

pub fn of_integer(n: i128) -> Kinds {
    match n {
        ..0 => NEGATIVE,
        0 => ZERO,
        _ if Range::FIXNUM.has(n) => POSITIVE,
        _ => WIDE | if Range::U64.has(n) { POSITIVE } else { HUGE },
    }
}

pub fn of_constant(constant: &Constant) -> Kinds {
    match constant {
        _ if let Some(x) = constant.flonum() => FLONUM | when(x.is_sign_negative(), SIGNED),
        Constant::Immediate(Value::UNDEFINED) => 0,
        Constant::Immediate(value) => match value.as_fixnum() {
            Some(n) => of_integer(n.into()),
            None if value.as_char().is_some() => CHAR,
            None if value.as_boolean().is_some() => BOOLEAN,
            None => OTHER,
        },
        Constant::Datum(datum) => of_datum(datum.datum()),
        Constant::Syntax(_) | Constant::Unwritable(..) => UNKNOWN,
    }
}

pub fn of_datum(datum: &Datum) -> Kinds {
    match datum {
        Datum::Atom(Atom::Number(Number::Flonum(_))) => FLONUM | SIGNED,
        Datum::Atom(Atom::Number(Number::Ratio(_))) => RATIO,
        Datum::Atom(Atom::Number(number)) => constants::integer(number).map_or(UNKNOWN, of_integer),
        Datum::Atom(Atom::Boolean(_)) => BOOLEAN,
        Datum::Atom(Atom::Char(_)) => CHAR,
        Datum::Atom(Atom::String(_)) => STRING,
        Datum::Atom(Atom::Bytevector(_)) => BYTEVECTOR,
        Datum::Vector(_) => VECTOR,
        Datum::List(items, _) if !items.is_empty() => PAIR,
        Datum::List(..) | Datum::Identifier(_) => OTHER,
        _ => UNKNOWN,
    }
}

/// The kinds of the values of a type in a primitive's row.
pub fn of_declared(declared: Type) -> Kinds {
    match declared {
        Type::Never => 0,
        Type::Index | Type::Length | Type::U32 | Type::Octet => ZERO | POSITIVE,
        Type::Fixnum => NEGATIVE | ZERO | POSITIVE,
        Type::ExactInteger => INTEGER,
        Type::Flonum => FLONUM | SIGNED,
        Type::Boolean => BOOLEAN,
        Type::Char => CHAR,
        Type::String => STRING,
        Type::Bytevector => BYTEVECTOR,
        Type::Vector => VECTOR,
        Type::Pair => PAIR,
        Type::List => PAIR | OTHER,
        Type::Unspecified | Type::Symbol | Type::Null => OTHER,
        _ => UNKNOWN,
    }
}

/// The use that is made of an argument of a type in a primitive's row.
pub fn use_of(declared: Type) -> Uses {
    match declared {
        _ if declared.bounds().is_some() => used::AS_NUMBER | used::AS_INTEGER | used::AS_FIXNUM,
        Type::ExactInteger => used::AS_NUMBER | used::AS_INTEGER,
        Type::Flonum => used::AS_NUMBER | used::AS_FLONUM,
        Type::Number | Type::Real => used::AS_NUMBER,
        Type::Any => 0,
        Type::List | Type::Pair => PAIR,
        _ => Some(of_declared(declared)).filter(|&kinds| kinds != UNKNOWN).unwrap_or(OTHER),
    }
}

/// The numbers that a value of unknown origin is likely to be, given its uses.
pub fn likely_numbers(uses: Uses, known: Kinds) -> Kinds {
    let integers = INTEGER | when(has(uses, used::AS_WORD) && !has(uses, used::AS_FIXNUM), WIDE);
    match known & NUMBER {
        _ if has(uses, used::AS_INTEGER) => integers,
        0 if has(uses, used::AS_FLONUM) => FLONUM | when(has(uses, used::AS_COUNT), INTEGER),
        0 => integers,
        known => known,
    }
}
