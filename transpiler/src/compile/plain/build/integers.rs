//! Arithmetic on exact integers. The range of a result decides its Rust type, and whether the
//! operation is bare, checked or wrapping.

use super::masks::is_binary_modulus;
use super::{Builder, Demand, Typed};
use crate::compile::plain::flow::Values;
use crate::ir::plain::{Expr, Range, Type, Width};
use schemite_runtime::primitives::Intrinsic;

/// One operation on integers.
pub struct Integers<'a> {
    pub numbers: Vec<Typed>,
    pub demand: Demand,
    /// What is known of its results.
    pub values: Values<'a>,
    pub are_fixnums: bool,
}

/// How Rust does an operation that can overflow.
struct Growing {
    operator: &'static str,
    exactly: fn(i128, i128) -> Option<i128>,
    /// The runtime's function for `i64`, and Rust's methods.
    helper: &'static str,
    checked: &'static str,
    wrapping: &'static str,
}

macro_rules! growing {
    ($operator:literal, $checked:ident, $helper:literal, $wrapping:literal) => {
        Growing {
            operator: $operator,
            exactly: i128::$checked,
            helper: $helper,
            checked: stringify!($checked),
            wrapping: $wrapping,
        }
    };
}

const ADD: Growing = growing!("+", checked_add, "add", "wrapping_add");
const SUBTRACT: Growing = growing!("-", checked_sub, "sub", "wrapping_sub");
const MULTIPLY: Growing = growing!("*", checked_mul, "mul", "wrapping_mul");

pub(super) fn integer(code: Expr, width: Width, range: Range) -> Typed {
    Typed::new(code, Type::Integer(width, range))
}

/// The least range of the form `0..2^n`, or `-2^n..2^n`, that holds `range`.
fn all_bits(range: Range) -> Range {
    let greatest = (!range.0).max(range.1).max(0);
    let ones = i128::MAX.checked_shr(greatest.leading_zeros() - 1).unwrap_or(0);
    Range(if range.is_natural() { 0 } else { !ones }, ones)
}

