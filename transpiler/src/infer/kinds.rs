//! Sets of values, as coarse as the Rust types that stand for them.

use crate::ir::Constant;
use schemite_runtime::primitives::Type;
use schemite_runtime::reader::Atom;
use schemite_runtime::syntax::{Datum, Syntax};
use schemite_runtime::value::Value;
use std::ops::{BitAnd, BitOr, BitOrAssign, Sub};

/// A set of kinds of value.
#[derive(Clone, Copy, Default, PartialEq, Eq, Debug)]
pub struct Kinds(u32);

impl Kinds {
    pub const NONE: Kinds = Kinds(0);
    pub const FALSE: Kinds = Kinds(1 << 0);
    pub const TRUE: Kinds = Kinds(1 << 1);
    pub const UNSPECIFIED: Kinds = Kinds(1 << 2);
    pub const CHAR: Kinds = Kinds(1 << 3);
    pub const SYMBOL: Kinds = Kinds(1 << 4);
    pub const STRING: Kinds = Kinds(1 << 5);
    pub const BYTES: Kinds = Kinds(1 << 6);
    pub const NULL: Kinds = Kinds(1 << 7);
    /// A pair that starts a proper list.
    pub const PROPER: Kinds = Kinds(1 << 8);
    /// A pair that may not.
    pub const DOTTED: Kinds = Kinds(1 << 9);
    pub const VECTOR: Kinds = Kinds(1 << 10);
    pub const PROCEDURE: Kinds = Kinds(1 << 11);
    pub const RECORD: Kinds = Kinds(1 << 12);
    pub const VALUES: Kinds = Kinds(1 << 13);
    /// An exact integer that is not negative, and that an `f64` holds exactly.
    pub const NATURAL: Kinds = Kinds(1 << 14);
    /// One that fits in a `u64`.
    pub const WORD: Kinds = Kinds(1 << 15);
    /// Any other exact integer.
    pub const SIGNED: Kinds = Kinds(1 << 16);
    pub const FLOAT: Kinds = Kinds(1 << 17);
    /// A ratio or a complex number.
    pub const RATIO: Kinds = Kinds(1 << 18);
    /// What has no Rust type of its own, such as a port.
    pub const OTHER: Kinds = Kinds(1 << 19);
    /// A value that has not been followed. It is apart from the rest, so that "something, or else
    /// `#f`" can be told from "anything".
    pub const UNKNOWN: Kinds = Kinds(1 << 20);

    pub const BOOLEAN: Kinds = Kinds::FALSE.or(Kinds::TRUE);
    pub const PAIR: Kinds = Kinds::PROPER.or(Kinds::DOTTED);
    pub const LIST: Kinds = Kinds::NULL.or(Kinds::PROPER);
    pub const UNSIGNED: Kinds = Kinds::NATURAL.or(Kinds::WORD);
    pub const INTEGER: Kinds = Kinds::UNSIGNED.or(Kinds::SIGNED);
    pub const EXACT: Kinds = Kinds::INTEGER.or(Kinds::RATIO);
    pub const NUMBER: Kinds = Kinds::EXACT.or(Kinds::FLOAT);
    pub const ANY: Kinds = Kinds((Kinds::UNKNOWN.0 << 1) - 1);

    pub const fn or(self, other: Kinds) -> Kinds {
        Kinds(self.0 | other.0)
    }

    pub fn is_empty(self) -> bool {
        self == Kinds::NONE
    }

    pub fn meets(self, other: Kinds) -> bool {
        !(self & other).is_empty()
    }

    /// Whether there are some, and all are among `other`.
    pub fn is_within(self, other: Kinds) -> bool {
        !self.is_empty() && (self - other).is_empty()
    }

    /// Those of a value that has turned out to be among `wanted`.
    pub fn narrowed(self, wanted: Kinds) -> Kinds {
        let is_loose = |loose| self.meets(loose) && !wanted.meets(loose);
        if is_loose(Kinds::UNKNOWN) {
            wanted
        } else if is_loose(Kinds::DOTTED) {
            (self | Kinds::PROPER) & wanted
        } else {
            self & wanted
        }
    }

    /// What a primitive accepts for an argument of this type.
    pub fn accepted_as(argument: Type) -> Kinds {
        match (argument, Kinds::given_as(argument)) {
            (_, Kinds::UNKNOWN) => Kinds::ANY,
            (Type::Pair, _) => Kinds::PAIR,
            (_, kinds) if kinds.is_within(Kinds::INTEGER) => Kinds::INTEGER,
            (_, kinds) => kinds,
        }
    }

