//! Powers, logarithms, trigonometry and the parts of complex numbers.

use crate::machine::{Result, Vm};
use crate::number::arithmetic::{divide, is_exact};
use crate::number::{self, Complex, Integer, Real, power, rarely, rectangular};
use crate::value::Value;
use std::f64::consts::PI;

primitives! {
    "sqrt": (Number) -> Number, Checks + Quick as PrincipalRoot => sqrt(1);
    "exact-integer-sqrt": (ExactInteger) -> Values, Checks => exact_integer_sqrt(1);
    "expt": (Number) -> Number, Checks as Power => expt(2);
    "exp": (Number) -> Number, Checks as KeepsFlonum => exp(1);
    "log": (Number) -> Number, Checks => log(1) | log_to_base(2);
    "sin": (Number) -> Number, Checks as KeepsFlonum => sin(1);
    "cos": (Number) -> Number, Checks as KeepsFlonum => cos(1);
    "tan": (Number) -> Number, Checks as KeepsFlonum => tan(1);
    "asin": (Number) -> Number, Checks => asin(1);
    "acos": (Number) -> Number, Checks => acos(1);
    "atan": (Number) -> Number, Checks as KeepsFlonum => atan(1) | atan2(2);
    "make-rectangular": (Real) -> Number, Checks => make_rectangular(2);
    "make-polar": (Real) -> Number, Checks => make_polar(2);
    "real-part": (Number) -> Real, Checks + Quick => real_part(1);
    "imag-part": (Number) -> Real, Checks + Quick => imag_part(1);
    "magnitude": (Number) -> Real, Checks => magnitude(1);
    "angle": (Number) -> Real, Checks => angle(1);
}

const ZERO: Value = Value::fixnum(0);
const ONE: Value = Value::fixnum(1);

/// `(sqrt z)`.
#[inline]
pub fn sqrt(vm: Vm, z: Value) -> Result {
    let root = z.as_immediate_flonum().filter(|x| *x >= 0.0).map(f64::sqrt);
    let quick = root.and_then(Value::immediate_flonum);
    quick.map_or_else(|| rarely!(|vm, z, _| power::sqrt(vm, z), vm, z, z), Ok)
}

/// `(exact-integer-sqrt n)`.
pub fn exact_integer_sqrt(vm: Vm, n: Value) -> Result {
    let (root, rest) = power::integer_sqrt(Integer::expect_natural(vm, n)?.big().magnitude());
    Ok(vm.values(&[root, rest].map(|part| number::integer(vm, part.into()))))
}

/// `(expt base exponent)`.
pub fn expt(vm: Vm, base: Value, exponent: Value) -> Result {
    power::expt(vm, base, exponent)
}

/// Applies a function that takes every real to a real, and exact zero to `at_zero`.
#[inline(always)]
fn elementary(
    vm: Vm,
    z: Value,
    at_zero: Value,
    real: fn(f64) -> f64,
    complex: fn(Complex) -> Complex,
) -> Result {
    match number::to_f64(z) {
        _ if z == ZERO => Ok(at_zero),
        Some(x) => Ok(vm.flonum(real(x))),
        None => Ok(complex(Complex::expect(vm, z)?).to_value(vm)),
    }
}

/// `(exp z)`.
pub fn exp(vm: Vm, z: Value) -> Result {
    elementary(vm, z, ONE, f64::exp, Complex::exp)
}

/// `(log z)`.
pub fn log(vm: Vm, z: Value) -> Result {
    match z.as_flonum() {
        Some(x) if x >= 0.0 => Ok(vm.flonum(x.ln())),
        _ => power::log(vm, z),
    }
}

/// `(log z base)`.
pub fn log_to_base(vm: Vm, z: Value, base: Value) -> Result {
    divide(vm, log(vm, z)?, log(vm, base)?)
}

/// `(sin z)`.
pub fn sin(vm: Vm, z: Value) -> Result {
    elementary(vm, z, ZERO, f64::sin, Complex::sin)
}

/// `(cos z)`.
pub fn cos(vm: Vm, z: Value) -> Result {
    elementary(vm, z, ONE, f64::cos, Complex::cos)
}

/// `(tan z)`.
pub fn tan(vm: Vm, z: Value) -> Result {
    elementary(vm, z, ZERO, f64::tan, Complex::tan)
}

