//! The bits of fixnums.

use super::fixnums::{expect_fixnum, expect_scaled, failure};
use crate::machine::{Result, Vm};
use crate::number::arithmetic::fold;
use crate::value::Value;

primitives! {
    "fxnot": (Fixnum) -> Fixnum, Checks + Quick as Complement => not(1);
    "fxand": (Fixnum) -> Fixnum, Checks + Quick + Folds as And => and(2) | and_all[0..];
    "fxior": (Fixnum) -> Fixnum, Checks + Quick + Folds as Ior => ior(2) | ior_all[0..];
    "fxxor": (Fixnum) -> Fixnum, Checks + Quick + Folds as Xor => xor(2) | xor_all[0..];
    "fxif": (Fixnum) -> Fixnum, Checks + Quick => select(3);
    "fxbit-count": (Fixnum) -> Fixnum, Checks + Quick => bit_count(1);
    "fxlength": (Fixnum) -> Fixnum, Checks + Quick => length(1);
    "fxfirst-bit-set": (Fixnum) -> Fixnum, Checks + Quick => first_bit_set(1);
    "fxbit-set?": (Fixnum) -> Boolean, Checks + Quick as BitIsSet => is_bit_set(2);
    "fxcopy-bit": (Fixnum) -> Fixnum, Checks + Quick => copy_bit(3);
    "fxbit-field": (Fixnum) -> Fixnum, Checks + Quick as BitField => bit_field(3);
    "fxcopy-bit-field": (Fixnum) -> Fixnum, Checks + Quick => copy_bit_field(4);
    "fxarithmetic-shift": (Fixnum) -> Fixnum, Checks + Quick as Shift => shift(2);
    "fxarithmetic-shift-left": (Fixnum) -> Fixnum, Checks + Quick as ShiftLeft => shift_left(2);
    "fxarithmetic-shift-right": (Fixnum) -> Fixnum, Checks + Quick as ShiftRight => shift_right(2);
    "fxrotate-bit-field": (Fixnum) -> Fixnum, Checks + Quick => rotate_bit_field(4);
    "fxreverse-bit-field": (Fixnum) -> Fixnum, Checks + Quick => reverse_bit_field(3);
}

const WIDTH: usize = Value::FIXNUM_WIDTH as usize;

#[inline(always)]
fn expect_position(vm: Vm, position: Value) -> Result<usize> {
    let fault = || vm.wrong_type("a non-negative fixnum below the fixnum width", position);
    position.as_index_below(WIDTH).ok_or_else(fault)
}

/// Checks that an argument is 0 or 1.
pub(super) fn expect_bit(vm: Vm, bit: Value) -> Result<i64> {
    Ok(bit.as_index_below(2).ok_or_else(|| vm.wrong_type("0 or 1", bit))? as i64)
}

/// A run of bits within a fixnum.
#[derive(Clone, Copy)]
struct Field {
    start: usize,
    width: usize,
}

impl Field {
    #[inline(always)]
    fn expect(vm: Vm, start: Value, end: Value) -> Result<Field> {
        let start = expect_position(vm, start)?;
        let width = expect_position(vm, end)?.checked_sub(start);
        let width = width.ok_or_else(|| vm.wrong_type("an end that is not before the start", end))?;
        Ok(Field { start, width })
    }

    #[inline(always)]
    fn get(self, n: i64) -> i64 {
        n >> self.start & !(-1 << self.width)
    }

    /// `n`, with the low bits of `new` in the field.
    fn set(self, n: i64, new: i64) -> Value {
        Value::fixnum(n ^ self.get(n ^ new << self.start) << self.start)
    }
}

/// `(fxnot fx)`.
#[inline]
pub fn not(vm: Vm, fx: Value) -> Result {
    xor(vm, fx, Value::fixnum(-1))
}

macro_rules! logic {
    ($($name:literal $two:ident $many:ident $operator:tt $identity:literal;)*) => {$(
        #[doc = concat!("`(", $name, " a b)`.")]
        #[inline]
        pub fn $two(vm: Vm, a: Value, b: Value) -> Result {
            expect_scaled(vm, a, b).map(|(a, b)| Value::from_scaled_fixnum(a $operator b))
        }

        #[doc = concat!("`(", $name, " fx ...)`.")]
        pub fn $many(vm: Vm, fixnums: &[Value]) -> Result {
            fold(vm, Value::fixnum($identity), fixnums, $two)
        }
    )*};
}

logic! {
    "fxand" and and_all & -1;
    "fxior" ior ior_all | 0;
    "fxxor" xor xor_all ^ 0;
}

