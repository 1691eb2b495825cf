//! The one-word representation of Scheme values.
//!
//! | Low bits | Value |
//! | --- | --- |
//! | `000` | fixnum, in the upper 61 bits |
//! | `x10` | self-tagged flonum |
//! | `001` | pair: car, cdr |
//! | `011` | object: a header, then its contents |
//! | `100` | record: its type, then its fields |
//! | `101` | procedure: its `Code`, then captured values |
//! | `111` | character or constant; also headers, which no program sees |

use std::marker::PhantomData;

/// A Scheme value.
///
/// One that points into the heap is good until the next safepoint. Primitives contain no
/// safepoint; other code keeps values on the Scheme stack or in a [`Root`](crate::heap::Root).
/// `==` is `eq?`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
#[repr(transparent)]
pub struct Value(u64, PhantomData<*mut ()>);

pub(crate) mod tag {
    pub const MASK: u64 = 7;
    pub const FIXNUM: u64 = 0;
    pub const PAIR: u64 = 1;
    pub const OBJECT: u64 = 3;
    pub const RECORD: u64 = 4;
    pub const PROCEDURE: u64 = 5;

    pub const CONSTANT: u64 = 0x07;
    pub const CHAR: u64 = 0x0F;
    pub const TRACED_HEADER: u64 = 0x17;
    pub const RAW_HEADER: u64 = 0x1F;
}

/// Added to a double so that two bits of its exponent read `10` for magnitudes from 2^-127 to
/// 2^129, and for zeros, infinities and NaNs. A rotation then makes those bits the tag.
const FLONUM_BIAS: u64 = (2 << 58) + (2 << 60);

impl Value {
    /// `#f`.
    pub const FALSE: Value = Value::constant(0);
    /// `#t`.
    pub const TRUE: Value = Value::constant(1);
    /// The empty list.
    pub const NULL: Value = Value::constant(2);
    /// The result of an expression whose value is unspecified.
    pub const VOID: Value = Value::constant(3);
    /// The end-of-file object.
    pub const EOF: Value = Value::constant(4);
    /// The content of a variable whose definition has not run yet.
    pub const UNDEFINED: Value = Value::constant(5);
    /// The key and value of an ephemeron whose key has died.
    pub const BROKEN: Value = Value::constant(6);
    /// Marks an unused place in a table. Never handed to a program.
    pub const VACANT: Value = Value::constant(7);
    /// Stands for `Err` where a result must fit in one register.
    pub(crate) const FAILED: Value = Value::constant(8);
    /// The car of a pair that the collector has moved.
    pub(crate) const MOVED: Value = Value::constant(9);
    /// Fills registers and slots that hold nothing.
    pub const NONE: Value = Value::fixnum(0);

    /// The number of bits in a fixnum, sign included.
    pub const FIXNUM_WIDTH: u32 = 61;
    /// The greatest fixnum.
    pub const FIXNUM_MAX: i64 = (1 << 60) - 1;
    /// The least fixnum.
    pub const FIXNUM_MIN: i64 = -(1 << 60);

    const fn constant(index: u64) -> Value {
        Value(index << 8 | tag::CONSTANT, PhantomData)
    }

    /// # Safety
    /// `bits` must be an immediate, or the tagged address of a live object of that tag.
    #[inline(always)]
    pub(crate) const unsafe fn from_bits(bits: u64) -> Value {
        Value(bits, PhantomData)
    }

    /// # Safety
    /// `address` must hold an object laid out as `tag` says by the next safepoint.
    #[inline(always)]
    pub(crate) unsafe fn from_address(address: *const Value, tag: u64) -> Value {
        Value(address as usize as u64 + tag, PhantomData)
    }

    /// The immediate whose [`bits`](Self::bits) these are, if a program could hold it.
    pub const fn from_immediate_bits(bits: u64) -> Option<Value> {
        let value = Value(bits, PhantomData);
        let is_valid = match bits & 0xFF {
            tag::CHAR => bits >> 40 == 0 && char::from_u32((bits >> 8) as u32).is_some(),
            tag::CONSTANT => bits <= Value::UNDEFINED.0,
            _ => value.is_fixnum() || value.as_immediate_flonum().is_some(),
        };
        if is_valid { Some(value) } else { None }
    }

