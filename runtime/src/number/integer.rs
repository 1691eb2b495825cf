//! Exact integers in the heap.

use super::{float, gcd};
use crate::heap::Kind;
use crate::machine::{Result, Vm};
use crate::value::Value;
use num_bigint::BigInt;
use num_integer::Integer as _;
use num_traits::Signed;
use std::borrow::Cow;
use std::cmp::Ordering;

/// The most bits that a product, a power or a shift may ask for.
const MAX_BITS: u64 = 1 << 32;

/// A fixnum or a bignum.
#[derive(Clone, Copy)]
pub(crate) struct Integer(Value);

/// Checks, before it is computed, that an integer of `bits` is within reach.
pub(super) fn check_bits(vm: Vm, bits: u64) -> Result<()> {
    vm.check_allocation(if bits > MAX_BITS { usize::MAX } else { (bits / 8) as usize })
}

impl Integer {
    pub const ZERO: Integer = Integer(Value::fixnum(0));
    pub const ONE: Integer = Integer(Value::fixnum(1));

    /// `value` as an exact integer.
    #[inline]
    pub fn of(value: Value) -> Option<Integer> {
        (value.is_fixnum() || value.is(Kind::Bignum)).then_some(Integer(value))
    }

    /// Checks that an argument is an exact integer.
    #[inline]
    pub fn expect(vm: Vm, value: Value) -> Result<Integer> {
        Integer::of(value).ok_or_else(|| vm.wrong_type("an exact integer", value))
    }

    /// Checks that an argument is an exact integer that is not negative.
    pub fn expect_natural(vm: Vm, value: Value) -> Result<Integer> {
        let natural = Integer::of(value).filter(|n| n.sign().is_ge());
        natural.ok_or_else(|| vm.wrong_type("a non-negative exact integer", value))
    }

    pub fn new(vm: Vm, n: BigInt) -> Integer {
        Integer(super::integer(vm, n))
    }

    #[inline]
    pub fn from_i64(vm: Vm, n: i64) -> Integer {
        Value::checked_fixnum(n).map_or_else(|| Integer::new(vm, n.into()), Integer)
    }

    #[inline]
    pub fn from_i128(vm: Vm, n: i128) -> Integer {
        i64::try_from(n).map_or_else(|_| Integer::new(vm, n.into()), |n| Integer::from_i64(vm, n))
    }

    #[inline]
    pub fn value(self) -> Value {
        self.0
    }

    /// The integer in a fixnum.
    #[inline]
    pub fn small(self) -> Option<i64> {
        self.0.as_fixnum()
    }

    /// The integer, borrowed if it is a bignum.
    #[inline]
    pub fn big(&self) -> Cow<'_, BigInt> {
        let from_fixnum = || Cow::Owned(self.small().unwrap_or_default().into());
        self.0.as_bignum().map_or_else(from_fixnum, Cow::Borrowed)
    }

    /// The magnitude as a count of bits or steps; any bignum is more than could be carried out.
    pub fn saturating_magnitude(self) -> u64 {
        self.small().unwrap_or(i64::MAX).unsigned_abs()
    }

    #[inline]
    pub fn to_f64(self) -> f64 {
        self.small().map_or_else(|| float::from_integer(&self.big()), |n| n as f64)
    }

    #[inline]
    pub fn is_zero(self) -> bool {
        self.0 == Integer::ZERO.0
    }

    #[inline]
    pub fn is_one(self) -> bool {
        self.0 == Integer::ONE.0
    }

    pub fn is_odd(self) -> bool {
        self.small().map_or_else(|| self.big().is_odd(), |n| n & 1 == 1)
    }

    /// How the integer compares with zero.
    #[inline]
    pub fn sign(self) -> Ordering {
        match self.0.as_bignum() {
            Some(n) if n.is_negative() => Ordering::Less,
            Some(_) => Ordering::Greater,
            None => self.small().cmp(&Some(0)),
        }
    }

    pub fn compare(self, other: Integer) -> Ordering {
        match (self.small(), other.small()) {
            (Some(a), Some(b)) => a.cmp(&b),
            (None, Some(_)) => self.sign(),
            (Some(_), None) => other.sign().reverse(),
            (None, None) => self.big().cmp(&other.big()),
        }
    }

    pub fn add(self, vm: Vm, other: Integer) -> Integer {
        match (self.small(), other.small()) {
            (Some(a), Some(b)) => Integer::from_i64(vm, a + b),
            (_, Some(0)) => self,
            (Some(0), _) => other,
            _ => Integer::new(vm, &*self.big() + &*other.big()),
        }
    }

    pub fn subtract(self, vm: Vm, other: Integer) -> Integer {
        match (self.small(), other.small()) {
            (Some(a), Some(b)) => Integer::from_i64(vm, a - b),
            (_, Some(0)) => self,
            _ => Integer::new(vm, &*self.big() - &*other.big()),
        }
    }

    pub fn negate(self, vm: Vm) -> Integer {
        Integer::ZERO.subtract(vm, self)
    }

    pub fn abs(self, vm: Vm) -> Integer {
        if self.sign().is_lt() { self.negate(vm) } else { self }
    }

    pub fn multiply(self, vm: Vm, other: Integer) -> Result<Integer> {
        Ok(match (self.small(), other.small()) {
            (Some(a), Some(b)) => Integer::from_i128(vm, i128::from(a) * i128::from(b)),
            (_, Some(1)) => self,
            (Some(1), _) => other,
            _ => {
                let (a, b) = (self.big(), other.big());
                check_bits(vm, a.bits() + b.bits())?;
                Integer::new(vm, &*a * &*b)
            }
        })
    }

    /// The quotient, rounded toward zero. `divisor` must not be zero.
    pub fn quotient(self, vm: Vm, divisor: Integer) -> Integer {
        match (self.small(), divisor.small()) {
            (_, Some(1)) => self,
            (Some(a), Some(b)) => Integer::from_i64(vm, a / b),
            _ => Integer::new(vm, &*self.big() / &*divisor.big()),
        }
    }

    pub fn gcd(self, vm: Vm, other: Integer) -> Integer {
        match (self.small(), other.small()) {
            (Some(1), _) | (_, Some(1)) => Integer::ONE,
            (Some(a), Some(b)) => {
                Integer::from_i64(vm, gcd::word_gcd(a.unsigned_abs(), b.unsigned_abs()) as i64)
            }
            _ => Integer::new(vm, gcd::gcd(&self.big(), &other.big())),
        }
    }
}
