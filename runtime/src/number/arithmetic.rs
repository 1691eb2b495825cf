//! The four operations and equality, on any numbers.
//!
//! An exact zero stays exact: it leaves a sum alone and makes a product zero.

use super::{Complex, Integer, NumberView, Rational, Real, rectangular};
use crate::machine::{Result, Vm};
use crate::value::Value;
use std::cmp::Ordering;

const ZERO: Value = Value::fixnum(0);

/// Longer runs of exact operands are combined by halves.
const MAX_RUN: usize = 16;

/// An operation on two numbers.
pub(crate) type Operation = fn(Vm, Value, Value) -> Result;

/// Two numbers, brought to the same level of the tower.
enum Operands {
    Integers(Integer, Integer),
    Rationals(Rational, Rational),
    Flonums(f64, f64),
    InexactComplexes(Complex, Complex),
    /// The parts of any others, which keep their exactness.
    Parts([Value; 2], [Value; 2]),
}

impl Operands {
    #[inline(always)]
    fn of(vm: Vm, a: Value, b: Value) -> Result<Operands> {
        let as_double = |x: Value| x.as_fixnum().map(|n| n as f64).or_else(|| x.as_flonum());
        Ok(if let (Some(a), Some(b)) = (Integer::of(a), Integer::of(b)) {
            Operands::Integers(a, b)
        } else if let (Some(x), Some(y)) = (as_double(a), as_double(b)) {
            Operands::Flonums(x, y)
        } else if let (Some(z), Some(w)) = (Complex::of(a), Complex::of(b)) {
            Operands::InexactComplexes(z, w)
        } else {
            Operands::of_others(vm, a, b)?
        })
    }

    fn of_others(vm: Vm, a: Value, b: Value) -> Result<Operands> {
        Ok(match (Real::of(a), Real::of(b)) {
            (Some(Real::Exact(a)), Some(Real::Exact(b))) => Operands::Rationals(a, b),
            (Some(a), Some(b)) => Operands::Flonums(a.to_f64(), b.to_f64()),
            _ => Operands::Parts(Complex::expect_parts(vm, a)?, Complex::expect_parts(vm, b)?),
        })
    }
}

/// Applies `operation` to a flonum and an exact number that no double can stand for. The result
/// may well be in range, so it is found exactly and rounded afterwards.
#[cold]
fn beyond_doubles(vm: Vm, operands: [Value; 2], operation: Operation) -> Result {
    let [a, b] = operands.map(|operand| match Real::of(operand) {
        Some(Real::Inexact(x)) if x != 0.0 => Rational::from_f64(vm, x),
        _ => Rational::of(operand),
    });
    if let (Some(a), Some(b)) = (a, b) {
        return inexact(vm, operation(vm, a.to_value(vm), b.to_value(vm))?);
    }
    // Against a zero, an infinity or a NaN, the nearest finite double other than zero will do.
    let [x, y] = operands.map(|operand| match Rational::of(operand).map(Rational::to_f64) {
        Some(x) => vm.flonum(x.abs().clamp(f64::from_bits(1), f64::MAX).copysign(x)),
        None => operand,
    });
    operation(vm, x, y)
}

/// Whether `x`, the rounding of `operand`, overflowed or underflowed.
#[inline]
fn is_out_of_range(operand: Value, x: f64) -> bool {
    operand.is_pointer() && !x.is_normal() && operand.as_flonum().is_none()
}

/// `(+ a b)`.
pub(crate) fn add(vm: Vm, a: Value, b: Value) -> Result {
    Ok(match Operands::of(vm, a, b)? {
        Operands::Integers(a, b) => a.add(vm, b).value(),
        Operands::Rationals(a, b) => a.add(vm, b)?.to_value(vm),
        Operands::Flonums(..) if a == ZERO => b,
        Operands::Flonums(..) if b == ZERO => a,
        Operands::Flonums(x, y) if is_out_of_range(a, x) || is_out_of_range(b, y) => {
            beyond_doubles(vm, [a, b], add)?
        }
        Operands::Flonums(x, y) => vm.flonum(x + y),
        Operands::InexactComplexes(z, w) => Complex::new(z.re + w.re, z.im + w.im).to_value(vm),
        Operands::Parts([a, b], [c, d]) => rectangular(vm, add(vm, a, c)?, add(vm, b, d)?),
    })
}

/// `(- a b)`.
pub(crate) fn subtract(vm: Vm, a: Value, b: Value) -> Result {
    Ok(match Operands::of(vm, a, b)? {
        Operands::Integers(a, b) => a.subtract(vm, b).value(),
        Operands::Rationals(a, b) => a.add(vm, b.negate(vm))?.to_value(vm),
        Operands::Flonums(_, y) if a == ZERO => vm.flonum(-y),
        Operands::Flonums(x, y) if is_out_of_range(a, x) || is_out_of_range(b, y) => {
            beyond_doubles(vm, [a, b], subtract)?
        }
        Operands::Flonums(x, y) => vm.flonum(x - y),
        Operands::InexactComplexes(z, w) => Complex::new(z.re - w.re, z.im - w.im).to_value(vm),
        Operands::Parts([a, b], [c, d]) => {
            rectangular(vm, subtract(vm, a, c)?, subtract(vm, b, d)?)
        }
    })
}

