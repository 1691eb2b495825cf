//! Powers, roots and logarithms, which are exact where they can be.

use super::arithmetic::{add, divide, equal, inexact, is_exact, multiply, subtract};
use super::integer::check_bits;
use super::{Complex, Integer, Rational, Real, float, rectangular};
use crate::machine::{Result, Vm};
use crate::value::Value;
use num_bigint::BigUint;
use num_traits::{Pow, ToPrimitive};
use std::cmp::Ordering;
use std::f64::consts::{LN_2, PI};

const ZERO: Value = Value::fixnum(0);
const ONE: Value = Value::fixnum(1);

/// The square root of `n` rounded down, and what its square falls short by.
pub(crate) fn integer_sqrt(n: &BigUint) -> (BigUint, BigUint) {
    if let Some(n) = n.to_u128() {
        let root = n.isqrt();
        return (root.into(), (n - root * root).into());
    }
    // The root of the upper half is so close that one step of Newton's method is at most one over.
    let shift = n.bits() / 4;
    let estimate = (integer_sqrt(&(n >> (2 * shift))).0 + 1u8) << shift;
    let mut root = (n / &estimate + estimate) >> 1u8;
    let mut square = &root * &root;
    while square > *n {
        root -= 1u8;
        square -= (&root << 1u8) + 1u8;
    }
    (root, n - square)
}

/// The root of `degree` of `r`, which is not negative, if that is rational.
fn exact_root(vm: Vm, r: Rational, degree: u32) -> Option<Rational> {
    let root = |n: Integer| {
        let n = n.big();
        let n = n.magnitude();
        let (root, is_exact) = if degree == 2 {
            let (root, rest) = integer_sqrt(n);
            (root, rest.bits() == 0)
        } else {
            let root = n.nth_root(degree);
            let is_exact = Pow::pow(&root, degree) == *n;
            (root, is_exact)
        };
        is_exact.then(|| Integer::new(vm, root.into()))
    };
    Some(Rational { numerator: root(r.numerator)?, denominator: root(r.denominator)? })
}

/// A positive `r` as an integer of about 128 bits, rounded down, and an even power of two.
fn leading_bits(r: Rational) -> (BigUint, i64) {
    let (n, d) = (r.numerator.big(), r.denominator.big());
    let (n, d) = (n.magnitude(), d.magnitude());
    let exponent = (n.bits() as i64 - d.bits() as i64 - 126) & !1;
    (if exponent < 0 { (n << -exponent) / d } else { (n >> exponent) / d }, exponent)
}

/// The square root of an `r` that is not negative.
fn rational_sqrt(vm: Vm, r: Rational) -> Value {
    if let Some(n) = r.as_integer().and_then(Integer::small).filter(|n| *n < 1 << 52) {
        let root = (n as f64).sqrt();
        let whole = root as i64;
        return if whole * whole == n { Value::fixnum(whole) } else { vm.flonum(root) };
    }
    if let Some(root) = exact_root(vm, r, 2) {
        return root.to_value(vm);
    }
    let (leading, exponent) = leading_bits(r);
    vm.flonum(float::from_scaled(&integer_sqrt(&leading).0, exponent / 2, true))
}

/// `(sqrt z)`.
pub(crate) fn sqrt(vm: Vm, z: Value) -> Result {
    Ok(match Real::of(z) {
        Some(Real::Inexact(x)) if x < 0.0 => Complex::new(0.0, (-x).sqrt()).to_value(vm),
        Some(Real::Inexact(x)) => vm.flonum(x.sqrt()),
        Some(Real::Exact(r)) if r.sign().is_ge() => rational_sqrt(vm, r),
        Some(Real::Exact(r)) => rectangular(vm, ZERO, rational_sqrt(vm, r.negate(vm))),
        None => match exact_complex_sqrt(vm, z)? {
            Some(root) => root,
            None => Complex::expect(vm, z)?.sqrt().to_value(vm),
        },
    })
}

/// The square root of a `z` that is not real, if both are exact.
fn exact_complex_sqrt(vm: Vm, z: Value) -> Result<Option<Value>> {
    let [re, im] = Complex::expect_parts(vm, z)?;
    let magnitude = magnitude(vm, z)?;
    if !is_exact(magnitude) {
        return Ok(None);
    }
    let root_re = sqrt(vm, divide(vm, add(vm, magnitude, re)?, Value::fixnum(2))?)?;
    let root_im = divide(vm, im, add(vm, root_re, root_re)?)?;
    Ok(is_exact(root_re).then(|| rectangular(vm, root_re, root_im)))
}

/// `(abs x)`.
pub(crate) fn abs(vm: Vm, x: Value) -> Result {
    Ok(match Real::expect(vm, x)? {
        Real::Inexact(x) => vm.flonum(x.abs()),
        Real::Exact(r) if r.sign().is_lt() => subtract(vm, ZERO, x)?,
        Real::Exact(_) => x,
    })
}

/// `(magnitude z)`.
pub(crate) fn magnitude(vm: Vm, z: Value) -> Result {
    if let Some(z) = Complex::of(z) {
        return Ok(vm.flonum(z.magnitude()));
    }
    match Complex::expect_parts(vm, z)? {
        [x, ZERO] => abs(vm, x),
        [re, im] => sqrt(vm, add(vm, multiply(vm, re, re)?, multiply(vm, im, im)?)?),
    }
}

