//! Conversions between doubles and exact numbers. Each rounds once, to nearest and then to even.

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{Signed, Zero};

const FRACTION_BITS: i64 = 52;

/// The least positive double is two to this power.
const LEAST_EXPONENT: i64 = -1074;

/// The bits by which `eqv?` tells doubles apart.
#[inline]
pub(super) fn identity(x: f64) -> u64 {
    if x.is_nan() { f64::NAN } else { x }.to_bits()
}

/// A finite `x` as an odd or zero mantissa, and the power of two that multiplies it.
pub(crate) fn decompose(x: f64) -> Option<(i64, i64)> {
    if x == 0.0 || !x.is_finite() {
        return x.is_finite().then_some((0, 0));
    }
    let bits = x.abs().to_bits() as i64;
    let scale = ((bits >> FRACTION_BITS) - 1).max(0);
    let mantissa = bits - (scale << FRACTION_BITS);
    let zeros = i64::from(mantissa.trailing_zeros());
    Some(((mantissa >> zeros) * x.signum() as i64, LEAST_EXPONENT + scale + zeros))
}

/// The 64 bits of `n` from bit `shift` up.
pub(super) fn word_at(n: &BigUint, shift: u64) -> u64 {
    let mut limbs = n.iter_u64_digits();
    let low = limbs.nth((shift / 64) as usize).unwrap_or(0);
    let high = limbs.next().unwrap_or(0);
    ((u128::from(high) << 64 | u128::from(low)) >> (shift % 64)) as u64
}

/// `n` times two to the `exponent`. `inexact` says that `n`, which then has more bits than a
/// double, was rounded down.
pub(super) fn from_scaled(n: &BigUint, exponent: i64, inexact: bool) -> f64 {
    let Some(zeros) = n.trailing_zeros() else { return 0.0 };
    let top = n.bits() as i64 + exponent;
    if top > i64::from(f64::MAX_EXP) {
        return f64::INFINITY;
    }
    let unit = (top - FRACTION_BITS - 1).max(LEAST_EXPONENT);
    let mantissa = match u64::try_from(unit - exponent - 1) {
        Ok(half) => {
            let kept = word_at(n, half + 1);
            kept + u64::from(n.bit(half) && (inexact || zeros < half || kept & 1 == 1))
        }
        Err(_) => word_at(n, 0) << (exponent - unit),
    };
    // The leading bit of the mantissa, and any carry from rounding, add to the exponent field.
    f64::from_bits((((unit - LEAST_EXPONENT) as u64) << FRACTION_BITS) + mantissa)
}

/// The double nearest to `n`.
pub(super) fn from_integer(n: &BigInt) -> f64 {
    with_sign_of(n, from_scaled(n.magnitude(), 0, false))
}

/// The double nearest to `numerator` over a positive `denominator`.
pub(super) fn from_quotient(numerator: &BigInt, denominator: &BigInt) -> f64 {
    let n = numerator.magnitude();
    let d = denominator.magnitude();
    let exponent = n.bits() as i64 - d.bits() as i64 - 62;
    let (quotient, rest) =
        if exponent < 0 { (n << -exponent).div_rem(d) } else { n.div_rem(&(d << exponent)) };
    with_sign_of(numerator, from_scaled(&quotient, exponent, !rest.is_zero()))
}

fn with_sign_of(n: &BigInt, magnitude: f64) -> f64 {
    if n.is_negative() { -magnitude } else { magnitude }
}
