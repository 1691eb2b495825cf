//! The numeric tower.
//!
//! Every number has one form. An integer is a bignum only if no fixnum holds it. A ratio is in
//! lowest terms, with a denominator above one. The parts of a complex number are both flonums, or
//! both exact with an imaginary part other than zero.

pub(crate) mod arithmetic;
pub(crate) mod bits;
mod complex;
pub(crate) mod division;
mod float;
mod gcd;
mod integer;
mod parse;
pub(crate) mod power;
mod print;
mod rational;
mod real;
mod view;

pub use view::{eqv, hash, integer, is_number, to_bigint, to_f64};

pub(crate) use complex::{Complex, rectangular};
pub(crate) use integer::Integer;
pub(crate) use rational::Rational;
pub(crate) use real::Real;
pub(crate) use view::NumberView;

use crate::heap::Kind;
use crate::machine::Vm;
use crate::object::digit_bytes;
use crate::value::Value;
use num_bigint::BigInt;
use num_traits::{One, ToPrimitive};

/// Calls `function(vm, a, b)`, which returns a `Result`, as the slow path of an inline primitive.
macro_rules! rarely {
    ($function:expr, $vm:expr, $a:expr, $b:expr) => {{
        use $crate::machine::{Result, Vm, shim};
        use $crate::value::Value;

        extern "C" fn slow_path(vm: Vm, a: Value, b: Value) -> Value {
            let function: fn(Vm, Value, Value) -> Result = $function;
            let result = function(vm, a, b);
            vm.heed_alarm();
            shim::pack(result)
        }

        shim::try_rarely(slow_path, $vm, $a, $b)
    }};
}
pub(crate) use rarely;

/// A number that belongs to no heap. `==` is `eqv?`, and it displays as `number->string` does.
#[derive(Clone, Debug)]
pub enum Number {
    /// An exact integer that fits in an `i64`.
    Small(i64),
    /// Any other exact integer.
    Big(BigInt),
    /// A numerator and a denominator above one, in lowest terms.
    Ratio(Box<[BigInt; 2]>),
    /// An inexact real.
    Flonum(f64),
    /// A real and an imaginary part: two flonums, or exact reals of which the second is not zero.
    Complex(Box<[Number; 2]>),
}

impl Number {
    /// The memory that its digits take.
    pub(crate) fn content_bytes(&self) -> usize {
        match self {
            Number::Small(_) | Number::Flonum(_) => 0,
            Number::Big(n) => digit_bytes(n),
            Number::Ratio(parts) => parts.iter().map(digit_bytes).sum(),
            Number::Complex(parts) => parts.iter().map(Number::content_bytes).sum(),
        }
    }

    /// A copy of `value`, if it is a number.
    pub fn from_value(value: Value) -> Option<Number> {
        Some(match NumberView::of(&value)? {
            NumberView::Fixnum(n) => Number::Small(n),
            NumberView::Bignum(n) => n.clone().into(),
            NumberView::Ratio(n, d) => Number::Ratio(Box::new([to_bigint(n)?, to_bigint(d)?])),
            NumberView::Flonum(x) => Number::Flonum(x),
            NumberView::Complex(re, im) => {
                Number::Complex(Box::new([Number::from_value(re)?, Number::from_value(im)?]))
            }
        })
    }

    /// The number as a Scheme value.
    pub fn to_value(&self, vm: Vm) -> Value {
        match self {
            Number::Small(n) => Integer::from_i64(vm, *n).value(),
            Number::Big(n) => integer(vm, n.clone()),
            Number::Ratio(parts) => {
                view::compound(vm, Kind::Ratio, parts.clone().map(|part| integer(vm, part)))
            }
            Number::Flonum(x) => vm.flonum(*x),
            Number::Complex(parts) => {
                view::compound(vm, Kind::Complex, parts.each_ref().map(|part| part.to_value(vm)))
            }
        }
    }

    /// The value of an exact integer, if it fits.
    pub fn as_i64(&self) -> Option<i64> {
        if let Number::Small(n) = *self { Some(n) } else { None }
    }

    /// The value of a flonum.
    pub fn as_f64(&self) -> Option<f64> {
        if let Number::Flonum(x) = *self { Some(x) } else { None }
    }

    /// The quotient of two integers, of which the second is positive.
    fn fraction(numerator: BigInt, denominator: BigInt) -> Number {
        let divisor = gcd::gcd(&numerator, &denominator);
        let (numerator, denominator) = (numerator / &divisor, denominator / &divisor);
        if denominator.is_one() {
            return numerator.into();
        }
        Number::Ratio(Box::new([numerator, denominator]))
    }

    /// The exact value of a finite flonum.
    fn exactly(x: f64) -> Option<Number> {
        let (mantissa, exponent) = float::decompose(x)?;
        Some(match u32::try_from(exponent) {
            Ok(shift) => (BigInt::from(mantissa) << shift).into(),
            Err(_) => Number::Ratio(Box::new([mantissa.into(), BigInt::one() << -exponent])),
        })
    }

    /// The number whose parts are these two reals.
    fn rectangular(re: Number, im: Number) -> Number {
        match (&re, &im) {
            (_, Number::Small(0)) => re,
            (Number::Flonum(_), _) | (_, Number::Flonum(_)) => {
                Number::Complex(Box::new([re.rounded().into(), im.rounded().into()]))
            }
            _ => Number::Complex(Box::new([re, im])),
        }
    }

    /// The double nearest to the real part.
    fn rounded(&self) -> f64 {
        match self {
            Number::Small(n) => *n as f64,
            Number::Big(n) => float::from_integer(n),
            Number::Ratio(parts) => float::from_quotient(&parts[0], &parts[1]),
            Number::Flonum(x) => *x,
            Number::Complex(parts) => parts[0].rounded(),
        }
    }
}

impl PartialEq for Number {
    fn eq(&self, other: &Number) -> bool {
        match (self, other) {
            (Number::Small(a), Number::Small(b)) => a == b,
            (Number::Big(a), Number::Big(b)) => a == b,
            (Number::Ratio(a), Number::Ratio(b)) => a == b,
            (Number::Flonum(a), Number::Flonum(b)) => float::identity(*a) == float::identity(*b),
            (Number::Complex(a), Number::Complex(b)) => a == b,
            _ => false,
        }
    }
}

impl Eq for Number {}

impl From<i64> for Number {
    fn from(n: i64) -> Number {
        Number::Small(n)
    }
}

impl From<f64> for Number {
    fn from(x: f64) -> Number {
        Number::Flonum(x)
    }
}

impl From<BigInt> for Number {
    fn from(n: BigInt) -> Number {
        n.to_i64().map_or(Number::Big(n), Number::Small)
    }
}