/// `(fxif mask a b)`.
#[inline]
pub fn select(vm: Vm, mask: Value, a: Value, b: Value) -> Result {
    xor(vm, b, and(vm, mask, xor(vm, a, b)?)?)
}

/// `(fxbit-count fx)`.
pub fn bit_count(vm: Vm, fx: Value) -> Result {
    let n = expect_fixnum(vm, fx)?;
    Ok(Value::fixnum(if n < 0 { !i64::from(n.count_zeros()) } else { n.count_ones().into() }))
}

/// `(fxlength fx)`.
pub fn length(vm: Vm, fx: Value) -> Result {
    let n = expect_fixnum(vm, fx)?;
    Ok(Value::fixnum((i64::BITS - n.max(!n).leading_zeros()).into()))
}

/// `(fxfirst-bit-set fx)`.
pub fn first_bit_set(vm: Vm, fx: Value) -> Result {
    let n = expect_fixnum(vm, fx)?;
    Ok(Value::fixnum(if n == 0 { -1 } else { n.trailing_zeros().into() }))
}

/// `(fxbit-set? fx position)`. Every bit past the width is the sign.
#[inline]
pub fn is_bit_set(vm: Vm, fx: Value, position: Value) -> Result<bool> {
    Ok(expect_fixnum(vm, fx)? >> vm.expect_count(position)?.min(WIDTH) & 1 == 1)
}

/// `(fxcopy-bit fx position bit)`.
pub fn copy_bit(vm: Vm, fx: Value, position: Value, bit: Value) -> Result {
    let n = expect_fixnum(vm, fx)?;
    Ok(Field { start: expect_position(vm, position)?, width: 1 }.set(n, expect_bit(vm, bit)?))
}

/// `(fxbit-field fx start end)`.
#[inline]
pub fn bit_field(vm: Vm, fx: Value, start: Value, end: Value) -> Result {
    let n = expect_fixnum(vm, fx)?;
    Ok(Value::fixnum(Field::expect(vm, start, end)?.get(n)))
}

/// `(fxcopy-bit-field to start end from)`.
pub fn copy_bit_field(vm: Vm, to: Value, start: Value, end: Value, from: Value) -> Result {
    let n = expect_fixnum(vm, to)?;
    Ok(Field::expect(vm, start, end)?.set(n, expect_fixnum(vm, from)?))
}

/// `(fxarithmetic-shift fx count)`.
#[inline]
pub fn shift(vm: Vm, fx: Value, count: Value) -> Result {
    match count.as_fixnum().filter(|count| count.unsigned_abs() < WIDTH as u64) {
        Some(0..) => shift_left(vm, fx, count),
        Some(count) => Ok(Value::fixnum(expect_fixnum(vm, fx)? >> -count)),
        None => Err(vm.wrong_type("a fixnum whose magnitude is below the fixnum width", count)),
    }
}

/// `fx` shifted left by `count`, which is below 64, if both it and the result are fixnums.
#[inline(always)]
pub(super) fn checked_shift_left(fx: Value, count: usize) -> Option<Value> {
    let n = fx.as_scaled_fixnum()?;
    (n << count >> count == n).then(|| Value::from_scaled_fixnum(n << count))
}

/// `(fxarithmetic-shift-left fx count)`.
#[inline]
pub fn shift_left(vm: Vm, fx: Value, count: Value) -> Result {
    checked_shift_left(fx, expect_position(vm, count)?).ok_or_else(|| failure(vm, fx, count))
}

/// `(fxarithmetic-shift-right fx count)`.
#[inline]
pub fn shift_right(vm: Vm, fx: Value, count: Value) -> Result {
    Ok(Value::fixnum(expect_fixnum(vm, fx)? >> expect_position(vm, count)?))
}

/// `(fxrotate-bit-field fx start end count)`.
pub fn rotate_bit_field(vm: Vm, fx: Value, start: Value, end: Value, count: Value) -> Result {
    let n = expect_fixnum(vm, fx)?;
    let field = Field::expect(vm, start, end)?;
    let fault = || vm.wrong_type("a count from zero to the width of the field", count);
    let count = count.as_index_below(field.width + 1).ok_or_else(fault)?;
    Ok(field.set(n, field.get(n) << count | field.get(n) >> (field.width - count)))
}

/// `(fxreverse-bit-field fx start end)`.
pub fn reverse_bit_field(vm: Vm, fx: Value, start: Value, end: Value) -> Result {
    let n = expect_fixnum(vm, fx)?;
    let field = Field::expect(vm, start, end)?;
    Ok(field.set(n, field.get(n).reverse_bits().rotate_left(field.width as u32)))
}