    /// The word itself. For a heap value it changes when the collector moves the object.
    #[inline(always)]
    pub const fn bits(self) -> u64 {
        self.0
    }

    #[inline(always)]
    pub(crate) const fn tag(self) -> u64 {
        self.0 & tag::MASK
    }

    #[inline(always)]
    pub(crate) const fn has_tag(self, tag: u64) -> bool {
        self.0.wrapping_sub(tag) & tag::MASK == 0
    }

    /// The first word of the object, given its tag. The subtraction folds into a field's offset.
    #[inline(always)]
    pub(crate) fn address(self, tag: u64) -> *mut Value {
        (self.0 as *mut u8).wrapping_sub(tag as usize).cast()
    }

    /// Whether this points to an object rather than being an immediate.
    #[inline(always)]
    pub const fn is_pointer(self) -> bool {
        const POINTER_TAGS: u32 =
            1 << tag::PAIR | 1 << tag::OBJECT | 1 << tag::RECORD | 1 << tag::PROCEDURE;
        POINTER_TAGS >> self.tag() & 1 != 0
    }

    /// The fixnum of the low 61 bits of `n`.
    #[inline(always)]
    pub const fn fixnum(n: i64) -> Value {
        Value((n as u64) << 3, PhantomData)
    }

    /// The fixnum of a length, an index or a count, all of which fit.
    #[inline(always)]
    pub const fn index(n: usize) -> Value {
        Value::fixnum(n as i64)
    }

    /// The fixnum `n`, if it is in range.
    #[inline(always)]
    pub const fn checked_fixnum(n: i64) -> Option<Value> {
        if n << 3 >> 3 == n { Some(Value::fixnum(n)) } else { None }
    }

    /// The fixnum whose [`scaled`](Self::as_scaled_fixnum) form is `scaled`.
    #[inline(always)]
    pub const fn from_scaled_fixnum(scaled: i64) -> Value {
        Value(scaled as u64 & !tag::MASK, PhantomData)
    }

    /// Whether this is a fixnum.
    #[inline(always)]
    pub const fn is_fixnum(self) -> bool {
        self.tag() == tag::FIXNUM
    }

    /// The integer in a fixnum.
    #[inline(always)]
    pub const fn as_fixnum(self) -> Option<i64> {
        if self.is_fixnum() { Some(self.0 as i64 >> 3) } else { None }
    }

    /// Eight times the integer in a fixnum. Sums of these overflow exactly when fixnums do.
    #[inline(always)]
    pub const fn as_scaled_fixnum(self) -> Option<i64> {
        if self.is_fixnum() { Some(self.0 as i64) } else { None }
    }

    /// Both values [scaled](Self::as_scaled_fixnum), with one test for the two tags.
    #[inline(always)]
    pub const fn as_scaled_fixnums(a: Value, b: Value) -> Option<(i64, i64)> {
        if (a.0 | b.0) & tag::MASK == 0 { Some((a.0 as i64, b.0 as i64)) } else { None }
    }

    /// The integer in a non-negative fixnum.
    #[inline(always)]
    pub const fn as_natural(self) -> Option<u64> {
        if self.is_fixnum() && self.0 as i64 >= 0 { Some(self.0 >> 3) } else { None }
    }

    /// The same, as an index or a count. On a 32-bit target, one that is beyond any length comes out
    /// as `isize::MAX`, which is too. So the sum of two never overflows.
    #[inline(always)]
    pub const fn as_index(self) -> Option<usize> {
        match self.as_natural() {
            Some(n) if usize::BITS < u64::BITS && n > isize::MAX as u64 => {
                Some(isize::MAX as usize)
            }
            Some(n) => Some(n as usize),
            None => None,
        }
    }

