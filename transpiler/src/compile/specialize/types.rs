//! What can be known of a value before the program runs.

use crate::ir::Constant;
use schemite_runtime::primitives;
use schemite_runtime::reader::Atom;
use schemite_runtime::syntax::Datum;
use schemite_runtime::value::Value;

#[derive(Clone, Copy, PartialEq)]
pub enum Type {
    Any,
    Fixnum(Range),
    Flonum,
    Char,
    /// Any other immediate, with its truth if that is known.
    Flag(Option<bool>),
    Pair,
    Vector,
    String,
    Bytevector,
    /// A record of the type with this number, or of a subtype.
    Record(usize),
}

/// The least and the greatest that a fixnum may be.
#[derive(Clone, Copy, PartialEq)]
pub struct Range(pub i64, pub i64);

impl Range {
    pub const ALL: Range = Range(Value::FIXNUM_MIN, Value::FIXNUM_MAX);

    /// No memory holds a longer list or sequence.
    pub const LENGTH: Range = Range(0, primitives::Type::MAX_LENGTH);

    /// The results of an `operation` whose extremes lie at those of its operands, if they are all
    /// fixnums.
    pub fn combine(self, other: Range, operation: fn(i128, i128) -> i128) -> Option<Range> {
        let corners = [(self.0, other.0), (self.0, other.1), (self.1, other.0), (self.1, other.1)];
        let results = corners.map(|(a, b)| operation(a.into(), b.into()));
        let fixnum = |n: &i128| Value::checked_fixnum(i64::try_from(*n).ok()?)?.as_fixnum();
        Some(Range(fixnum(results.iter().min()?)?, fixnum(results.iter().max()?)?))
    }

    pub fn hull(self, other: Range) -> Range {
        Range(self.0.min(other.0), self.1.max(other.1))
    }

    /// What both have. If that is nothing, the code cannot be reached, and any answer will do.
    pub fn within(self, other: Range) -> Range {
        let common = Range(self.0.max(other.0), self.1.min(other.1));
        if common.0 <= common.1 { common } else { self }
    }

    pub fn has(self, n: i64) -> bool {
        (self.0..=self.1).contains(&n)
    }
}

impl Type {
    pub const FIXNUM: Type = Type::Fixnum(Range::ALL);
    pub const BOOLEAN: Type = Type::Flag(None);

    pub fn of(constant: &Constant) -> Type {
        match constant {
            Constant::Immediate(value) => match value.as_fixnum() {
                Some(n) => Type::Fixnum(Range(n, n)),
                None if value.as_immediate_flonum().is_some() => Type::Flonum,
                None if value.as_char().is_some() => Type::Char,
                None => Type::Flag(Some(value.is_true())),
            },
            Constant::Datum(datum) => match datum.datum() {
                Datum::List(items, _) if !items.is_empty() => Type::Pair,
                Datum::Vector(_) => Type::Vector,
                Datum::Atom(Atom::String(_)) => Type::String,
                Datum::Atom(Atom::Bytevector(_)) => Type::Bytevector,
                Datum::Atom(Atom::Number(number)) if number.as_f64().is_some() => Type::Flonum,
                _ => Type::Any,
            },
            Constant::Syntax(_) | Constant::Unwritable(..) => Type::Any,
        }
    }

    /// The least type here that has all the values of a type in a primitive's row.
    pub fn covering(declared: primitives::Type) -> Type {
        use primitives::Type as Declared;
        match declared {
            _ if let Some((least, greatest)) = declared.bounds() => {
                Type::Fixnum(Range(least, greatest))
            }
            Declared::Boolean => Type::BOOLEAN,
            Declared::Flonum => Type::Flonum,
            Declared::Char => Type::Char,
            Declared::Pair => Type::Pair,
            Declared::Vector => Type::Vector,
            Declared::String => Type::String,
            Declared::Bytevector => Type::Bytevector,
            _ => Type::Any,
        }
    }

    /// Whether a conditional takes the value as true.
    pub fn truth(self) -> Option<bool> {
        match self {
            Type::Any => None,
            Type::Flag(truth) => truth,
            _ => Some(true),
        }
    }

    /// Whether the value is of the kind `wanted`, whatever the range of that.
    pub fn is(self, wanted: Type) -> Option<bool> {
        match (self, wanted) {
            (Type::Any, _) => None,
            (Type::Record(a), Type::Record(b)) => (a == b).then_some(true),
            _ => Some(std::mem::discriminant(&self) == std::mem::discriminant(&wanted)),
        }
    }

    /// Whether the collector has no need to know where the value is stored.
    pub fn is_immediate(self) -> bool {
        matches!(self, Type::Fixnum(_) | Type::Char | Type::Flag(_))
    }

    /// The type of a value that has this one, and has been found to have `other`.
    pub fn meet(self, other: Type) -> Type {
        match (self, other) {
            (Type::Fixnum(a), Type::Fixnum(b)) => Type::Fixnum(a.within(b)),
            (_, Type::Any) => self,
            _ => other,
        }
    }

    /// The type of a value that has either.
    pub fn join(self, other: Type) -> Type {
        match (self, other) {
            _ if self == other => self,
            (Type::Fixnum(a), Type::Fixnum(b)) => Type::Fixnum(a.hull(b)),
            (Type::Flag(_), Type::Flag(_)) => Type::BOOLEAN,
            _ => Type::Any,
        }
    }

    /// Like [`Type::join`], but a range that grows does so in few steps, so that loops settle.
    pub fn widen(self, other: Type) -> Type {
        let (Type::Fixnum(old), Type::Fixnum(new)) = (self, other) else { return self.join(other) };
        let least = match new.0 {
            least if least >= old.0 => old.0,
            0.. => 0,
            _ => Range::ALL.0,
        };
        let greatest = match new.1 {
            greatest if greatest <= old.1 => old.1,
            greatest if greatest <= Range::LENGTH.1 => Range::LENGTH.1,
            _ => Range::ALL.1,
        };
        Type::Fixnum(Range(least, greatest))
    }
}
