//! The types of plain functions.

use crate::ir::Global;
use schemite_runtime::value::Value;
use std::rc::Rc;

#[derive(Clone, PartialEq)]
pub enum Type {
    /// Of an expression that gives no value, as far as is known yet.
    Never,
    /// The unspecified value.
    Unit,
    Bool,
    Char,
    Integer(Width, Range),
    /// The low 64 bits of an integer that is only seen through a mask.
    Wrapped(Width),
    Float,
    /// An `i64` or an `f64`.
    Real,
    Value,
    Slice(Element),
    /// A vector whose elements are checked, when read, to be of this type.
    Vector(Rc<Type>),
    /// The same for the box of an assigned variable.
    Shared(Rc<Type>),
    /// A record of the type that is in this variable.
    Record(Global),
    /// Multiple values.
    Tuple(Rc<[Type]>),
}

/// What a sequence holds raw.
#[derive(Clone, Copy, PartialEq)]
pub enum Element {
    Octet,
    Char,
    Double,
    Word,
}

/// A Rust type of integer.
#[derive(Clone, Copy, PartialEq)]
pub enum Width {
    I64,
    U64,
    I128,
}

/// The least and the greatest that an integer may be.
#[derive(Clone, Copy, PartialEq)]
pub struct Range(pub i128, pub i128);

impl Width {
    pub const ALL: [Width; 3] = [Width::I64, Width::U64, Width::I128];

    pub fn name(self) -> &'static str {
        match self {
            Width::I64 => "i64",
            Width::U64 => "u64",
            Width::I128 => "i128",
        }
    }

    pub fn range(self) -> Range {
        match self {
            Width::I64 => Range::I64,
            Width::U64 => Range::U64,
            Width::I128 => Range(i128::MIN, i128::MAX),
        }
    }
}

impl Range {
    pub const I64: Range = Range(i64::MIN as i128, i64::MAX as i128);
    pub const U64: Range = Range(0, u64::MAX as i128);
    pub const FIXNUM: Range = Range(Value::FIXNUM_MIN as i128, Value::FIXNUM_MAX as i128);
    pub const LENGTH: Range = Range(0, schemite_runtime::plain::MAX_LENGTH as i128);

    pub fn holds(self, other: Range) -> bool {
        self.0 <= other.0 && other.1 <= self.1
    }

    pub fn has(self, n: i128) -> bool {
        self.holds(Range(n, n))
    }

    pub fn is_natural(self) -> bool {
        self.0 >= 0
    }

    pub fn hull(self, other: Range) -> Range {
        Range(self.0.min(other.0), self.1.max(other.1))
    }

    /// What both have. If that is nothing, the code cannot be reached, and any answer will do.
    pub fn within(self, other: Range) -> Range {
        let least = self.0.max(other.0).min(other.1);
        Range(least, self.1.min(other.1).max(least))
    }

    /// The results of an `operation` whose extremes lie at those of its operands.
    pub fn combine(self, other: Range, operation: fn(i128, i128) -> Option<i128>) -> Option<Range> {
        let corners = [(self.0, other.0), (self.0, other.1), (self.1, other.0), (self.1, other.1)];
        let results = corners.into_iter().map(|(a, b)| operation(a, b).map(|n| Range(n, n)));
        results.reduce(|a, b| Some(a?.hull(b?)))?
    }

    /// The first type that holds it.
    pub fn width(self) -> Width {
        Width::ALL.into_iter().find(|width| width.range().holds(self)).unwrap_or(Width::I128)
    }

    /// `grown`, with each end that has moved taken on to a usual limit, so that loops settle.
    pub fn widen(self, grown: Range) -> Range {
        let lower = [0, -1, Range::FIXNUM.0, Range::I64.0];
        let upper = [
            255,
            Range::LENGTH.1,
            u32::MAX.into(),
            1 << 40,
            Range::FIXNUM.1,
            Range::I64.1,
            Range::U64.1,
        ];
        let least = lower.into_iter().find(|&limit| limit <= grown.0).unwrap_or(i128::MIN);
        let greatest = upper.into_iter().find(|&limit| limit >= grown.1).unwrap_or(i128::MAX);
        Range(
            if grown.0 < self.0 { least } else { self.0 },
            if grown.1 > self.1 { greatest } else { self.1 },
        )
    }
}

impl Type {
    pub const I64: Type = Type::Integer(Width::I64, Range::I64);
    pub const U64: Type = Type::Integer(Width::U64, Range::U64);
    pub const FIXNUM: Type = Type::Integer(Width::I64, Range::FIXNUM);

    pub fn integer(range: Range) -> Type {
        Type::Integer(range.width(), range)
    }

    pub fn range(&self) -> Option<Range> {
        if let Type::Integer(_, range) = self { Some(*range) } else { None }
    }

    pub fn width(&self) -> Option<Width> {
        if let Type::Integer(width, _) | Type::Wrapped(width) = self { Some(*width) } else { None }
    }

    /// Whether all its values are those of a [`Type::Real`].
    pub fn is_real(&self) -> bool {
        matches!(self, Type::Float | Type::Real)
            || self.range().is_some_and(|it| Range::I64.holds(it))
    }

    /// A type that the values of both can be converted to without fail.
    pub fn join(&self, other: &Type) -> Type {
        match (self, other) {
            (Type::Never, Type::Integer(_, range)) => Type::integer(*range),
            (Type::Never, only) | (only, Type::Never) => only.clone(),
            (Type::Integer(_, a), Type::Integer(_, b)) => Type::integer(a.hull(*b)),
            (Type::Wrapped(_), Type::Wrapped(_) | Type::Integer(..)) => self.clone(),
            (Type::Integer(..), Type::Wrapped(_)) => other.clone(),
            (Type::Vector(_), Type::Vector(_)) | (Type::Shared(_), Type::Shared(_)) => self.clone(),
            (Type::Tuple(a), Type::Tuple(b)) if a.len() == b.len() => {
                Type::Tuple(a.iter().zip(b.iter()).map(|(a, b)| a.join(b)).collect())
            }
            _ if self == other => self.clone(),
            _ if self.is_real() && other.is_real() => Type::Real,
            _ => Type::Value,
        }
    }

    /// `grown`, which this has been joined into, with its ranges widened.
    pub fn widen(&self, grown: &Type) -> Type {
        match (self, grown) {
            (Type::Integer(_, old), Type::Integer(_, new)) => Type::integer(old.widen(*new)),
            (Type::Tuple(old), Type::Tuple(new)) => {
                Type::Tuple(old.iter().zip(new.iter()).map(|(old, new)| old.widen(new)).collect())
            }
            _ => grown.clone(),
        }
    }

    /// Whether Rust has the same type for both.
    pub fn is_like(&self, other: &Type) -> bool {
        match (self, other) {
            (Type::Tuple(a), Type::Tuple(b)) => {
                a.len() == b.len() && a.iter().zip(b.iter()).all(|(a, b)| a.is_like(b))
            }
            _ => self == other || self.width().is_some() && self.width() == other.width(),
        }
    }
}

impl Element {
    pub fn name(self) -> &'static str {
        match self {
            Element::Octet => "u8",
            Element::Char => "char",
            Element::Double => "f64",
            Element::Word => "u64",
        }
    }
}