/// `(* a b)`.
pub(crate) fn multiply(vm: Vm, a: Value, b: Value) -> Result {
    Ok(match Operands::of(vm, a, b)? {
        Operands::Integers(a, b) => a.multiply(vm, b)?.value(),
        Operands::Rationals(a, b) => a.multiply(vm, b)?.to_value(vm),
        Operands::Flonums(..) if a == ZERO || b == ZERO => ZERO,
        Operands::Flonums(x, y) if is_out_of_range(a, x) || is_out_of_range(b, y) => {
            beyond_doubles(vm, [a, b], multiply)?
        }
        Operands::Flonums(x, y) => vm.flonum(x * y),
        Operands::InexactComplexes(z, w) => (z * w).to_value(vm),
        Operands::Parts([a, b], [c, d]) => rectangular(
            vm,
            subtract(vm, multiply(vm, a, c)?, multiply(vm, b, d)?)?,
            add(vm, multiply(vm, a, d)?, multiply(vm, b, c)?)?,
        ),
    })
}

/// `(/ a b)`.
pub(crate) fn divide(vm: Vm, a: Value, b: Value) -> Result {
    let exactly = |x: Rational, y: Rational| match y.reciprocal(vm) {
        Some(reciprocal) => Ok(x.multiply(vm, reciprocal)?.to_value(vm)),
        None => Err(vm.assertion("division by zero", &[a, b])),
    };
    Ok(match Operands::of(vm, a, b)? {
        Operands::Integers(a, b) => exactly(a.into(), b.into())?,
        Operands::Rationals(a, b) => exactly(a, b)?,
        Operands::Flonums(x, y) if is_out_of_range(a, x) || is_out_of_range(b, y) => {
            beyond_doubles(vm, [a, b], divide)?
        }
        Operands::Flonums(x, y) => vm.flonum(x / y),
        Operands::InexactComplexes(z, w) => (z / w).to_value(vm),
        Operands::Parts([re, im], [_, ZERO]) => {
            rectangular(vm, divide(vm, re, b)?, divide(vm, im, b)?)
        }
        Operands::Parts(_, [c, d]) if is_exact(a) && is_exact(b) => {
            let conjugate = rectangular(vm, c, subtract(vm, ZERO, d)?);
            divide(vm, multiply(vm, a, conjugate)?, multiply(vm, b, conjugate)?)?
        }
        Operands::Parts(..) => (Complex::expect(vm, a)? / Complex::expect(vm, b)?).to_value(vm),
    })
}

/// `(= a b)`.
pub(crate) fn equal(vm: Vm, a: Value, b: Value) -> Result<bool> {
    if let (Some(a), Some(b)) = (Real::of(a), Real::of(b)) {
        return Ok(a.compare(vm, b) == Some(Ordering::Equal));
    }
    let ([a, b], [c, d]) = (Complex::expect_parts(vm, a)?, Complex::expect_parts(vm, b)?);
    Ok(equal(vm, a, c)? && equal(vm, b, d)?)
}

/// The order of two arguments that must be real. A NaN has none.
pub(crate) fn compare(vm: Vm, a: Value, b: Value) -> Result<Option<Ordering>> {
    Ok(Real::expect(vm, a)?.compare(vm, Real::expect(vm, b)?))
}

/// `(inexact z)`.
pub(crate) fn inexact(vm: Vm, z: Value) -> Result {
    match Real::of(z) {
        Some(Real::Inexact(_)) => Ok(z),
        Some(Real::Exact(r)) => Ok(vm.flonum(r.to_f64())),
        None => Ok(Complex::expect(vm, z)?.to_value(vm)),
    }
}

/// Whether `value` is an exact number.
pub(crate) fn is_exact(value: Value) -> bool {
    NumberView::of(&value).is_some_and(NumberView::is_exact)
}

/// Combines `first` with each of `rest` in turn.
pub(crate) fn fold(vm: Vm, first: Value, rest: &[Value], operation: Operation) -> Result {
    rest.iter().try_fold(first, |result, &operand| operation(vm, result, operand))
}

/// Like [`fold`], for an operation that is associative on exact numbers.
///
/// Nothing is collected meanwhile, so a long run is split: its partial results stay small.
pub(crate) fn reduce(vm: Vm, identity: Value, operands: &[Value], operation: Operation) -> Result {
    if operands.len() <= MAX_RUN || !operands.iter().copied().all(is_exact) {
        return fold(vm, identity, operands, operation);
    }
    let (left, right) = operands.split_at(operands.len() / 2);
    operation(vm, reduce(vm, identity, left, operation)?, reduce(vm, identity, right, operation)?)
}

/// Whether each operand stands in `relation` to the next. All are checked, whatever the answer.
pub(crate) fn chain(
    vm: Vm,
    operands: &[Value],
    relation: fn(Vm, Value, Value) -> Result<bool>,
) -> Result<bool> {
    operands.windows(2).try_fold(true, |holds, pair| Ok(relation(vm, pair[0], pair[1])? && holds))
}
