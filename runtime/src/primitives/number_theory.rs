//! Integer division, divisors, fractions and rounding.

use crate::machine::{Result, Vm};
use crate::number::arithmetic::{self, reduce};
use crate::number::division::{self, Rounding};
use crate::number::{Integer, Rational, Real, rarely};
use crate::value::Value;

primitives! {
    "quotient": (Real) -> Real, Checks + Quick as Quotient => quotient(2);
    "remainder": (Real) -> Real, Checks + Quick as Remainder => remainder(2);
    "modulo": (Real) -> Real, Checks + Quick as Modulo => modulo(2);
    "div": (Real) -> Real, Checks + Quick as Div => div(2);
    "mod": (Real) -> Real, Checks + Quick as Modulo => div_remainder(2);
    "div-and-mod": (Real) -> Values, Checks => div_and_mod(2);
    "div0": (Real) -> Real, Checks => div0(2);
    "mod0": (Real) -> Real, Checks => mod0(2);
    "div0-and-mod0": (Real) -> Values, Checks => div0_and_mod0(2);
    "even?": (Real) -> Boolean, Checks + Quick as Even => is_even(1);
    "odd?": (Real) -> Boolean, Checks + Quick as Odd => is_odd(1);
    "gcd": (Real) -> Real, Checks + Folds => gcd(2) | gcd_of_all[0..];
    "lcm": (Real) -> Real, Checks + Folds => lcm(2) | lcm_of_all[0..];
    "numerator": (Real) -> Real, Checks => numerator(1);
    "denominator": (Real) -> Real, Checks => denominator(1);
    "floor": (Real) -> Real, Checks as Floor => floor(1);
    "ceiling": (Real) -> Real, Checks as Ceiling => ceiling(1);
    "truncate": (Real) -> Real, Checks as Truncate => truncate(1);
    "round": (Real) -> Real, Checks as Round => round(1);
    "rationalize": (Real) -> Real, Checks => rationalize(2);
}

/// Like [`division::reals`], for arguments that must be integers.
fn divide_integers(vm: Vm, a: Value, b: Value, rounding: Rounding) -> Result<[Value; 2]> {
    if let (Some(a), Some(b)) = (Integer::of(a), Integer::of(b).filter(|b| !b.is_zero())) {
        let (quotient, rest) = division::integers(vm, a, b, rounding);
        return Ok([quotient.value(), rest.value()]);
    }
    Real::expect_integer(vm, a)?;
    Real::expect_integer(vm, b)?;
    division::reals(vm, a, b, rounding)
}

/// Defines a division that is inline for fixnums with a positive divisor, where it cannot
/// overflow. The index picks the quotient or the remainder.
macro_rules! divisions {
    ($($name:literal $function:ident = $general:path, $rounding:ident, $index:tt;)*) => {$(
        #[doc = concat!("`(", $name, " a b)`.")]
        #[inline]
        pub fn $function(vm: Vm, a: Value, b: Value) -> Result {
            const ROUNDING: Rounding = Rounding::$rounding;
            match Value::as_scaled_fixnums(a, b) {
                Some((a, b)) if b >> 3 > 0 => {
                    Ok(Value::fixnum(division::words(a >> 3, b >> 3, ROUNDING).$index))
                }
                _ => rarely!(|vm, a, b| Ok($general(vm, a, b, ROUNDING)?[$index]), vm, a, b),
            }
        }
    )*};
}

divisions! {
    "quotient" quotient = divide_integers, Truncate, 0;
    "remainder" remainder = divide_integers, Truncate, 1;
    "modulo" modulo = divide_integers, Floor, 1;
    "div" div = division::reals, Euclid, 0;
    "mod" div_remainder = division::reals, Euclid, 1;
    "div0" div0 = division::reals, Centred, 0;
    "mod0" mod0 = division::reals, Centred, 1;
}

/// `(div-and-mod a b)`.
pub fn div_and_mod(vm: Vm, a: Value, b: Value) -> Result {
    Ok(vm.values(&division::reals(vm, a, b, Rounding::Euclid)?))
}

/// `(div0-and-mod0 a b)`.
pub fn div0_and_mod0(vm: Vm, a: Value, b: Value) -> Result {
    Ok(vm.values(&division::reals(vm, a, b, Rounding::Centred)?))
}

/// Checks that an argument is an integer of either exactness, and gives its exact value.
fn expect_integer(vm: Vm, value: Value) -> Result<Integer> {
    let integer = Real::of(value).and_then(|x| x.to_exact_integer(vm));
    integer.ok_or_else(|| vm.wrong_type("an integer", value))
}