/// Applies a function that takes only the reals from -1 to 1 to reals.
fn inverse(vm: Vm, z: Value, real: fn(f64) -> f64, complex: fn(Complex) -> Complex) -> Result {
    Ok(match number::to_f64(z) {
        // The report's formulas reach the right cut from below and the left one from above.
        Some(x) if x.abs() > 1.0 => complex(Complex::new(x, 0f64.copysign(-x))).to_value(vm),
        Some(x) => vm.flonum(real(x)),
        None => complex(Complex::expect(vm, z)?).to_value(vm),
    })
}

/// `(asin z)`.
pub fn asin(vm: Vm, z: Value) -> Result {
    if z == ZERO { Ok(ZERO) } else { inverse(vm, z, f64::asin, Complex::asin) }
}

/// `(acos z)`.
pub fn acos(vm: Vm, z: Value) -> Result {
    if z == ONE { Ok(ZERO) } else { inverse(vm, z, f64::acos, Complex::acos) }
}

/// `(atan z)`.
pub fn atan(vm: Vm, z: Value) -> Result {
    match Complex::expect_parts(vm, z)? {
        [ZERO, im] if matches!(im.as_fixnum(), Some(1 | -1)) => {
            Err(vm.assertion("the arctangent is undefined here", &[z]))
        }
        // The report's formula reaches the upper cut from the right and the lower from the left.
        [ZERO, im] if let Some(y) = number::to_f64(im).filter(|y| y.abs() > 1.0) => {
            Ok(Complex::new(0f64.copysign(y), y).atan().to_value(vm))
        }
        _ => elementary(vm, z, ZERO, f64::atan, Complex::atan),
    }
}

/// `(atan y x)`.
pub fn atan2(vm: Vm, y: Value, x: Value) -> Result {
    let (rise, run) = (Real::expect(vm, y)?, Real::expect(vm, x)?);
    match (rise, run) {
        _ if y == ZERO && x == ZERO => Err(vm.assertion("the angle is undefined", &[y, x])),
        (_, Real::Exact(run)) if y == ZERO && run.sign().is_gt() => Ok(ZERO),
        (Real::Exact(_), Real::Exact(run)) if x != ZERO && !run.to_f64().is_normal() => {
            let slope = Real::expect(vm, divide(vm, y, power::abs(vm, x)?)?)?;
            Ok(vm.flonum(slope.to_f64().atan2(run.to_f64().signum())))
        }
        (Real::Inexact(0.0), _) if x == ZERO => Ok(vm.flonum((PI / 2.0).copysign(rise.to_f64()))),
        _ => Ok(vm.flonum(rise.to_f64().atan2(run.to_f64()))),
    }
}

/// `(make-rectangular re im)`.
pub fn make_rectangular(vm: Vm, re: Value, im: Value) -> Result {
    Real::expect(vm, re)?;
    Real::expect(vm, im)?;
    Ok(rectangular(vm, re, im))
}

/// `(make-polar magnitude angle)`.
pub fn make_polar(vm: Vm, magnitude: Value, angle: Value) -> Result {
    let length = Real::expect(vm, magnitude)?;
    let turn = Real::expect(vm, angle)?;
    if magnitude == ZERO || angle == ZERO {
        return Ok(magnitude);
    }
    Ok(Complex::polar(length.to_f64(), turn.to_f64()).to_value(vm))
}

/// `(real-part z)`.
#[inline]
pub fn real_part(vm: Vm, z: Value) -> Result {
    Ok(Complex::expect_parts(vm, z)?[0])
}

/// `(imag-part z)`.
#[inline]
pub fn imag_part(vm: Vm, z: Value) -> Result {
    Ok(Complex::expect_parts(vm, z)?[1])
}

/// `(magnitude z)`.
pub fn magnitude(vm: Vm, z: Value) -> Result {
    power::magnitude(vm, z)
}

/// `(angle z)`.
pub fn angle(vm: Vm, z: Value) -> Result {
    match Complex::expect_parts(vm, z)? {
        [ZERO, ZERO] => Ok(ZERO),
        [re, im] if is_exact(z) => atan2(vm, im, re),
        _ => Ok(vm.flonum(Complex::expect(vm, z)?.angle())),
    }
}