/// The logarithm of the magnitude of `x`, which may be beyond the range of doubles.
fn log_magnitude(x: Real) -> f64 {
    match (x, x.to_f64().abs()) {
        (Real::Exact(r), rounded) if !rounded.is_normal() && r.sign().is_ne() => {
            let (leading, exponent) = leading_bits(r);
            float::from_scaled(&leading, -126, false).ln() + (exponent + 126) as f64 * LN_2
        }
        (_, rounded) => rounded.ln(),
    }
}

fn complex_log(vm: Vm, z: Value) -> Result<Complex> {
    let Some(x) = Real::of(z) else { return Ok(Complex::expect(vm, z)?.log()) };
    Ok(Complex::new(log_magnitude(x), if x.sign() == Some(Ordering::Less) { PI } else { 0.0 }))
}

/// `(log z)`.
pub(crate) fn log(vm: Vm, z: Value) -> Result {
    match Real::of(z) {
        _ if z == ZERO => Err(vm.assertion("exact zero has no logarithm", &[z])),
        _ if z == ONE => Ok(ZERO),
        Some(x) if x.sign() != Some(Ordering::Less) => Ok(vm.flonum(log_magnitude(x))),
        _ => Ok(complex_log(vm, z)?.to_value(vm)),
    }
}

/// `(expt base exponent)`.
pub(crate) fn expt(vm: Vm, base: Value, exponent: Value) -> Result {
    if let Some(exponent) = Integer::of(exponent) {
        return integer_power(vm, base, exponent);
    }
    if let Some(exponent) = Rational::of(exponent)
        && let Some(root) = exact_root_of(vm, base, exponent.denominator)?
    {
        return integer_power(vm, root, exponent.numerator);
    }
    if let (Some(x), Some(y)) = (Real::of(base), Real::of(exponent))
        && (x.sign() != Some(Ordering::Less) || y.is_integer() || !y.is_finite())
    {
        let (rounded, y) = (x.to_f64(), y.to_f64());
        if x.is_exact() && !rounded.is_normal() && base != ZERO {
            return Ok(vm.flonum((y * log_magnitude(x)).exp() * rounded.signum().powf(y)));
        }
        return Ok(vm.flonum(rounded.powf(y)));
    }
    let w = Complex::expect(vm, exponent)?;
    if !equal(vm, base, ZERO)? {
        Ok((w * complex_log(vm, base)?).exp().to_value(vm))
    } else if w.re > 0.0 {
        if is_exact(exponent) { Ok(base) } else { inexact(vm, base) }
    } else if w.re == 0.0 && w.im == 0.0 {
        Ok(vm.flonum(1.0))
    } else {
        Err(vm.restriction("zero has no such power", &[base, exponent]))
    }
}

/// The principal root of `degree` of `z`, if it is a square root or that of a non-negative
/// rational, and is exact.
fn exact_root_of(vm: Vm, z: Value, degree: Integer) -> Result<Option<Value>> {
    Ok(match (Rational::of(z), degree.small().and_then(|degree| u32::try_from(degree).ok())) {
        (_, Some(2)) if is_exact(z) => Some(sqrt(vm, z)?).filter(|&root| is_exact(root)),
        (Some(r), Some(degree)) if r.sign().is_ge() => {
            exact_root(vm, r, degree).map(|root| root.to_value(vm))
        }
        _ => None,
    })
}

fn integer_power(vm: Vm, base: Value, exponent: Integer) -> Result {
    let parts = Complex::expect_parts(vm, base)?;
    if exponent.is_zero() {
        return Ok(ONE);
    } else if let Some(x) = base.as_flonum() {
        // The exponent's parity would not survive its rounding.
        let magnitude = x.abs().powf(exponent.to_f64());
        return Ok(vm.flonum(if exponent.is_odd() { magnitude.copysign(x) } else { magnitude }));
    } else if exponent.sign().is_lt() {
        if base == ZERO {
            return Err(vm.restriction("zero has no such power", &[base, exponent.value()]));
        }
        return divide(vm, ONE, integer_power(vm, base, exponent.negate(vm))?);
    } else if let Some(r) = Rational::of(base) {
        let numerator = natural_power(vm, r.numerator, exponent)?;
        let denominator = natural_power(vm, r.denominator, exponent)?;
        return Ok(Rational { numerator, denominator }.to_value(vm));
    }
    if let [Some(re), Some(im)] = parts.map(Rational::of) {
        let integers = [re.numerator, re.denominator, im.numerator, im.denominator];
        // Only `+i` and `-i` have just three bits in all, and their powers do not grow.
        let growth = integers.iter().map(|n| n.big().bits()).sum::<u64>() - 3;
        check_bits(vm, growth.saturating_mul(exponent.saturating_magnitude()))?;
    }
    let exponent = exponent.big();
    (0..exponent.bits() - 1).rev().try_fold(base, |power, bit| {
        let square = multiply(vm, power, power)?;
        if exponent.bit(bit) { multiply(vm, square, base) } else { Ok(square) }
    })
}

/// `base` to a positive `exponent`.
fn natural_power(vm: Vm, base: Integer, exponent: Integer) -> Result<Integer> {
    let count = exponent.saturating_magnitude();
    match base.small() {
        Some(-1..=1) => return Ok(if exponent.is_odd() { base } else { base.abs(vm) }),
        Some(n) if let Some(power) = count.try_into().ok().and_then(|k| n.checked_pow(k)) => {
            return Ok(Integer::from_i64(vm, power));
        }
        _ => {}
    }
    let base = base.big();
    check_bits(vm, (base.bits() - 1).saturating_mul(count))?;
    let zeros = base.trailing_zeros().unwrap_or(0);
    Ok(Integer::new(vm, Pow::pow(&*base >> zeros, count) << (zeros * count)))
}
