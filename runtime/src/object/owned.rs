//! Objects that hold a Rust value: boxed flonums, bignums and natives.

use crate::heap::{Footprint, Header, Kind};
use crate::machine::Vm;
use crate::value::{Value, tag};
use num_bigint::BigInt;
use std::any::{Any, TypeId};

/// What a native holds. Asking the box for its type would take an indirect call.
#[derive(Clone, Copy)]
struct Native {
    content: *mut dyn Any,
    type_id: TypeId,
}

impl Vm {
    /// # Safety
    /// `T` must be the type that objects of `kind` hold.
    #[inline]
    unsafe fn hold<T>(self, kind: Kind, content: T) -> Value {
        const { assert!(align_of::<T>() <= 8) };
        let start = self.heap.allocate_object(Header::new(kind, size_of::<T>().div_ceil(8)));
        // SAFETY: the allocation has room for a `T` after the header, and is aligned for it.
        unsafe {
            start.add(1).cast::<T>().write(content);
            Value::from_address(start, tag::OBJECT)
        }
    }

    /// The flonum `x`.
    #[inline(always)]
    pub fn flonum(self, x: f64) -> Value {
        extern "C" fn boxed(vm: Vm, high: Value, low: Value) -> Value {
            let bits = Value::join_halves([high, low]);
            // SAFETY: a flonum holds an `f64`.
            unsafe { vm.hold(Kind::Flonum, f64::from_bits(bits)) }
        }

        Value::immediate_flonum(x).unwrap_or_else(|| {
            let [high, low] = Value::halves(x.to_bits());
            crate::machine::shim::call_rarely(boxed, self, high, low)
        })
    }

    /// A bignum holding `n`, which must be outside the range of fixnums.
    pub fn bignum(self, n: BigInt) -> Value {
        let bytes = digit_bytes(&n);
        // SAFETY: a bignum holds a `BigInt`.
        let value = unsafe { self.hold(Kind::Bignum, n) };
        self.heap.adopt(value, Footprint::Bytes(bytes));
        value
    }

    /// An object that owns `content` and drops it when collected. The collector does not look
    /// inside, so it must hold no [`Value`] that points into the heap.
    pub fn native<T: Any>(self, content: T) -> Value {
        self.native_of_size(content, size_of::<T>())
    }

    /// Like [`native`](Self::native), for a value that ties up `bytes` of memory or its worth.
    pub fn native_of_size<T: Any>(self, content: T, bytes: usize) -> Value {
        self.native_with_footprint(content, Footprint::Bytes(bytes))
    }

    pub(crate) fn native_with_footprint<T: Any>(self, content: T, footprint: Footprint) -> Value {
        let native =
            Native { content: Box::into_raw(Box::new(content)), type_id: TypeId::of::<T>() };
        // SAFETY: that is what a native holds.
        let value = unsafe { self.hold(Kind::Native, native) };
        self.heap.adopt(value, footprint);
        value
    }
}

impl Value {
    /// The double in a flonum of either form.
    #[inline(always)]
    pub fn as_flonum(self) -> Option<f64> {
        // SAFETY: a boxed flonum holds an `f64`.
        let boxed = || self.is(Kind::Flonum).then(|| unsafe { *self.contents().cast::<f64>() });
        self.as_immediate_flonum().or_else(boxed)
    }

    /// The integer in a bignum.
    #[inline]
    pub fn as_bignum(&self) -> Option<&BigInt> {
        // SAFETY: a bignum holds a `BigInt`, which never changes.
        self.is(Kind::Bignum).then(|| unsafe { &*self.contents().cast::<BigInt>() })
    }

    /// The Rust value in a native, if it is a `T`.
    #[inline]
    pub fn as_native<T: Any>(&self) -> Option<&T> {
        // SAFETY: that is what a native holds.
        let native = self.is(Kind::Native).then(|| unsafe { *self.contents().cast::<Native>() })?;
        // SAFETY: it points to a live box of the type that it names, to which only shared
        // references are made.
        (native.type_id == TypeId::of::<T>()).then(|| unsafe { &*native.content.cast::<T>() })
    }
}

/// Drops the integer of a bignum, or gives the box of a native, whose drop may run any code.
///
/// # Safety
/// `owner` must be one of the two, and must never be used again.
pub(crate) unsafe fn take_owned(owner: Value) -> Option<Box<dyn Any>> {
    // SAFETY: the kind says which type is held, and the caller gives up the object.
    unsafe {
        if owner.is(Kind::Bignum) {
            owner.contents().cast::<BigInt>().drop_in_place();
            return None;
        }
        Some(Box::from_raw((*owner.contents().cast::<Native>()).content))
    }
}

/// The memory that the digits of `n` take.
pub(crate) fn digit_bytes(n: &BigInt) -> usize {
    (n.bits() / 8) as usize
}
