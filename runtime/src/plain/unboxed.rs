//! Conversions between Scheme values and the types of plain functions.

use super::{Context, Plain, Real, or_leave};
use crate::heap;
use crate::number;
use crate::value::Value;
use num_bigint::BigInt;
use num_traits::ToPrimitive;

/// A type that stands for some Scheme values.
pub trait Boxable: Copy {
    /// The value. This may allocate, but never collects.
    fn boxed(self, cx: &Context) -> Value;

    /// Stores the value in an object. If this leaves, it has changed nothing.
    ///
    /// # Safety
    /// `slot` must be a word of a live object that holds a value.
    #[inline(always)]
    unsafe fn store(self, cx: &Context, slot: *mut Value) -> Plain<()> {
        // SAFETY: the caller vouches for the slot.
        unsafe { heap::store(cx.vm, slot, self.boxed(cx)) };
        Ok(())
    }
}

/// A type whose values can be told from all others.
pub trait Unboxed: Boxable {
    /// What `value` stands for, if it is of this type.
    fn of(value: Value) -> Plain<Self>;
}

impl Boxable for Value {
    #[inline(always)]
    fn boxed(self, _: &Context) -> Value {
        self
    }
}

impl Unboxed for Value {
    #[inline(always)]
    fn of(value: Value) -> Plain<Value> {
        Ok(value)
    }
}

macro_rules! immediates {
    ($($type:ty: $boxed:expr, $of:expr;)*) => {$(
        impl Boxable for $type {
            #[inline(always)]
            fn boxed(self, _: &Context) -> Value {
                $boxed(self)
            }

            #[inline(always)]
            unsafe fn store(self, cx: &Context, slot: *mut Value) -> Plain<()> {
                // SAFETY: the caller vouches for the slot, and an immediate needs no barrier.
                unsafe { slot.write(self.boxed(cx)) };
                Ok(())
            }
        }

        impl Unboxed for $type {
            #[inline(always)]
            fn of(value: Value) -> Plain<$type> {
                or_leave($of(value))
            }
        }
    )*};
}

immediates! {
    bool: Value::boolean, Value::as_boolean;
    char: Value::char, Value::as_char;
    (): |()| Value::VOID, |value| (value == Value::VOID).then_some(());
}

#[cold]
fn bignum(cx: &Context, n: i128) -> Value {
    cx.count_boxed(size_of::<BigInt>());
    number::integer(cx.vm, n.into())
}

impl Boxable for i64 {
    #[inline(always)]
    fn boxed(self, cx: &Context) -> Value {
        Value::checked_fixnum(self).unwrap_or_else(|| bignum(cx, self.into()))
    }

    /// A bignum is left to the general code, so that loops over integers make no calls.
    #[inline(always)]
    unsafe fn store(self, _: &Context, slot: *mut Value) -> Plain<()> {
        let fixnum = Value::from_scaled_fixnum(or_leave(self.checked_mul(8))?);
        // SAFETY: the caller vouches for the slot, and a fixnum needs no barrier.
        unsafe { slot.write(fixnum) };
        Ok(())
    }
}

/// Only fixnums are taken, so the compiler knows that a sum of a few cannot overflow.
impl Unboxed for i64 {
    #[inline(always)]
    fn of(value: Value) -> Plain<i64> {
        or_leave(value.as_fixnum())
    }
}

impl Boxable for u64 {
    #[inline(always)]
    fn boxed(self, cx: &Context) -> Value {
        i128::from(self).boxed(cx)
    }
}

impl Unboxed for u64 {
    #[inline(always)]
    fn of(value: Value) -> Plain<u64> {
        or_leave(value.as_natural().or_else(|| value.as_bignum()?.to_u64()))
    }
}

impl Boxable for i128 {
    #[inline(always)]
    fn boxed(self, cx: &Context) -> Value {
        let fixnum = i64::try_from(self).ok().and_then(Value::checked_fixnum);
        fixnum.unwrap_or_else(|| bignum(cx, self))
    }
}

#[cold]
fn boxed_flonum(cx: &Context, x: f64) -> Value {
    cx.count_boxed(2);
    cx.vm.flonum(x)
}

impl Boxable for f64 {
    #[inline(always)]
    fn boxed(self, cx: &Context) -> Value {
        Value::immediate_flonum(self).unwrap_or_else(|| boxed_flonum(cx, self))
    }

    #[inline(always)]
    unsafe fn store(self, cx: &Context, slot: *mut Value) -> Plain<()> {
        #[cold]
        #[inline(never)]
        unsafe fn store_boxed(x: f64, cx: &Context, slot: *mut Value) {
            // SAFETY: as below.
            unsafe { heap::store(cx.vm, slot, boxed_flonum(cx, x)) }
        }

        // SAFETY: the caller vouches for the slot, and an immediate needs no barrier.
        unsafe {
            match Value::immediate_flonum(self) {
                Some(immediate) => slot.write(immediate),
                None => store_boxed(self, cx, slot),
            }
        }
        Ok(())
    }
}

impl Unboxed for f64 {
    #[inline(always)]
    fn of(value: Value) -> Plain<f64> {
        if let Some(x) = value.as_immediate_flonum() {
            return Ok(x);
        }
        std::hint::cold_path();
        or_leave(value.as_flonum())
    }
}

impl Boxable for Real {
    #[inline(always)]
    fn boxed(self, cx: &Context) -> Value {
        match self {
            Real::Exact(n) => n.boxed(cx),
            Real::Inexact(x) => x.boxed(cx),
        }
    }

    #[inline(always)]
    unsafe fn store(self, cx: &Context, slot: *mut Value) -> Plain<()> {
        // SAFETY: the caller vouches for the slot.
        unsafe {
            match self {
                Real::Exact(n) => n.store(cx, slot),
                Real::Inexact(x) => x.store(cx, slot),
            }
        }
    }
}

impl Unboxed for Real {
    #[inline(always)]
    fn of(value: Value) -> Plain<Real> {
        match value.as_fixnum() {
            Some(n) => Ok(Real::Exact(n)),
            None => f64::of(value).map(Real::Inexact),
        }
    }
}
