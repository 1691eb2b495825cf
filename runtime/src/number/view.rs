//! The forms that numbers take in the heap.

use super::{Integer, Real, float};
use crate::heap::Kind;
use crate::machine::{Result, Vm};
use crate::object::Object;
use crate::value::Value;
use num_bigint::BigInt;
use num_traits::ToPrimitive;

/// A number, taken apart without copying it.
#[derive(Clone, Copy)]
pub(crate) enum NumberView<'a> {
    Fixnum(i64),
    Bignum(&'a BigInt),
    /// A numerator and a denominator.
    Ratio(Value, Value),
    Flonum(f64),
    /// A real and an imaginary part.
    Complex(Value, Value),
}

impl NumberView<'_> {
    /// Checks that an argument is a number.
    #[inline]
    pub fn expect(vm: Vm, value: &Value) -> Result<NumberView<'_>> {
        NumberView::of(value).ok_or_else(|| vm.wrong_type("a number", *value))
    }

    /// The form of `value`, if it is a number.
    #[inline]
    pub fn of(value: &Value) -> Option<NumberView<'_>> {
        if let Some(n) = value.as_fixnum() {
            return Some(NumberView::Fixnum(n));
        }
        if let Some(x) = value.as_flonum() {
            return Some(NumberView::Flonum(x));
        }
        let parts = |kind| value.as_object(kind).map(|object| (object.get(0), object.get(1)));
        match value.kind()? {
            Kind::Ratio => parts(Kind::Ratio).map(|(n, d)| NumberView::Ratio(n, d)),
            Kind::Complex => parts(Kind::Complex).map(|(re, im)| NumberView::Complex(re, im)),
            _ => value.as_bignum().map(NumberView::Bignum),
        }
    }

    /// Whether the number is exact.
    #[inline]
    pub fn is_exact(self) -> bool {
        match self {
            NumberView::Flonum(_) => false,
            NumberView::Complex(re, _) => re.as_flonum().is_none(),
            _ => true,
        }
    }
}

/// A ratio or a complex number, of parts that are already as that kind requires.
#[inline]
pub(super) fn compound(vm: Vm, kind: Kind, parts: [Value; 2]) -> Value {
    Object::new(vm, kind, &parts).value()
}

/// Whether `value` is a number.
#[inline]
pub fn is_number(value: Value) -> bool {
    value.is_fixnum()
        || value.as_immediate_flonum().is_some()
        || matches!(value.kind(), Some(Kind::Flonum | Kind::Bignum | Kind::Ratio | Kind::Complex))
}

/// The exact integer `n`: a fixnum if it fits in one.
pub fn integer(vm: Vm, n: BigInt) -> Value {
    n.to_i64().and_then(Value::checked_fixnum).unwrap_or_else(|| vm.bignum(n))
}

/// The value of an exact integer.
pub fn to_bigint(value: Value) -> Option<BigInt> {
    Integer::of(value).map(|n| n.big().into_owned())
}

/// The double nearest to a real number.
#[inline]
pub fn to_f64(value: Value) -> Option<f64> {
    Real::of(value).map(Real::to_f64)
}

/// Whether `a` and `b` are numbers that `eqv?` holds the same. All NaNs are.
pub fn eqv(a: Value, b: Value) -> bool {
    match (NumberView::of(&a), NumberView::of(&b)) {
        (Some(NumberView::Fixnum(a)), Some(NumberView::Fixnum(b))) => a == b,
        (Some(NumberView::Bignum(a)), Some(NumberView::Bignum(b))) => a == b,
        (Some(NumberView::Flonum(a)), Some(NumberView::Flonum(b))) => {
            float::identity(a) == float::identity(b)
        }
        (Some(NumberView::Ratio(a, b)), Some(NumberView::Ratio(c, d)))
        | (Some(NumberView::Complex(a, b)), Some(NumberView::Complex(c, d))) => {
            eqv(a, c) && eqv(b, d)
        }
        _ => false,
    }
}

/// A hash of a number that agrees with [`eqv`] and does not change when the number moves.
pub fn hash(value: Value) -> u64 {
    let mix = |hash: u64, word: u64| {
        let product = u128::from(hash.rotate_left(23) ^ word) * 0x9E37_79B9_7F4A_7C15;
        product as u64 ^ (product >> 64) as u64
    };
    match NumberView::of(&value) {
        Some(NumberView::Fixnum(n)) => mix(0, n as u64),
        Some(NumberView::Bignum(n)) => n.iter_u64_digits().fold(n.sign() as u64, mix),
        Some(NumberView::Flonum(x)) => mix(1, float::identity(x)),
        Some(NumberView::Ratio(a, b) | NumberView::Complex(a, b)) => mix(hash(a), hash(b)),
        None => 0,
    }
}
