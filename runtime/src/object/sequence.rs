//! Vectors, strings and bytevectors.

use crate::heap::{self, Header, Kind};
use crate::machine::{Result, Vm};
use crate::value::{Value, tag};
use std::marker::PhantomData;
use std::ops::Range;

/// A header and a run of elements.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Sequence<T>(Value, PhantomData<T>);

/// A vector.
pub type Vector = Sequence<Value>;
/// A string, with a whole scalar value in each element so that indexing takes constant time.
pub type Str = Sequence<char>;
/// A bytevector.
pub type Bytevector = Sequence<u8>;

/// What a [`Sequence`] can hold.
///
/// # Safety
/// `KIND` must be the kind whose header counts elements of this type.
pub unsafe trait Element: Copy {
    /// The kind of a sequence of these.
    const KIND: Kind;
    /// How an error names such a sequence.
    const EXPECTED: &'static str;
    /// How an error names such a sequence that may be changed.
    const EXPECTED_MUTABLE: &'static str;

    /// The element as the collector must see it, if it must.
    #[inline(always)]
    fn as_traced(self) -> Option<Value> {
        None
    }
}

// SAFETY: a vector's header counts words.
unsafe impl Element for Value {
    const KIND: Kind = Kind::Vector;
    const EXPECTED: &'static str = "a vector";
    const EXPECTED_MUTABLE: &'static str = "a mutable vector";

    #[inline(always)]
    fn as_traced(self) -> Option<Value> {
        Some(self)
    }
}

// SAFETY: a string's header counts half words.
unsafe impl Element for char {
    const KIND: Kind = Kind::String;
    const EXPECTED: &'static str = "a string";
    const EXPECTED_MUTABLE: &'static str = "a mutable string";
}

// SAFETY: a bytevector's header counts bytes.
unsafe impl Element for u8 {
    const KIND: Kind = Kind::Bytevector;
    const EXPECTED: &'static str = "a bytevector";
    const EXPECTED_MUTABLE: &'static str = "a mutable bytevector";
}

macro_rules! raw_elements {
    ($($type:ty),*) => {$(
        // SAFETY: a raw vector's header counts words, and any word is one of these.
        unsafe impl Element for $type {
            const KIND: Kind = Kind::RawVector;
            const EXPECTED: &'static str = Value::EXPECTED;
            const EXPECTED_MUTABLE: &'static str = Value::EXPECTED_MUTABLE;
        }
    )*};
}

raw_elements!(f64, u64);

impl<T: Element> Sequence<T> {
    /// `value` as a sequence of this type.
    #[inline(always)]
    pub fn of(value: Value) -> Option<Self> {
        value.is(T::KIND).then_some(Sequence(value, PhantomData))
    }

    /// Checks that an argument is a sequence of this type.
    #[inline(always)]
    pub fn expect(vm: Vm, value: Value) -> Result<Self> {
        Self::of(value).ok_or_else(|| vm.wrong_type(T::EXPECTED, value))
    }

    /// Checks that an argument is a sequence of this type that a program may change.
    #[inline(always)]
    pub fn expect_mutable(vm: Vm, value: Value) -> Result<Self> {
        match value.header() {
            Some(header) if header.is_mutable(T::KIND) => Ok(Sequence(value, PhantomData)),
            _ => Err(vm.wrong_type(T::EXPECTED_MUTABLE, value)),
        }
    }

    /// # Safety
    /// Every element must be written before any is read, and before the next safepoint.
    #[inline(always)]
    unsafe fn uninitialised(vm: Vm, length: usize) -> Self {
        assert!(length <= Header::MAX_LENGTH, "lengths are checked against the heap limit");
        let start = vm.heap.allocate_object(Header::new(T::KIND, length));
        // SAFETY: the header is in place and the caller fills in the rest.
        Sequence(unsafe { Value::from_address(start, tag::OBJECT) }, PhantomData)
    }

    /// A new sequence of `length` copies of `fill`, or an error if memory could not hold it.
    #[inline]
    pub fn filled(vm: Vm, length: usize, fill: T) -> Result<Self> {
        vm.check_allocation(length.saturating_mul(size_of::<T>()))?;
        // SAFETY: the loop writes each element, and new objects need no write barrier.
        unsafe {
            let sequence = Self::uninitialised(vm, length);
            (0..length).for_each(|i| sequence.start().add(i).write(fill));
            Ok(sequence)
        }
    }

    /// A new sequence with these elements.
    #[inline]
    pub fn from_slice(vm: Vm, elements: &[T]) -> Self {
        // SAFETY: the copy writes each element, and new objects need no write barrier.
        unsafe {
            let sequence = Self::uninitialised(vm, elements.len());
            sequence.start().copy_from_nonoverlapping(elements.as_ptr(), elements.len());
            sequence
        }
    }

    /// A new sequence of the first `length` of `elements`, which must have that many.
    #[inline]
    pub fn collect(vm: Vm, length: usize, elements: impl IntoIterator<Item = T>) -> Self {
        let mut elements = elements.into_iter();
        // SAFETY: the loop writes each element or panics. A panic leaves the object unreachable,
        // and harmless if it is scanned, because the vector case is zeroed first.
        unsafe {
            let sequence = Self::uninitialised(vm, length);
            if T::KIND.is_traced() {
                sequence.start().write_bytes(0, length);
            }
            for i in 0..length {
                sequence.start().add(i).write(elements.next().expect("the length was counted"));
            }
            sequence
        }
    }

