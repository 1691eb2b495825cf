//! Where exact and inexact numbers meet. An exact zero leaves a sum alone, and makes a product exact.

use super::{Plain, integer, provided};

/// A number that is sometimes an integer and sometimes a flonum, as a sum that starts at 0 is.
#[derive(Clone, Copy)]
pub enum Real {
    /// An exact integer.
    Exact(i64),
    /// A flonum.
    Inexact(f64),
}

use Real::{Exact, Inexact};

impl Real {
    /// `+`.
    #[inline(always)]
    pub fn plus(self, other: Real) -> Plain<Real> {
        Ok(match (self, other) {
            (Exact(a), Exact(b)) => Exact(integer::add(a, b)?),
            _ => Inexact(self.summand() + other.summand()),
        })
    }

    /// `-`.
    #[inline(always)]
    pub fn minus(self, other: Real) -> Plain<Real> {
        Ok(match (self, other) {
            (Exact(a), Exact(b)) => Exact(integer::sub(a, b)?),
            _ => Inexact(self.summand() - other.inexact()),
        })
    }

    /// `*`.
    #[inline(always)]
    pub fn times(self, other: Real) -> Plain<Real> {
        Ok(match (self, other) {
            (Exact(a), Exact(b)) => Exact(integer::mul(a, b)?),
            (Exact(0), _) | (_, Exact(0)) => Exact(0),
            _ => Inexact(self.inexact() * other.inexact()),
        })
    }

    /// `/`.
    #[inline(always)]
    pub fn over(self, other: Real) -> Plain<Real> {
        Ok(match (self, other) {
            (Exact(a), Exact(b)) => Exact(integer::div_exactly(a, b)?),
            _ => Inexact(self.inexact() / other.inexact()),
        })
    }

    /// The nearest double.
    #[inline(always)]
    pub fn inexact(self) -> f64 {
        match self {
            Exact(n) => n as f64,
            Inexact(x) => x,
        }
    }

    /// The double that acts as this does when a flonum is added to it or taken from it.
    #[inline(always)]
    pub fn summand(self) -> f64 {
        if let Exact(0) = self { -0.0 } else { self.inexact() }
    }

    /// The double that is equal to this, as a comparison needs.
    #[inline(always)]
    pub fn unrounded(self) -> Plain<f64> {
        match self {
            Exact(n) => provided(n.unsigned_abs() <= 1 << f64::MANTISSA_DIGITS, n as f64),
            Inexact(x) => Ok(x),
        }
    }

    /// The integer, if this is exact.
    #[inline(always)]
    pub fn integer(self) -> Plain<i64> {
        super::or_leave(if let Exact(n) = self { Some(n) } else { None })
    }

    /// The double, if this is inexact.
    #[inline(always)]
    pub fn flonum(self) -> Plain<f64> {
        super::or_leave(if let Inexact(x) = self { Some(x) } else { None })
    }
}

/// `exact`, if the result is a fixnum.
#[inline(always)]
pub fn exact(x: f64) -> Plain<i64> {
    provided(x as i64 as f64 == x, x as i64).and_then(integer::fixnum)
}

/// `(inexact (/ a b))`. Neither is rounded first, so the result is rounded only once.
#[inline(always)]
pub fn inexact_ratio(a: i64, b: i64) -> Plain<f64> {
    Ok(Exact(a).unrounded()? / Exact(integer::positive(b)?).unrounded()?)
}

/// `(/ a b)` as arithmetic with a flonum sees it: inexact, unless it is zero.
#[inline(always)]
pub fn rounded_ratio(a: i64, b: i64) -> Plain<Real> {
    inexact_ratio(a, b).map(|x| if a == 0 { Exact(0) } else { Inexact(x) })
}

/// `sqrt`, if the result is real.
#[inline(always)]
pub fn sqrt(x: f64) -> Plain<f64> {
    provided(x >= 0.0, x.sqrt())
}

/// `max`, unless a NaN or the sign of a zero would decide it.
#[inline(always)]
pub fn larger(a: f64, b: f64) -> Plain<f64> {
    provided(are_ordered(a, b), if a > b { a } else { b })
}

/// `min`, unless a NaN or the sign of a zero would decide it.
#[inline(always)]
pub fn smaller(a: f64, b: f64) -> Plain<f64> {
    provided(are_ordered(a, b), if a < b { a } else { b })
}

#[inline(always)]
fn are_ordered(a: f64, b: f64) -> bool {
    a.partial_cmp(&b).is_some_and(|order| order.is_ne() || a.to_bits() == b.to_bits())
}
