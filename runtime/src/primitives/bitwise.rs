//! The bits of exact integers.

use super::fixnum_bits::{self, checked_shift_left, expect_bit};
use crate::machine::{Result, Vm};
use crate::number::arithmetic::reduce;
use crate::number::division::{self, Rounding};
use crate::number::{Integer, bits, integer, rarely};
use crate::value::Value;
use num_bigint::BigInt;

primitives! {
    "bitwise-not": (ExactInteger) -> ExactInteger, Checks as Complement => not(1);
    "bitwise-and": (ExactInteger) -> ExactInteger, Checks + Quick + Folds as And
        => and(2) | and_all[0..];
    "bitwise-ior": (ExactInteger) -> ExactInteger, Checks + Quick + Folds as Ior
        => ior(2) | ior_all[0..];
    "bitwise-xor": (ExactInteger) -> ExactInteger, Checks + Quick + Folds as Xor
        => xor(2) | xor_all[0..];
    "bitwise-if": (ExactInteger) -> ExactInteger, Checks => select(3);
    "bitwise-bit-count": (ExactInteger) -> Fixnum, Checks => bit_count(1);
    "bitwise-length": (ExactInteger) -> Fixnum, Checks => length(1);
    "bitwise-first-bit-set": (ExactInteger) -> Fixnum, Checks => first_bit_set(1);
    "bitwise-bit-set?": (ExactInteger) -> Boolean, Checks as BitIsSet => is_bit_set(2);
    "bitwise-copy-bit": (ExactInteger) -> ExactInteger, Checks => copy_bit(3);
    "bitwise-bit-field": (ExactInteger) -> ExactInteger, Checks as BitField => bit_field(3);
    "bitwise-copy-bit-field": (ExactInteger) -> ExactInteger, Checks => copy_bit_field(4);
    "bitwise-arithmetic-shift": (ExactInteger) -> ExactInteger, Checks + Quick as Shift => shift(2);
    "bitwise-arithmetic-shift-left": (ExactInteger) -> ExactInteger, Checks + Quick as ShiftLeft
        => shift_left(2);
    "bitwise-arithmetic-shift-right": (ExactInteger) -> ExactInteger, Checks + Quick as ShiftRight
        => shift_right(2);
    "bitwise-rotate-bit-field": (ExactInteger) -> ExactInteger, Checks => rotate_bit_field(4);
    "bitwise-reverse-bit-field": (ExactInteger) -> ExactInteger, Checks => reverse_bit_field(3);
}

/// Shifts of a fixnum by less than this are done in a machine word.
const WORD_BITS: usize = i64::BITS as usize;

fn expect_position(vm: Vm, position: Value) -> Result<u64> {
    Ok(Integer::expect_natural(vm, position)?.saturating_magnitude())
}

/// Checks the bounds of a field, and gives its start and its width.
fn expect_field(vm: Vm, start: Value, end: Value) -> Result<(u64, Integer)> {
    let start = Integer::expect_natural(vm, start)?;
    let width = Integer::expect_natural(vm, end)?.subtract(vm, start);
    if width.sign().is_lt() {
        return Err(vm.wrong_type("an end that is not before the start", end));
    }
    Ok((start.saturating_magnitude(), width))
}

/// `(bitwise-not n)`.
#[inline]
pub fn not(vm: Vm, n: Value) -> Result {
    xor(vm, n, Value::fixnum(-1))
}

macro_rules! logic {
    ($($name:literal $two:ident $many:ident $operator:tt $identity:literal;)*) => {$(
        #[doc = concat!("`(", $name, " a b)`.")]
        #[inline]
        pub fn $two(vm: Vm, a: Value, b: Value) -> Result {
            fn general(vm: Vm, a: Value, b: Value) -> Result {
                let a = Integer::expect(vm, a)?;
                let b = Integer::expect(vm, b)?;
                Ok(integer(vm, &*a.big() $operator &*b.big()))
            }

            match Value::as_scaled_fixnums(a, b) {
                Some((a, b)) => Ok(Value::from_scaled_fixnum(a $operator b)),
                None => rarely!(general, vm, a, b),
            }
        }

        #[doc = concat!("`(", $name, " n ...)`.")]
        pub fn $many(vm: Vm, integers: &[Value]) -> Result {
            reduce(vm, Value::fixnum($identity), integers, $two)
        }
    )*};
}

logic! {
    "bitwise-and" and and_all & -1;
    "bitwise-ior" ior ior_all | 0;
    "bitwise-xor" xor xor_all ^ 0;
}

/// `(bitwise-if mask a b)`.
pub fn select(vm: Vm, mask: Value, a: Value, b: Value) -> Result {
    xor(vm, b, and(vm, mask, xor(vm, a, b)?)?)
}

/// `(bitwise-bit-count n)`.
pub fn bit_count(vm: Vm, n: Value) -> Result {
    match Integer::expect(vm, n)? {
        _ if n.is_fixnum() => fixnum_bits::bit_count(vm, n),
        big if big.sign().is_lt() => not(vm, bit_count(vm, not(vm, n)?)?),
        big => Ok(Value::fixnum(big.big().magnitude().count_ones() as i64)),
    }
}

/// `(bitwise-length n)`.
pub fn length(vm: Vm, n: Value) -> Result {
    Ok(Value::fixnum(bits::length(&Integer::expect(vm, n)?.big()) as i64))
}

