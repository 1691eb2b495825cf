//! Exact arithmetic that leaves, where Scheme would make a bignum or a ratio, or would raise.

use super::{Plain, or_leave, provided};
use crate::value::Value;
use std::ops::{Range, RangeInclusive, Shl, Shr};

/// `a + b`.
#[inline(always)]
pub fn add(a: i64, b: i64) -> Plain<i64> {
    or_leave(a.checked_add(b))
}

/// `a - b`.
#[inline(always)]
pub fn sub(a: i64, b: i64) -> Plain<i64> {
    or_leave(a.checked_sub(b))
}

/// `a * b`.
#[inline(always)]
pub fn mul(a: i64, b: i64) -> Plain<i64> {
    or_leave(a.checked_mul(b))
}

/// `a / b`, if that is an integer.
#[inline(always)]
pub fn div_exactly(a: i64, b: i64) -> Plain<i64> {
    provided(b > 0 && a % b == 0, ())?;
    Ok(a / b)
}

/// `base` to the power of `exponent`.
#[inline]
pub fn pow(base: i64, exponent: i64) -> Plain<i64> {
    or_leave(base.checked_pow(exponent.try_into()?))
}

/// `n` times two to the power of `count`, which is from 0 to 63.
#[inline(always)]
pub fn shl(n: i64, count: i64) -> Plain<i64> {
    provided(n << count >> count == n, n << count)
}

/// `n` shifted to the left, or to the right if `count` is negative. That is from -63 to 63.
#[inline(always)]
pub fn shift(n: i64, count: i64) -> Plain<i64> {
    if count < 0 { Ok(n >> -count) } else { shl(n, count) }
}

/// The low bits of what [`shift`] would give.
#[inline(always)]
pub fn shift_bits<T: Shl<i64, Output = T> + Shr<i64, Output = T>>(n: T, count: i64) -> T {
    if count < 0 { n >> -count } else { n << count }
}

/// As many ones as there are bits from `start` up to `end`, which is from 0 to 63.
#[inline(always)]
pub fn field_mask(start: i64, end: i64) -> Plain<i64> {
    Ok(!(-1 << (end - within(start, 0..=end)?)))
}

/// `n`, if a fixnum can hold it.
#[inline(always)]
pub fn fixnum(n: i64) -> Plain<i64> {
    within(n, Value::FIXNUM_MIN..=Value::FIXNUM_MAX)
}

/// `n`, if it is in `range`.
#[inline(always)]
pub fn within(n: i64, range: RangeInclusive<i64>) -> Plain<i64> {
    provided(*range.start() <= n && n <= *range.end(), n)
}

/// `divisor`, if it is positive. Scheme's divisions then agree with Rust's.
#[inline(always)]
pub fn positive<T: PartialOrd + Default>(divisor: T) -> Plain<T> {
    provided(divisor > T::default(), divisor)
}

/// The counts of a loop that stops only when it is equal to `end`, if it will get there.
#[inline(always)]
pub fn up_to(start: i64, end: i64) -> Plain<Range<i64>> {
    provided(start <= end, start..end)
}

/// `integer->char`.
#[inline(always)]
pub fn character(code: i64) -> Plain<char> {
    or_leave(char::from_u32(code.try_into()?))
}
