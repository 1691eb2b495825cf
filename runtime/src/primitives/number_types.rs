//! The types of numbers, and conversions between them and to and from text.

use crate::machine::{Result, Vm};
use crate::number::{self, Complex, NumberView, Integer, Number, Real, arithmetic, rarely, rectangular};
use crate::object::Str;
use crate::value::Value;
use std::cmp::Ordering;

primitives! {
    "number?": (Any) -> Boolean, Pure + Quick as Is(Number) => is_number(1);
    "complex?": (Any) -> Boolean, Pure + Quick as Is(Number) => is_complex(1);
    "real?": (Any) -> Boolean, Pure + Quick as Is(Real) => is_real(1);
    "rational?": (Any) -> Boolean, Pure + Quick => is_rational(1);
    "integer?": (Any) -> Boolean, Pure + Quick => is_integer(1);
    "real-valued?": (Any) -> Boolean, Pure + Quick => is_real_valued(1);
    "rational-valued?": (Any) -> Boolean, Pure + Quick => is_rational_valued(1);
    "integer-valued?": (Any) -> Boolean, Pure + Quick => is_integer_valued(1);
    "exact?": (Number) -> Boolean, Checks + Quick => is_exact(1);
    "inexact?": (Number) -> Boolean, Checks + Quick => is_inexact(1);
    "finite?": (Real) -> Boolean, Checks + Quick => is_finite(1);
    "infinite?": (Real) -> Boolean, Checks + Quick => is_infinite(1);
    "nan?": (Real) -> Boolean, Checks + Quick => is_nan(1);
    "exact": (Number) -> Number, Checks as Exact => exact(1);
    "inexact": (Number) -> Number, Checks + Quick as Inexact => inexact(1);
    "number->string": (Number, Any) -> String, Checks => number_to_string[1..=3];
    "string->number": (String, Any) -> Any, Reads => string_to_number[1..=2];
}

/// `(number? object)`.
#[inline]
pub fn is_number(_: Vm, object: Value) -> bool {
    number::is_number(object)
}

/// `(complex? object)`.
pub fn is_complex(_: Vm, object: Value) -> bool {
    number::is_number(object)
}

/// `(real? object)`.
pub fn is_real(_: Vm, object: Value) -> bool {
    Real::of(object).is_some()
}

/// `(rational? object)`.
pub fn is_rational(_: Vm, object: Value) -> bool {
    Real::of(object).is_some_and(Real::is_finite)
}

/// `(integer? object)`.
pub fn is_integer(_: Vm, object: Value) -> bool {
    Real::of(object).is_some_and(Real::is_integer)
}

/// The real part of a number whose imaginary part is a zero of either exactness.
fn real_value(object: Value) -> Option<Real> {
    let on_real_axis = Complex::of(object).filter(|z| z.im == 0.0);
    on_real_axis.map(|z| Real::Inexact(z.re)).or_else(|| Real::of(object))
}

/// `(real-valued? object)`.
pub fn is_real_valued(_: Vm, object: Value) -> bool {
    real_value(object).is_some()
}

/// `(rational-valued? object)`.
pub fn is_rational_valued(_: Vm, object: Value) -> bool {
    real_value(object).is_some_and(Real::is_finite)
}

/// `(integer-valued? object)`.
pub fn is_integer_valued(_: Vm, object: Value) -> bool {
    real_value(object).is_some_and(Real::is_integer)
}

/// `(exact? z)`.
pub fn is_exact(vm: Vm, z: Value) -> Result<bool> {
    Ok(NumberView::expect(vm, &z)?.is_exact())
}

/// `(inexact? z)`.
pub fn is_inexact(vm: Vm, z: Value) -> Result<bool> {
    Ok(!is_exact(vm, z)?)
}

/// `(finite? x)`.
pub fn is_finite(vm: Vm, x: Value) -> Result<bool> {
    Ok(Real::expect(vm, x)?.is_finite())
}

/// `(infinite? x)`.
pub fn is_infinite(vm: Vm, x: Value) -> Result<bool> {
    Ok(matches!(Real::expect(vm, x)?, Real::Inexact(x) if x.is_infinite()))
}

/// `(nan? x)`.
pub fn is_nan(vm: Vm, x: Value) -> Result<bool> {
    Ok(Real::expect(vm, x)?.sign().is_none())
}

/// `(exact z)`.
pub fn exact(vm: Vm, z: Value) -> Result {
    match NumberView::expect(vm, &z)? {
        NumberView::Flonum(x) if (x as i64 as f64) == x && x.abs() < Value::FIXNUM_MAX as f64 => {
            Ok(Value::fixnum(x as i64))
        }
        NumberView::Flonum(x) => match Real::Inexact(x).to_exact(vm) {
            Some(r) => Ok(r.to_value(vm)),
            None => Err(vm.restriction("no exact number has this value", &[z])),
        },
        NumberView::Complex(re, im) => Ok(rectangular(vm, exact(vm, re)?, exact(vm, im)?)),
        _ => Ok(z),
    }
}

/// `(inexact z)`.
#[inline]
pub fn inexact(vm: Vm, z: Value) -> Result {
    let quick = z.as_fixnum().and_then(|n| Value::immediate_flonum(n as f64));
    quick.map_or_else(|| rarely!(|vm, z, _| arithmetic::inexact(vm, z), vm, z, z), Ok)
}

pub(super) fn expect_radix(vm: Vm, radix: Option<&Value>) -> Result<u32> {
    let Some(&radix) = radix else { return Ok(10) };
    match radix.as_fixnum() {
        Some(radix @ 2..=36) => Ok(radix as u32),
        _ => Err(vm.wrong_type("a radix from 2 to 36", radix)),
    }
}

/// `(number->string z [radix [precision]])`.
pub fn number_to_string(vm: Vm, arguments: &[Value]) -> Result {
    let z = arguments[0];
    let number = Number::from_value(z).ok_or_else(|| vm.wrong_type("a number", z))?;
    let radix = expect_radix(vm, arguments.get(1))?;
    let precision = match arguments.get(2) {
        Some(_) if arithmetic::is_exact(z) => return Err(vm.wrong_type("an inexact number", z)),
        Some(&precision) => {
            let positive = Integer::of(precision).filter(|n| n.sign() == Ordering::Greater);
            Some(positive.ok_or_else(|| vm.wrong_type("a positive exact integer", precision))?)
        }
        None => None,
    };
    let least_digits = number.content_bytes().saturating_mul(8) / (radix.ilog2() as usize + 1);
    vm.check_allocation(least_digits.saturating_mul(size_of::<char>()))?;
    let text = number.to_text(radix, precision.as_ref().map(Integer::big).as_deref());
    vm.check_allocation(text.len().saturating_mul(size_of::<char>()))?;
    Ok(Str::collect(vm, text.len(), text.bytes().map(char::from)).value())
}

/// `(string->number string [radix])`.
pub fn string_to_number(vm: Vm, arguments: &[Value]) -> Result {
    let text: String = Str::expect(vm, arguments[0])?.as_slice().iter().collect();
    let number = Number::parse(&text, expect_radix(vm, arguments.get(1))?);
    Ok(number.map_or(Value::FALSE, |number| number.to_value(vm)))
}