/// `(bitwise-first-bit-set n)`.
pub fn first_bit_set(vm: Vm, n: Value) -> Result {
    let zeros = Integer::expect(vm, n)?.big().trailing_zeros();
    Ok(Value::fixnum(zeros.map_or(-1, |zeros| zeros as i64)))
}

/// `(bitwise-bit-set? n position)`.
pub fn is_bit_set(vm: Vm, n: Value, position: Value) -> Result<bool> {
    let n = Integer::expect(vm, n)?;
    let position = expect_position(vm, position)?;
    Ok(n.small().map_or_else(|| n.big().bit(position), |n| n >> position.min(63) & 1 == 1))
}

/// `(bitwise-copy-bit n position bit)`.
pub fn copy_bit(vm: Vm, n: Value, position: Value, bit: Value) -> Result {
    if is_bit_set(vm, n, position)? == (expect_bit(vm, bit)? == 1) {
        return Ok(n);
    }
    xor(vm, n, shift_left(vm, Value::fixnum(1), position)?)
}

/// `(bitwise-bit-field n start end)`.
pub fn bit_field(vm: Vm, n: Value, start: Value, end: Value) -> Result {
    let n = Integer::expect(vm, n)?;
    let (start, width) = expect_field(vm, start, end)?;
    match (n.small(), width.saturating_magnitude()) {
        (Some(n), width @ ..=60) => Ok(Value::fixnum(n >> start.min(63) & !(-1 << width))),
        (_, width) => Ok(integer(vm, bits::field(vm, &n.big(), start, width)?)),
    }
}

/// `n`, with a field replaced by what `change` makes of its bits and its width.
fn change_field(
    vm: Vm,
    [n, start, end]: [Value; 3],
    change: &dyn Fn(&BigInt, Integer) -> Result<BigInt>,
) -> Result {
    let n = Integer::expect(vm, n)?;
    let (start, width) = expect_field(vm, start, end)?;
    let n = n.big();
    let size = width.saturating_magnitude();
    let new = change(&bits::field(vm, &n, start, size)?, width)?;
    Ok(integer(vm, bits::with_field(vm, &n, start, size, &new)?))
}

/// `(bitwise-copy-bit-field to start end from)`.
pub fn copy_bit_field(vm: Vm, to: Value, start: Value, end: Value, from: Value) -> Result {
    let to = Integer::expect(vm, to)?;
    let (start, width) = expect_field(vm, start, end)?;
    let width = width.saturating_magnitude();
    let from = Integer::expect(vm, from)?;
    Ok(integer(vm, bits::with_field(vm, &to.big(), start, width, &from.big())?))
}

/// `(bitwise-rotate-bit-field n start end count)`.
pub fn rotate_bit_field(vm: Vm, n: Value, start: Value, end: Value, count: Value) -> Result {
    let count = Integer::expect_natural(vm, count)?;
    change_field(vm, [n, start, end], &|field, width| {
        if width.is_zero() {
            return Ok(BigInt::ZERO);
        }
        let count = division::integers(vm, count, width, Rounding::Floor).1;
        let staying = width.subtract(vm, count).saturating_magnitude();
        let low = bits::field(vm, field, 0, staying)?;
        Ok(bits::shift_left(vm, &low, count.saturating_magnitude())? | field >> staying)
    })
}

/// `(bitwise-reverse-bit-field n start end)`.
pub fn reverse_bit_field(vm: Vm, n: Value, start: Value, end: Value) -> Result {
    change_field(vm, [n, start, end], &|field, width| {
        bits::reversed(vm, field, width.saturating_magnitude())
    })
}

fn shift_either_way(vm: Vm, n: Value, count: Value) -> Result {
    let n = Integer::expect(vm, n)?;
    let count = Integer::expect(vm, count)?;
    let n = n.big();
    let distance = count.saturating_magnitude();
    let is_rightward = count.sign().is_lt();
    Ok(integer(vm, if is_rightward { &*n >> distance } else { bits::shift_left(vm, &n, distance)? }))
}

/// `(bitwise-arithmetic-shift n count)`.
#[inline]
pub fn shift(vm: Vm, n: Value, count: Value) -> Result {
    let quick = match count.as_fixnum() {
        Some(count @ 0..64) => checked_shift_left(n, count as usize),
        Some(count @ -63..0) => n.as_fixnum().map(|n| Value::fixnum(n >> -count)),
        _ => None,
    };
    quick.map_or_else(|| rarely!(shift_either_way, vm, n, count), Ok)
}

/// `(bitwise-arithmetic-shift-left n count)`.
#[inline]
pub fn shift_left(vm: Vm, n: Value, count: Value) -> Result {
    fn general(vm: Vm, n: Value, count: Value) -> Result {
        shift_either_way(vm, n, Integer::expect_natural(vm, count)?.value())
    }

    let quick = count.as_index_below(WORD_BITS).and_then(|count| checked_shift_left(n, count));
    quick.map_or_else(|| rarely!(general, vm, n, count), Ok)
}

/// `(bitwise-arithmetic-shift-right n count)`.
#[inline]
pub fn shift_right(vm: Vm, n: Value, count: Value) -> Result {
    fn general(vm: Vm, n: Value, count: Value) -> Result {
        shift_either_way(vm, n, Integer::expect_natural(vm, count)?.negate(vm).value())
    }

    match (n.as_fixnum(), count.as_index_below(WORD_BITS)) {
        (Some(n), Some(count)) => Ok(Value::fixnum(n >> count)),
        _ => rarely!(general, vm, n, count),
    }
}