    /// What a primitive with this type of result gives.
    pub fn given_as(result: Type) -> Kinds {
        match result {
            Type::Any | Type::Values => Kinds::UNKNOWN,
            Type::Never => Kinds::NONE,
            Type::Unspecified => Kinds::UNSPECIFIED,
            Type::Boolean => Kinds::BOOLEAN,
            Type::Char => Kinds::CHAR,
            Type::Symbol => Kinds::SYMBOL,
            Type::Number | Type::Real => Kinds::NUMBER,
            Type::Flonum => Kinds::FLOAT,
            Type::ExactInteger | Type::Fixnum | Type::Index => Kinds::SIGNED,
            Type::Length | Type::U32 | Type::Octet => Kinds::NATURAL,
            Type::Null => Kinds::NULL,
            Type::Pair => Kinds::DOTTED,
            Type::List => Kinds::LIST,
            Type::String => Kinds::STRING,
            Type::Vector => Kinds::VECTOR,
            Type::Bytevector => Kinds::BYTES,
            Type::Procedure => Kinds::PROCEDURE,
            _ => Kinds::OTHER,
        }
    }

    pub fn of_constant(constant: &Constant) -> Kinds {
        match constant {
            Constant::Immediate(Value::FALSE) => Kinds::FALSE,
            Constant::Immediate(Value::TRUE) => Kinds::TRUE,
            Constant::Immediate(Value::NULL) => Kinds::NULL,
            Constant::Immediate(Value::VOID) => Kinds::UNSPECIFIED,
            Constant::Immediate(Value::UNDEFINED) => Kinds::NONE,
            Constant::Immediate(value) => match value.as_fixnum() {
                Some(n) => Kinds::of_integer(n.into()),
                None if value.as_char().is_some() => Kinds::CHAR,
                None if constant.flonum().is_some() => Kinds::FLOAT,
                None => Kinds::OTHER,
            },
            Constant::Datum(datum) => Kinds::of_datum(datum),
            Constant::Syntax(_) | Constant::Unwritable(..) => Kinds::UNKNOWN,
        }
    }

    pub fn of_datum(datum: &Syntax) -> Kinds {
        match datum.datum() {
            Datum::Identifier(_) => Kinds::SYMBOL,
            Datum::List(items, None) if items.is_empty() => Kinds::NULL,
            Datum::List(_, None) => Kinds::PROPER,
            Datum::List(..) => Kinds::DOTTED,
            Datum::Vector(_) => Kinds::VECTOR,
            Datum::Atom(Atom::Boolean(true)) => Kinds::TRUE,
            Datum::Atom(Atom::Boolean(false)) => Kinds::FALSE,
            Datum::Atom(Atom::Char(_)) => Kinds::CHAR,
            Datum::Atom(Atom::String(_)) => Kinds::STRING,
            Datum::Atom(Atom::Bytevector(_)) => Kinds::BYTES,
            Datum::Atom(Atom::Number(n)) if n.as_f64().is_some() => Kinds::FLOAT,
            Datum::Atom(Atom::Number(n)) => {
                n.to_string().parse().map_or(Kinds::EXACT, Kinds::of_integer)
            }
            Datum::Atom(Atom::Circular(_) | Atom::Eof) | Datum::Opaque(_) => Kinds::UNKNOWN,
        }
    }

    pub fn of_integer(n: i128) -> Kinds {
        if (0..1 << f64::MANTISSA_DIGITS).contains(&n) {
            Kinds::NATURAL
        } else if i64::try_from(n).is_ok() {
            Kinds::SIGNED
        } else if u64::try_from(n).is_ok() {
            Kinds::WORD
        } else {
            Kinds::EXACT
        }
    }
}

impl BitOr for Kinds {
    type Output = Kinds;

    fn bitor(self, other: Kinds) -> Kinds {
        self.or(other)
    }
}

impl BitOrAssign for Kinds {
    fn bitor_assign(&mut self, other: Kinds) {
        self.0 |= other.0;
    }
}

impl BitAnd for Kinds {
    type Output = Kinds;

    fn bitand(self, other: Kinds) -> Kinds {
        Kinds(self.0 & other.0)
    }
}

impl Sub for Kinds {
    type Output = Kinds;

    fn sub(self, other: Kinds) -> Kinds {
        Kinds(self.0 & !other.0)
    }
}