/// `(odd? n)`.
#[inline]
pub fn is_odd(vm: Vm, n: Value) -> Result<bool> {
    match n.as_fixnum() {
        Some(n) => Ok(n & 1 == 1),
        None => rarely!(|vm, n, _| Ok(Value::boolean(expect_integer(vm, n)?.is_odd())), vm, n, n)
            .map(Value::is_true),
    }
}

/// `(even? n)`.
#[inline]
pub fn is_even(vm: Vm, n: Value) -> Result<bool> {
    Ok(!is_odd(vm, n)?)
}

/// `result`, made inexact if any of `operands` is.
fn as_exact_as(vm: Vm, operands: &[Value], result: Value) -> Result {
    let is_inexact = operands.iter().any(|operand| operand.as_flonum().is_some());
    if is_inexact { arithmetic::inexact(vm, result) } else { Ok(result) }
}

/// `(gcd a b)`.
pub fn gcd(vm: Vm, a: Value, b: Value) -> Result {
    as_exact_as(vm, &[a, b], expect_integer(vm, a)?.gcd(vm, expect_integer(vm, b)?).value())
}

/// `(gcd n ...)`.
pub fn gcd_of_all(vm: Vm, integers: &[Value]) -> Result {
    reduce(vm, Value::fixnum(0), integers, gcd)
}

/// `(lcm a b)`.
pub fn lcm(vm: Vm, a: Value, b: Value) -> Result {
    let (m, n) = (expect_integer(vm, a)?, expect_integer(vm, b)?);
    let multiple = if m.is_zero() { m } else { m.quotient(vm, m.gcd(vm, n)).multiply(vm, n)? };
    as_exact_as(vm, &[a, b], multiple.abs(vm).value())
}

/// `(lcm n ...)`.
pub fn lcm_of_all(vm: Vm, integers: &[Value]) -> Result {
    reduce(vm, Value::fixnum(1), integers, lcm)
}

fn expect_rational(vm: Vm, value: Value) -> Result<Rational> {
    let rational = Real::of(value).and_then(|x| x.to_exact(vm));
    rational.ok_or_else(|| vm.wrong_type("a rational number", value))
}

/// `(numerator q)`.
pub fn numerator(vm: Vm, q: Value) -> Result {
    let fraction = expect_rational(vm, q)?;
    if fraction.as_integer().is_some() {
        return Ok(q);
    }
    as_exact_as(vm, &[q], fraction.numerator.value())
}

/// `(denominator q)`.
pub fn denominator(vm: Vm, q: Value) -> Result {
    as_exact_as(vm, &[q], expect_rational(vm, q)?.denominator.value())
}

#[inline(always)]
fn to_integer(vm: Vm, x: Value, rounding: Rounding, on_flonum: fn(f64) -> f64) -> Result {
    Ok(match Real::expect(vm, x)? {
        Real::Inexact(x) => vm.flonum(on_flonum(x)),
        Real::Exact(r) => r.as_integer().unwrap_or_else(|| r.round(vm, rounding)).value(),
    })
}

/// `(floor x)`.
pub fn floor(vm: Vm, x: Value) -> Result {
    to_integer(vm, x, Rounding::Floor, f64::floor)
}

/// `(ceiling x)`.
pub fn ceiling(vm: Vm, x: Value) -> Result {
    to_integer(vm, x, Rounding::Ceiling, f64::ceil)
}

/// `(truncate x)`.
pub fn truncate(vm: Vm, x: Value) -> Result {
    to_integer(vm, x, Rounding::Truncate, f64::trunc)
}

/// `(round x)`.
pub fn round(vm: Vm, x: Value) -> Result {
    to_integer(vm, x, Rounding::Nearest, f64::round_ties_even)
}

/// `(rationalize x tolerance)`.
pub fn rationalize(vm: Vm, x: Value, tolerance: Value) -> Result {
    let centre = Real::expect(vm, x)?;
    let radius = Real::expect(vm, tolerance)?;
    let (centre, radius) = match (centre.to_exact(vm), radius.to_exact(vm)) {
        (Some(centre), Some(radius)) => (centre, radius.abs(vm)),
        (None, Some(_)) => return Ok(x),
        (Some(_), None) if radius.to_f64().is_infinite() => return Ok(vm.flonum(0.0)),
        _ => return Ok(vm.flonum(f64::NAN)),
    };
    let low = centre.add(vm, radius.negate(vm))?;
    let high = centre.add(vm, radius)?;
    as_exact_as(vm, &[x, tolerance], Rational::simplest_between(vm, low, high).to_value(vm))
}