    /// A new sequence of the elements of all `parts`, or an error if memory could not hold it.
    pub fn concatenate(vm: Vm, parts: impl Iterator<Item = Self> + Clone) -> Result<Self> {
        let length = parts.clone().fold(0usize, |sum, part| sum.saturating_add(part.len()));
        vm.check_allocation(length.saturating_mul(size_of::<T>()))?;
        // SAFETY: each copy stays within the length, and the parts add up to it.
        unsafe {
            let sequence = Self::uninitialised(vm, length);
            let written = parts.fold(0, |offset, part| {
                assert!(offset + part.len() <= length);
                sequence.start().add(offset).copy_from_nonoverlapping(part.start(), part.len());
                offset + part.len()
            });
            assert_eq!(written, length);
            Ok(sequence)
        }
    }

    /// The sequence as a value.
    #[inline(always)]
    pub fn value(self) -> Value {
        self.0
    }

    #[inline(always)]
    fn header(self) -> *mut Header {
        self.0.address(tag::OBJECT).cast()
    }

    #[inline(always)]
    fn start(self) -> *mut T {
        self.0.contents().cast()
    }

    /// The number of elements.
    #[inline(always)]
    pub fn len(self) -> usize {
        // SAFETY: a sequence has a header.
        unsafe { *self.header() }.length()
    }

    /// Whether there are no elements.
    #[inline(always)]
    pub fn is_empty(self) -> bool {
        self.len() == 0
    }

    /// The elements.
    #[inline(always)]
    pub fn as_slice(&self) -> &[T] {
        // SAFETY: the header counts the elements, and all were initialised.
        unsafe { std::slice::from_raw_parts(self.start(), self.len()) }
    }

    /// The element at `index`, which must be in range.
    #[inline(always)]
    pub fn get(self, index: usize) -> T {
        self.as_slice()[index]
    }

    /// Replaces the element at `index`, which must be in range.
    #[inline(always)]
    pub fn set(self, vm: Vm, index: usize, element: T) {
        assert!(index < self.len());
        // SAFETY: the index is in range.
        unsafe {
            let slot = self.start().add(index);
            match element.as_traced() {
                Some(value) => heap::store(vm, slot.cast(), value),
                None => slot.write(element),
            }
        }
    }

    /// Whether a program may change the sequence.
    pub fn is_mutable(self) -> bool {
        self.0.header().is_some_and(|header| header.is_mutable(T::KIND))
    }

    /// Forbids programs to change the sequence. The setters do not ask.
    pub fn freeze(self) -> Self {
        // SAFETY: a sequence has a header.
        unsafe { *self.header() = (*self.header()).frozen() };
        self
    }

    /// Checks that an argument is an index into this sequence.
    #[inline(always)]
    pub fn expect_index(self, vm: Vm, index: Value) -> Result<usize> {
        index.as_index_below(self.len()).ok_or_else(|| vm.wrong_type("a valid index", index))
    }

    /// Where `range` starts in a string or bytevector, which must hold it.
    ///
    /// Changes go through such a pointer. A `&mut [T]` is never lent, since a sequence is `Copy`,
    /// and nothing could keep its copies from being used meanwhile.
    #[inline(always)]
    fn untraced(self, range: Range<usize>) -> *mut T {
        const { assert!(!T::KIND.is_traced(), "vectors are changed through the write barrier") };
        assert!(range.start <= range.end && range.end <= self.len());
        self.start().wrapping_add(range.start)
    }

    /// Sets each element of a string or bytevector in `range`, which must be within it.
    #[inline(always)]
    pub fn fill(self, range: Range<usize>, element: T) {
        // SAFETY: the range has been checked, and the slice lives only for this call.
        unsafe { std::slice::from_raw_parts_mut(self.untraced(range.clone()), range.len()) }
            .fill(element);
    }

    /// Copies `range` of `source`, which may be this string or bytevector, to the index `at`.
    #[inline(always)]
    pub fn copy_from(self, at: usize, source: Self, range: Range<usize>) {
        let count = range.len();
        // SAFETY: both ranges have been checked, and the copy allows for overlap.
        unsafe {
            self.untraced(at..at.wrapping_add(count)).copy_from(source.untraced(range), count)
        }
    }

    /// Copies `elements` to the index `at` of a string or bytevector, which must have room.
    #[inline(always)]
    pub fn write(self, at: usize, elements: &[T]) {
        let count = elements.len();
        // SAFETY: the range has been checked, and the copy allows for overlap.
        unsafe { self.untraced(at..at.wrapping_add(count)).copy_from(elements.as_ptr(), count) }
    }
}

impl std::fmt::Display for Str {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.as_slice().iter().try_for_each(|&c| std::fmt::Write::write_char(f, c))
    }
}

impl Vm {
    /// A new string holding `text`.
    pub fn string(self, text: &str) -> Value {
        Str::collect(self, text.chars().count(), text.chars()).value()
    }

    /// A new vector holding `items`.
    pub fn vector(self, items: &[Value]) -> Value {
        Vector::from_slice(self, items).value()
    }

    /// Checks that an argument is a non-negative fixnum.
    #[inline(always)]
    pub fn expect_count(self, value: Value) -> Result<usize> {
        value.as_index().ok_or_else(|| self.wrong_type("a non-negative fixnum", value))
    }

    /// The same, where it is no length or index, and so all its bits count.
    #[inline(always)]
    pub fn expect_natural(self, value: Value) -> Result<u64> {
        value.as_natural().ok_or_else(|| self.wrong_type("a non-negative fixnum", value))
    }

    /// Checks that an argument is a character.
    #[inline(always)]
    pub fn expect_char(self, value: Value) -> Result<char> {
        value.as_char().ok_or_else(|| self.wrong_type("a character", value))
    }
}