impl Builder<'_> {
    /// A type that holds `range`: if it can be, one that an operand already has.
    pub(super) fn common_width(&self, operands: &[&Typed], range: Range) -> Width {
        let given =
            operands.iter().filter(|it| it.literal().is_none()).filter_map(|it| it.known.width());
        given
            .filter(|&it| it != Width::I128)
            .find(|it| it.range().holds(range))
            .unwrap_or(range.width())
    }

    /// The type in which to wrap.
    pub(super) fn wrapping_width(&self, operands: &[&Typed]) -> Width {
        let is_signed = |it: &&Typed| it.known.width() == Some(Width::I64);
        if operands.iter().all(is_signed) { Width::I64 } else { Width::U64 }
    }

    fn infix(&self, operator: &'static str, a: Typed, b: Typed, width: Width) -> Expr {
        Expr::binary(operator, self.widened(a, width), self.widened(b, width))
    }

    pub(super) fn on_integers(
        &mut self,
        intrinsic: Intrinsic,
        mut operation: Integers,
    ) -> Option<Typed> {
        use Intrinsic::*;
        let last = operation.numbers.pop()?;
        let Some(first) = operation.numbers.pop() else {
            return self.on_one_integer(intrinsic, last, &operation);
        };
        let result = match intrinsic {
            BitField => self.bit_field(operation.numbers.pop()?, first, last, &operation)?,
            _ if !operation.numbers.is_empty() => return None,
            BitIsSet => {
                let shifted = self.shift(ShiftRight, first, last, &operation)?;
                self.parity(false, shifted)?
            }
            Add => self.grow(&ADD, first, last, &operation)?,
            Subtract => self.grow(&SUBTRACT, first, last, &operation)?,
            Multiply => self.grow(&MULTIPLY, first, last, &operation)?,
            And | Ior | Xor => self.bitwise(intrinsic, first, last),
            Shift | ShiftLeft | ShiftRight => self.shift(intrinsic, first, last, &operation)?,
            Quotient | Remainder | Div | Modulo => self.divide(intrinsic, first, last)?,
            Max | Min => {
                let (a, b) = first.known.range().zip(last.known.range())?;
                let width = self.common_width(&[&first, &last], a.hull(b));
                let (name, extreme): (_, fn(_, _) -> _) =
                    if intrinsic == Max { ("max", i128::max) } else { ("min", i128::min) };
                let code = self.widened(first, width).method(name, [self.widened(last, width)]);
                integer(code, width, Range(extreme(a.0, b.0), extreme(a.1, b.1)))
            }
            Divide | Power if operation.values.as_number() == Some(Type::FIXNUM) => {
                let operands = [first, last].map(|operand| self.convert(operand, &Type::I64));
                let helper = if intrinsic == Power { "pow" } else { "div_exactly" };
                Typed::new(Expr::helper(helper, operands).tried(), Type::I64)
            }
            _ => return None,
        };
        Some(match result.known {
            Type::Integer(Width::I128, range) if range.width() != Width::I128 => {
                integer(self.widened(result, range.width()), range.width(), range)
            }
            _ => result,
        })
    }

    fn on_one_integer(
        &mut self,
        intrinsic: Intrinsic,
        number: Typed,
        operation: &Integers,
    ) -> Option<Typed> {
        use Intrinsic::*;
        let not = |code| Expr::Unary("!", Box::new(code));
        match (intrinsic, number.known.clone()) {
            (Even | Odd, _) => self.parity(intrinsic == Even, number),
            (Inexact, _) => Some(Typed::new(self.inexact(number)?, Type::Float)),
            (Exact | Floor | Ceiling | Truncate | Round, _) => Some(number),
            (Subtract, Type::Integer(Width::I64, Range(least, greatest)))
                if least > Range::I64.0 =>
            {
                Some(integer(
                    Expr::Unary("-", Box::new(number.code)),
                    Width::I64,
                    Range(-greatest, -least),
                ))
            }
            (Subtract, _) => self.grow(&SUBTRACT, Typed::integer(0), number, operation),
            (Abs, Type::Integer(_, range)) if range.is_natural() => Some(number),
            (Abs, Type::Integer(Width::I64, range)) => {
                let code = match range.0 > Range::I64.0 {
                    true => number.code.method("abs", []),
                    false => {
                        Expr::helper("or_leave", [number.code.method("checked_abs", [])]).tried()
                    }
                };
                Some(integer(code, Width::I64, Range(0, range.1.max(-range.0)).within(Range::I64)))
            }
            (Complement, Type::Integer(width, _) | Type::Wrapped(width))
                if width == Width::U64 && operation.demand == Demand::Low
                    || number.known.range().is_none() =>
            {
                Some(Typed::new(not(number.code), Type::Wrapped(width)))
            }
            (Complement, Type::Integer(_, range)) => {
                let result = Range(!range.1, !range.0);
                let width = range.hull(result).width();
                Some(integer(not(self.widened(number, width)), width, result))
            }
            _ => None,
        }
    }

    /// The type in which an operation with these results needs no check, if it is fit to be used.
    pub(super) fn bare_width(
        &self,
        operands: &[&Typed],
        results: Option<Range>,
        operation: &Integers,
    ) -> Option<Width> {
        let all =
            operands.iter().try_fold(results?, |all, it| Some(all.hull(it.known.range()?)))?;
        let width = self.common_width(operands, all);
        let is_given = operands.iter().any(|it| it.known.width() == Some(width));
        let may_wrap = matches!(operation.demand, Demand::Low | Demand::LowNatural);
        match width {
            Width::I64 => Some(width),
            _ if may_wrap => (width == Width::U64 && is_given).then_some(width),
            _ => self.is_wide(operands, operation).then_some(width),
        }
    }

    /// Whether a result beyond an `i64` is to be expected.
    fn is_wide(&self, operands: &[&Typed], operation: &Integers) -> bool {
        let is_beyond =
            |it: &&Typed| it.known.range().is_some_and(|range| !Range::I64.holds(range));
        !operation.are_fixnums
            && (operation.demand == Demand::Wide
                || operation.values.are_wide()
                || operands.iter().any(is_beyond))
    }

    fn grow(
        &mut self,
        growing: &Growing,
        a: Typed,
        b: Typed,
        operation: &Integers,
    ) -> Option<Typed> {
        let ranges = a.known.range().zip(b.known.range());
        let results = ranges.and_then(|(a, b)| a.combine(b, growing.exactly));
        if let Some(width) = self.bare_width(&[&a, &b], results, operation) {
            return Some(integer(self.infix(growing.operator, a, b, width), width, results?));
        } else if matches!(operation.demand, Demand::Low | Demand::LowNatural) {
            let width = self.wrapping_width(&[&a, &b]);
            let code = self.widened(a, width).method(growing.wrapping, [self.widened(b, width)]);
            return Some(Typed::new(code, Type::Wrapped(width)));
        }
        let (x, y) = ranges?;
        if self.is_wide(&[&a, &b], operation) {
            let code = self
                .widened(a, Width::I128)
                .method(growing.checked, [self.widened(b, Width::I128)]);
            let least = if x.is_natural() && y.is_natural() && growing.operator != "-" {
                0
            } else {
                i128::MIN
            };
            return Some(integer(
                Expr::helper("or_leave", [code]).tried(),
                Width::I128,
                Range(least, i128::MAX),
            ));
        }
        let code =
            Expr::helper(growing.helper, [a, b].map(|it| self.widened(it, Width::I64))).tried();
        let result = integer(code, Width::I64, results?.within(Range::I64));
        // One check of a product that goes towards an index spares the sums after it theirs.
        let is_for_index = growing.operator == "*" && operation.values.are_small();
        Some(if is_for_index { self.restrict(result, Width::I64, Range::FIXNUM) } else { result })
    }

    pub(super) fn bitwise(&mut self, intrinsic: Intrinsic, a: Typed, b: Typed) -> Typed {
        let operator = match intrinsic {
            Intrinsic::And => "&",
            Intrinsic::Ior => "|",
            _ => "^",
        };
        let masks = [&a, &b].map(|it| it.known.range().filter(|&range| Range::U64.holds(range)));
        if let Some(greatest) =
            masks.iter().flatten().map(|mask| mask.1).min().filter(|_| operator == "&")
        {
            let width = self.wrapping_width(&[&a, &b]);
            let code = match (a.literal(), b.literal()) {
                (_, Some(mask)) if mask == Range::U64.1 => self.widened(a, width),
                (Some(mask), _) if mask == Range::U64.1 => self.widened(b, width),
                _ => self.infix(operator, a, b, width),
            };
            return integer(code, width, Range(0, greatest));
        }
        let Some((x, y)) = a.known.range().zip(b.known.range()) else {
            let width = self.wrapping_width(&[&a, &b]);
            return Typed::new(self.infix(operator, a, b, width), Type::Wrapped(width));
        };
        let range = all_bits(x.hull(y));
        let width = self.common_width(&[&a, &b], range);
        integer(self.infix(operator, a, b, width), width, range)
    }

    fn divide(&mut self, intrinsic: Intrinsic, a: Typed, b: Typed) -> Option<Typed> {
        use Intrinsic::{Div, Modulo, Quotient, Remainder};
        // What is wrapped for a remainder has been checked not to be negative.
        let is_natural = a.known.range().is_none_or(Range::is_natural);
        if let Some(modulus) = b.literal().filter(|&modulus| is_binary_modulus(modulus))
            && (intrinsic == Modulo || intrinsic == Remainder && is_natural)
        {
            return Some(self.bitwise(Intrinsic::And, a, Typed::integer(modulus - 1)));
        }
        let (x, y) = a.known.range().zip(b.known.range()).filter(|(_, y)| y.1 > 0)?;
        if let Some(divisor) =
            b.literal().filter(|&divisor| divisor.count_ones() == 1 && Range::I64.has(divisor))
            && intrinsic == Div
        {
            let count = divisor.trailing_zeros();
            let code = Expr::binary(">>", a.code, Expr::Integer(count.into(), Width::I64));
            return Some(integer(code, a.known.width()?, Range(x.0 >> count, x.1 >> count)));
        }
        let divisors = Range(y.0.max(1), y.1);
        let b = if y.0 > 0 {
            b
        } else {
            integer(Expr::helper("positive", [b.code]).tried(), b.known.width()?, divisors)
        };
        let width = self.common_width(&[&a, &b], x.hull(divisors));
        let (a, b) = (self.widened(a, width), self.widened(b, width));
        let below = Range(0, divisors.1 - 1);
        let (code, range) = match intrinsic {
            Div if !is_natural => {
                (a.method("div_euclid", [b]), x.combine(divisors, i128::checked_div_euclid)?)
            }
            Div | Quotient => (Expr::binary("/", a, b), x.combine(divisors, i128::checked_div)?),
            Modulo if !is_natural => (a.method("rem_euclid", [b]), below),
            _ => (
                Expr::binary("%", a, b),
                Range(if is_natural { 0 } else { -below.1 }, below.1.min(x.1.max(0))),
            ),
        };
        Some(integer(code, width, range))
    }
}
