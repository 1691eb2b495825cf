//! Vectors, strings and bytevectors, as a start and a length.
//!
//! Copies may be of the same object, so they are changed as slices of `Cell`s are: through any.

use super::{Boxable, Context, Plain, Unboxed, provided};
use crate::heap::{Header, Kind};
use crate::object::{Element, Sequence};
use crate::value::{Value, tag};
use std::marker::PhantomData;

/// A longer sequence is left to the general code. So the product of two lengths fits in an `i64`.
pub const MAX_LENGTH: usize = i32::MAX as usize;

/// The elements of a string, of a bytevector, or of a vector that holds raw numbers.
#[derive(Clone, Copy)]
pub struct Slice<T> {
    start: *mut T,
    /// How many may be read, in the low half, and how many changed, in the high. A loop can keep
    /// these in registers, as it could not the header.
    counts: u64,
}

/// The elements of a vector. Each is checked to be a `T` when it is read.
#[derive(Clone, Copy)]
pub struct Vector<T>(Slice<Value>, PhantomData<T>);

impl<T: Element> Slice<T> {
    /// A new sequence of `length` copies of `fill`.
    #[inline]
    pub fn new(cx: &Context, length: i64, fill: T) -> Plain<Self> {
        Self::of(Sequence::filled(cx.vm, length.try_into()?, fill)?.value())
    }

    #[inline(always)]
    pub(super) fn object(self) -> Value {
        // SAFETY: the elements follow the header of a live sequence.
        unsafe { Value::from_address(self.start.cast::<Value>().wrapping_sub(1), tag::OBJECT) }
    }

    /// The address of `count` elements from `index`, if they are among the first `length`.
    #[inline(always)]
    fn among(self, length: u32, index: i64, count: usize) -> Plain<*mut T> {
        provided((index as u64) < u64::from(length).saturating_sub(count as u64 - 1), ())?;
        // SAFETY: neither count is more than the object's length.
        Ok(unsafe { self.start.add(index as usize) })
    }

    #[inline(always)]
    fn place(self, index: i64, count: usize) -> Plain<*mut T> {
        self.among(self.counts as u32, index, count)
    }

    #[inline(always)]
    fn mutable_place(self, index: i64, count: usize) -> Plain<*mut T> {
        // No raw vector is a literal, so one test can serve a read and a change.
        let counts = if T::KIND == Kind::RawVector { self.counts } else { self.counts >> 32 };
        self.among(counts as u32, index, count)
    }

    /// The number of elements.
    #[inline(always)]
    #[expect(clippy::len_without_is_empty, reason = "generated code has no use for that")]
    pub fn len(self) -> i64 {
        i64::from(self.counts as u32)
    }

    /// The element at `index`.
    #[inline(always)]
    pub fn get(self, index: i64) -> Plain<T> {
        // SAFETY: the place has been checked.
        Ok(unsafe { *self.place(index, 1)? })
    }

    /// Replaces the element at `index`.
    #[inline(always)]
    pub fn set(self, index: i64, element: T) -> Plain<()> {
        const { assert!(!T::KIND.is_traced(), "vectors are changed through the write barrier") };
        // SAFETY: the place has been checked.
        unsafe { self.mutable_place(index, 1)?.write(element) };
        Ok(())
    }
}

impl Slice<u8> {
    /// The bytes from `index`.
    #[inline(always)]
    pub fn read<const N: usize>(self, index: i64) -> Plain<[u8; N]> {
        // SAFETY: the place has been checked.
        Ok(unsafe { *self.place(index, N)?.cast() })
    }

    /// Replaces the bytes from `index`.
    #[inline(always)]
    pub fn write<const N: usize>(self, index: i64, bytes: [u8; N]) -> Plain<()> {
        // SAFETY: the place has been checked.
        unsafe { self.mutable_place(index, N)?.cast::<[u8; N]>().write(bytes) };
        Ok(())
    }

    /// Like [`read`](Self::read), if `index` is a multiple of their number.
    #[inline(always)]
    pub fn read_aligned<const N: usize>(self, index: i64) -> Plain<[u8; N]> {
        self.read(provided(index % N as i64 == 0, index)?)
    }

    /// Like [`write`](Self::write), if `index` is a multiple of their number.
    #[inline(always)]
    pub fn write_aligned<const N: usize>(self, index: i64, bytes: [u8; N]) -> Plain<()> {
        self.write(provided(index % N as i64 == 0, index)?, bytes)
    }
}

impl<T: Unboxed> Vector<T> {
    /// A new vector of `length` copies of `fill`.
    #[inline]
    pub fn new(cx: &Context, length: i64, fill: T) -> Plain<Self> {
        Ok(Vector(Slice::new(cx, length, fill.boxed(cx))?, PhantomData))
    }

    #[inline(always)]
    pub(super) fn object(self) -> Value {
        self.0.object()
    }

    /// The number of elements.
    #[inline(always)]
    #[expect(clippy::len_without_is_empty, reason = "generated code has no use for that")]
    pub fn len(self) -> i64 {
        self.0.len()
    }

    /// The element at `index`.
    #[inline(always)]
    pub fn get(self, index: i64) -> Plain<T> {
        T::of(self.0.get(index)?)
    }

    /// Replaces the element at `index`.
    #[inline(always)]
    pub fn set(self, cx: &Context, index: i64, element: T) -> Plain<()> {
        // SAFETY: the place has been checked.
        unsafe { element.store(cx, self.0.mutable_place(index, 1)?) }
    }

    /// The same vector, with its elements taken as another type.
    #[inline(always)]
    pub fn cast<U>(self) -> Vector<U> {
        Vector(self.0, PhantomData)
    }
}

impl<T: Element> Boxable for Slice<T> {
    #[inline(always)]
    fn boxed(self, _: &Context) -> Value {
        self.object()
    }
}

impl<T: Element> Unboxed for Slice<T> {
    #[inline(always)]
    fn of(value: Value) -> Plain<Self> {
        provided(value.has_tag(tag::OBJECT), ())?;
        let header = value.address(tag::OBJECT);
        // SAFETY: a value with this tag points to a header.
        let (start, header) = (header.wrapping_add(1).cast(), unsafe { *header.cast::<Header>() });
        provided(header.is_shorter_than(T::KIND, MAX_LENGTH + 1), ())?;
        let length = header.length() as u64;
        Ok(Slice { start, counts: length | if header.is_frozen() { 0 } else { length << 32 } })
    }
}

impl<T: Unboxed> Boxable for Vector<T> {
    #[inline(always)]
    fn boxed(self, _: &Context) -> Value {
        self.object()
    }
}

impl<T: Unboxed> Unboxed for Vector<T> {
    #[inline(always)]
    fn of(value: Value) -> Plain<Self> {
        Ok(Vector(Slice::of(value)?, PhantomData))
    }
}