    /// The integer in a non-negative fixnum that is less than `limit`, a length.
    #[inline(always)]
    pub const fn as_index_below(self, limit: usize) -> Option<usize> {
        // The rotation makes every other value larger than any length.
        let index = self.0.rotate_right(3);
        if index < limit as u64 { Some(index as usize) } else { None }
    }

    /// Two fixnums that hold any 64 bits, for where only values can go.
    #[inline(always)]
    pub(crate) const fn halves(bits: u64) -> [Value; 2] {
        [Value::fixnum((bits >> 32) as i64), Value::fixnum(bits as u32 as i64)]
    }

    /// The bits that [`halves`](Self::halves) was given.
    #[inline(always)]
    pub(crate) const fn join_halves([high, low]: [Value; 2]) -> u64 {
        high.0 << 29 | low.0 >> 3
    }

    /// `x` as an immediate, unless its magnitude calls for a box. No flonum has both forms.
    #[inline(always)]
    pub const fn immediate_flonum(x: f64) -> Option<Value> {
        let bits = x.to_bits().wrapping_add(FLONUM_BIAS).rotate_left(4);
        if bits & 3 == 2 { Some(Value(bits, PhantomData)) } else { None }
    }

    /// The double in a flonum that is not boxed.
    #[inline(always)]
    pub const fn as_immediate_flonum(self) -> Option<f64> {
        if self.0.wrapping_sub(2) & 3 == 0 {
            Some(f64::from_bits(self.0.rotate_right(4).wrapping_sub(FLONUM_BIAS)))
        } else {
            None
        }
    }

    /// `#t` or `#f`.
    #[inline(always)]
    pub const fn boolean(b: bool) -> Value {
        if b { Value::TRUE } else { Value::FALSE }
    }

    /// The truth value in `#t` or `#f`.
    #[inline(always)]
    pub const fn as_boolean(self) -> Option<bool> {
        if self.0 & !0x100 == Value::FALSE.0 { Some(self.is_true()) } else { None }
    }

    /// Whether a conditional takes this as true.
    #[inline(always)]
    pub const fn is_true(self) -> bool {
        self.0 != Value::FALSE.0
    }

    /// The character `c`.
    #[inline(always)]
    pub const fn char(c: char) -> Value {
        Value((c as u64) << 8 | tag::CHAR, PhantomData)
    }

    /// The scalar value in a character.
    #[inline(always)]
    pub const fn as_char(self) -> Option<char> {
        if self.0 as u8 == tag::CHAR as u8 {
            // SAFETY: only `Value::char` makes this tag, and it starts from a `char`.
            Some(unsafe { char::from_u32_unchecked((self.0 >> 8) as u32) })
        } else {
            None
        }
    }
}

impl std::fmt::Debug for Value {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "Value({:#x})", self.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn common_doubles_are_immediate_and_keep_their_bits() {
        for x in [0.0, -0.0, 1.0, -2.5, 1e-38, 1e38, f64::INFINITY, f64::NAN, 5e-324] {
            let value = Value::immediate_flonum(x).unwrap();
            assert!(!value.is_pointer());
            assert_eq!(value.as_immediate_flonum().unwrap().to_bits(), x.to_bits());
        }
        assert_eq!(Value::immediate_flonum(1e100), None);
    }

    #[test]
    fn halves_keep_every_bit() {
        for bits in [0, u64::MAX, 0xE000_0001_8000_0007] {
            assert!(Value::halves(bits).iter().all(|half| half.is_fixnum()));
            assert_eq!(Value::join_halves(Value::halves(bits)), bits);
        }
    }

    #[test]
    fn only_small_non_negative_fixnums_are_indices() {
        assert_eq!(Value::fixnum(4).as_index_below(5), Some(4));
        for value in [
            Value::fixnum(5),
            Value::fixnum(1 << 32),
            Value::fixnum(-1),
            Value::FALSE,
            Value::char('\0'),
        ] {
            assert_eq!(value.as_index_below(5), None);
        }
    }
}
