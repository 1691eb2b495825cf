//! Comparisons of numbers.

use crate::machine::{Result, Vm};
use crate::number::arithmetic::{self, chain, compare, fold};
use crate::number::rarely;
use crate::value::Value;
use std::cmp::Ordering;

primitives! {
    "=": (Number) -> Boolean, Checks + Quick as Compare(Equal) => equal(2) | all_equal[3..];
    "<": (Real) -> Boolean, Checks + Quick as Compare(Less) => less(2) | increasing[3..];
    ">": (Real) -> Boolean, Checks + Quick as Compare(Greater) => greater(2) | decreasing[3..];
    "<=": (Real) -> Boolean, Checks + Quick as Compare(AtMost)
        => less_or_equal(2) | non_decreasing[3..];
    ">=": (Real) -> Boolean, Checks + Quick as Compare(AtLeast)
        => greater_or_equal(2) | non_increasing[3..];
    "zero?": (Number) -> Boolean, Checks + Quick as CompareToZero(Equal) => is_zero(1);
    "positive?": (Real) -> Boolean, Checks + Quick as CompareToZero(Greater) => is_positive(1);
    "negative?": (Real) -> Boolean, Checks + Quick as CompareToZero(Less) => is_negative(1);
    "max": (Real) -> Real, Checks + Quick + Folds as Max => max(2) | maximum[1..];
    "min": (Real) -> Real, Checks + Quick + Folds as Min => min(2) | minimum[1..];
}

fn is_equal(vm: Vm, a: Value, b: Value) -> Result {
    arithmetic::equal(vm, a, b).map(Value::boolean)
}

#[inline(always)]
fn is_ordered(vm: Vm, a: Value, b: Value, test: fn(Ordering) -> bool) -> Result {
    Ok(Value::boolean(compare(vm, a, b)?.is_some_and(test)))
}

macro_rules! comparisons {
    ($($name:literal $two:ident $many:ident $operator:tt $general:expr;)*) => {$(
        #[doc = concat!("`(", $name, " a b)`.")]
        #[inline]
        pub fn $two(vm: Vm, a: Value, b: Value) -> Result<bool> {
            if let Some((a, b)) = Value::as_scaled_fixnums(a, b) {
                Ok(a $operator b)
            } else if let (Some(x), Some(y)) = (a.as_immediate_flonum(), b.as_immediate_flonum()) {
                Ok(x $operator y)
            } else {
                rarely!($general, vm, a, b).map(Value::is_true)
            }
        }

        #[doc = concat!("`(", $name, " a b c ...)`.")]
        pub fn $many(vm: Vm, numbers: &[Value]) -> Result<bool> {
            chain(vm, numbers, $two)
        }
    )*};
}

comparisons! {
    "=" equal all_equal == is_equal;
    "<" less increasing < |vm, a, b| is_ordered(vm, a, b, Ordering::is_lt);
    ">" greater decreasing > |vm, a, b| is_ordered(vm, a, b, Ordering::is_gt);
    "<=" less_or_equal non_decreasing <= |vm, a, b| is_ordered(vm, a, b, Ordering::is_le);
    ">=" greater_or_equal non_increasing >= |vm, a, b| is_ordered(vm, a, b, Ordering::is_ge);
}

macro_rules! signs {
    ($($name:literal $function:ident $operator:tt $general:expr;)*) => {$(
        #[doc = concat!("`(", $name, " number)`.")]
        #[inline]
        pub fn $function(vm: Vm, number: Value) -> Result<bool> {
            if let Some(n) = number.as_scaled_fixnum() {
                Ok(n $operator 0)
            } else if let Some(x) = number.as_immediate_flonum() {
                Ok(x $operator 0.0)
            } else {
                rarely!($general, vm, number, Value::fixnum(0)).map(Value::is_true)
            }
        }
    )*};
}

signs! {
    "zero?" is_zero == is_equal;
    "positive?" is_positive > |vm, a, b| is_ordered(vm, a, b, Ordering::is_gt);
    "negative?" is_negative < |vm, a, b| is_ordered(vm, a, b, Ordering::is_lt);
}

/// The one of two reals that lies toward `side`. It is inexact, or a NaN, if either is.
fn extreme(vm: Vm, a: Value, b: Value, side: Ordering) -> Result {
    let Some(order) = compare(vm, a, b)? else { return Ok(vm.flonum(f64::NAN)) };
    let (winner, loser) = if order == side.reverse() { (b, a) } else { (a, b) };
    if loser.as_flonum().is_some() { arithmetic::inexact(vm, winner) } else { Ok(winner) }
}

/// `(max a b)`.
#[inline]
pub fn max(vm: Vm, a: Value, b: Value) -> Result {
    match Value::as_scaled_fixnums(a, b) {
        Some((a, b)) => Ok(Value::from_scaled_fixnum(a.max(b))),
        None => rarely!(|vm, a, b| extreme(vm, a, b, Ordering::Greater), vm, a, b),
    }
}

/// `(max x ...)`.
pub fn maximum(vm: Vm, reals: &[Value]) -> Result {
    fold(vm, reals[0], reals, max)
}

/// `(min a b)`.
#[inline]
pub fn min(vm: Vm, a: Value, b: Value) -> Result {
    match Value::as_scaled_fixnums(a, b) {
        Some((a, b)) => Ok(Value::from_scaled_fixnum(a.min(b))),
        None => rarely!(|vm, a, b| extreme(vm, a, b, Ordering::Less), vm, a, b),
    }
}

/// `(min x ...)`.
pub fn minimum(vm: Vm, reals: &[Value]) -> Result {
    fold(vm, reals[0], reals, min)
}
