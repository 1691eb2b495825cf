//! Exact rationals in the heap.

use super::division::{self, Rounding};
use super::{Integer, float, view};
use crate::heap::Kind;
use crate::machine::{Result, Vm};
use crate::value::Value;
use num_bigint::BigInt;
use num_integer::Integer as _;
use num_traits::{One, Zero};
use std::cmp::Ordering;

/// A fraction in lowest terms with a positive denominator, which may be one.
#[derive(Clone, Copy)]
pub(crate) struct Rational {
    pub numerator: Integer,
    pub denominator: Integer,
}

impl From<Integer> for Rational {
    #[inline]
    fn from(numerator: Integer) -> Rational {
        Rational { numerator, denominator: Integer::ONE }
    }
}

impl Rational {
    /// `value` as an exact rational.
    #[inline]
    pub fn of(value: Value) -> Option<Rational> {
        let Some(ratio) = value.as_object(Kind::Ratio) else {
            return Integer::of(value).map(Rational::from);
        };
        let numerator = Integer::of(ratio.get(0))?;
        let denominator = Integer::of(ratio.get(1))?;
        Some(Rational { numerator, denominator })
    }

    /// `numerator` over a positive `denominator`.
    pub fn reduced(vm: Vm, numerator: Integer, denominator: Integer) -> Rational {
        let common = numerator.gcd(vm, denominator);
        Rational {
            numerator: numerator.quotient(vm, common),
            denominator: denominator.quotient(vm, common),
        }
    }

    /// The value of `x`, if it is finite.
    pub fn from_f64(vm: Vm, x: f64) -> Option<Rational> {
        let (mantissa, exponent) = float::decompose(x)?;
        let shifted = |n: i64, shift: i64| Integer::new(vm, BigInt::from(n) << shift.max(0));
        let numerator = shifted(mantissa, exponent);
        let denominator = shifted(1, -exponent);
        Some(Rational { numerator, denominator })
    }

    #[inline]
    pub fn as_integer(self) -> Option<Integer> {
        self.denominator.is_one().then_some(self.numerator)
    }

    #[inline]
    pub fn to_value(self, vm: Vm) -> Value {
        let parts = [self.numerator.value(), self.denominator.value()];
        self.as_integer().map_or_else(|| view::compound(vm, Kind::Ratio, parts), Integer::value)
    }

    #[inline]
    pub fn to_f64(self) -> f64 {
        self.as_integer().map_or_else(|| self.fraction_to_f64(), Integer::to_f64)
    }

    fn fraction_to_f64(self) -> f64 {
        let losslessly = |n: Integer| Some(n.small().filter(|n| n.abs() <= 1 << 53)? as f64);
        match (losslessly(self.numerator), losslessly(self.denominator)) {
            (Some(n), Some(d)) => n / d,
            _ => float::from_quotient(&self.numerator.big(), &self.denominator.big()),
        }
    }

    /// How the number compares with zero.
    #[inline]
    pub fn sign(self) -> Ordering {
        self.numerator.sign()
    }

    pub fn compare(self, other: Rational) -> Ordering {
        if self.denominator.value() == other.denominator.value() {
            return self.numerator.compare(other.numerator);
        }
        let parts = [self.numerator, other.denominator, other.numerator, self.denominator];
        if let [Some(a), Some(b), Some(c), Some(d)] = parts.map(|n| n.small().map(i128::from)) {
            return (a * b).cmp(&(c * d));
        }
        let [a, b, c, d] = parts.each_ref().map(Integer::big);
        self.sign().cmp(&other.sign()).then_with(|| (&*a * &*b).cmp(&(&*c * &*d)))
    }

    pub fn negate(self, vm: Vm) -> Rational {
        Rational { numerator: self.numerator.negate(vm), ..self }
    }

    pub fn abs(self, vm: Vm) -> Rational {
        Rational { numerator: self.numerator.abs(vm), ..self }
    }

    /// One over the number, unless it is zero.
    pub fn reciprocal(self, vm: Vm) -> Option<Rational> {
        let Rational { numerator: n, denominator: d } = self;
        match self.sign() {
            Ordering::Equal => None,
            Ordering::Greater => Some(Rational { numerator: d, denominator: n }),
            Ordering::Less => Some(Rational { numerator: d.negate(vm), denominator: n.negate(vm) }),
        }
    }

    pub fn add(self, vm: Vm, other: Rational) -> Result<Rational> {
        // Only a factor that the denominators share can cancel, which keeps both gcds small.
        let shared = self.denominator.gcd(vm, other.denominator);
        let [own, others] = [self, other].map(|r| r.denominator.quotient(vm, shared));
        let sum = self.numerator.multiply(vm, others)?.add(vm, other.numerator.multiply(vm, own)?);
        let common = sum.gcd(vm, shared);
        let denominator = own.multiply(vm, other.denominator.quotient(vm, common))?;
        Ok(Rational { numerator: sum.quotient(vm, common), denominator })
    }

    pub fn multiply(self, vm: Vm, other: Rational) -> Result<Rational> {
        let a = Rational::reduced(vm, self.numerator, other.denominator);
        let b = Rational::reduced(vm, other.numerator, self.denominator);
        Ok(Rational {
            numerator: a.numerator.multiply(vm, b.numerator)?,
            denominator: a.denominator.multiply(vm, b.denominator)?,
        })
    }

    pub fn round(self, vm: Vm, rounding: Rounding) -> Integer {
        division::integers(vm, self.numerator, self.denominator, rounding).0
    }

    /// The rational of least denominator, and then of least magnitude, from `low` to `high`.
    pub fn simplest_between(vm: Vm, low: Rational, high: Rational) -> Rational {
        if high.sign().is_lt() {
            return Rational::simplest_between(vm, high.negate(vm), low.negate(vm)).negate(vm);
        } else if low.sign().is_le() {
            return Integer::ZERO.into();
        }
        // The answer's continued fraction is that of both bounds, for as long as they agree.
        let parts =
            |r: Rational| (r.numerator.big().into_owned(), r.denominator.big().into_owned());
        let (mut low, mut high) = (parts(low), parts(high));
        let mut older = (BigInt::ZERO, BigInt::one());
        let mut newer = (BigInt::one(), BigInt::ZERO);
        loop {
            let (low_whole, low_rest) = low.0.div_rem(&low.1);
            let (high_whole, high_rest) = high.0.div_rem(&high.1);
            let is_last = low_rest.is_zero() || low_whole < high_whole;
            let term = low_whole + u8::from(is_last && !low_rest.is_zero());
            let next = (&term * &newer.0 + older.0, &term * &newer.1 + older.1);
            if is_last {
                let numerator = Integer::new(vm, next.0);
                let denominator = Integer::new(vm, next.1);
                return Rational { numerator, denominator };
            }
            (older, newer) = (newer, next);
            (low, high) = ((high.1, high_rest), (low.1, low_rest));
        }
    }
}
