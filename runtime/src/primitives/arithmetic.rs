//! Sums, differences, products and quotients.

use crate::machine::{Result, Vm};
use crate::number::arithmetic::{self, fold, reduce};
use crate::number::{power, rarely};
use crate::value::Value;

primitives! {
    "+": (Number) -> Number, Checks + Quick + Folds as Add => add(2) | sum[0..];
    "-": (Number) -> Number, Checks + Quick + Folds as Subtract
        => subtract(2) | negate(1) | difference[3..];
    "*": (Number) -> Number, Checks + Quick + Folds as Multiply => multiply(2) | product[0..];
    "/": (Number) -> Number, Checks + Quick + Folds as Divide
        => divide(2) | reciprocal(1) | ratio[3..];
    "abs": (Real) -> Real, Checks + Quick as Abs => abs(1);
}

/// The result of `operation`, if it and both operands are immediate flonums.
#[inline(always)]
fn on_immediates(a: Value, b: Value, operation: impl Fn(f64, f64) -> f64) -> Option<Value> {
    Value::immediate_flonum(operation(a.as_immediate_flonum()?, b.as_immediate_flonum()?))
}

/// `(+ a b)`.
#[inline]
pub fn add(vm: Vm, a: Value, b: Value) -> Result {
    let quick = match Value::as_scaled_fixnums(a, b) {
        Some((a, b)) => a.checked_add(b).map(Value::from_scaled_fixnum),
        None => on_immediates(a, b, |x, y| x + y),
    };
    quick.map_or_else(|| rarely!(arithmetic::add, vm, a, b), Ok)
}

/// `(+ z ...)`.
pub fn sum(vm: Vm, terms: &[Value]) -> Result {
    reduce(vm, Value::fixnum(0), terms, add)
}

/// `(- a b)`.
#[inline]
pub fn subtract(vm: Vm, a: Value, b: Value) -> Result {
    let quick = match Value::as_scaled_fixnums(a, b) {
        Some((a, b)) => a.checked_sub(b).map(Value::from_scaled_fixnum),
        None => on_immediates(a, b, |x, y| x - y),
    };
    quick.map_or_else(|| rarely!(arithmetic::subtract, vm, a, b), Ok)
}

/// `(- z)`.
#[inline]
pub fn negate(vm: Vm, z: Value) -> Result {
    let quick = match z.as_scaled_fixnum() {
        Some(n) => n.checked_neg().map(Value::from_scaled_fixnum),
        None => on_immediates(z, z, |x, _| -x),
    };
    quick.map_or_else(|| rarely!(arithmetic::subtract, vm, Value::fixnum(0), z), Ok)
}

/// `(- a b c ...)`.
pub fn difference(vm: Vm, terms: &[Value]) -> Result {
    fold(vm, terms[0], &terms[1..], subtract)
}

/// `(* a b)`.
#[inline]
pub fn multiply(vm: Vm, a: Value, b: Value) -> Result {
    let quick = match Value::as_scaled_fixnums(a, b) {
        Some((a, b)) => (a >> 3).checked_mul(b).map(Value::from_scaled_fixnum),
        None => on_immediates(a, b, |x, y| x * y),
    };
    quick.map_or_else(|| rarely!(arithmetic::multiply, vm, a, b), Ok)
}

/// `(* z ...)`.
pub fn product(vm: Vm, factors: &[Value]) -> Result {
    reduce(vm, Value::fixnum(1), factors, multiply)
}

/// `(/ a b)`.
#[inline]
pub fn divide(vm: Vm, a: Value, b: Value) -> Result {
    let quick = match Value::as_scaled_fixnums(a, b) {
        Some((a, b)) => (b > 0 && a % b == 0).then(|| Value::fixnum(a / b)),
        None => on_immediates(a, b, |x, y| x / y),
    };
    quick.map_or_else(|| rarely!(arithmetic::divide, vm, a, b), Ok)
}

/// `(/ z)`.
pub fn reciprocal(vm: Vm, z: Value) -> Result {
    arithmetic::divide(vm, Value::fixnum(1), z)
}

/// `(/ a b c ...)`.
pub fn ratio(vm: Vm, factors: &[Value]) -> Result {
    fold(vm, factors[0], &factors[1..], divide)
}

/// `(abs x)`.
#[inline]
pub fn abs(vm: Vm, x: Value) -> Result {
    let quick = match x.as_scaled_fixnum() {
        Some(n) => n.checked_abs().map(Value::from_scaled_fixnum),
        None => on_immediates(x, x, |x, _| x.abs()),
    };
    quick.map_or_else(|| rarely!(|vm, x, _| power::abs(vm, x), vm, x, x), Ok)
}
