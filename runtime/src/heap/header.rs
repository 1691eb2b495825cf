//! The first word of an object: 40 bits of length, then flags, kind and a tag of a byte each.

use crate::value::{Value, tag};

/// What an object with a header is.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
#[repr(u8)]
pub enum Kind {
    /// The elements.
    Vector,
    /// A hash and a name.
    Symbol,
    /// The content of an assigned variable.
    Box,
    /// The results of a procedure that returned other than one value.
    Values,
    /// A numerator and a denominator.
    Ratio,
    /// A real and an imaginary part.
    Complex,
    /// A record-type descriptor.
    RecordType,
    /// A record-constructor descriptor.
    RecordConstructor,
    /// The simple conditions of a compound one.
    Condition,
    /// A hashtable's fields.
    Hashtable,
    /// A port's fields.
    Port,
    /// A list of the objects that a guardian has saved.
    Guardian,
    /// Stack frames that were moved to the heap.
    Frames,
    /// One active `dynamic-wind`.
    Winder,
    /// UTF-32 text. This kind and those after it are not scanned for values.
    String,
    /// Bytes.
    Bytevector,
    /// A vector of doubles or of 64-bit integers, which only compiled code that knows which can reach.
    RawVector,
    /// A double that has no immediate form.
    Flonum,
    /// A `BigInt`.
    Bignum,
    /// Any other Rust value.
    Native,
    /// A key held weakly, and a value held as long as the key lives.
    Ephemeron,
}

impl Kind {
    /// Whether every word after the header is a strongly held value.
    #[inline(always)]
    pub const fn is_traced(self) -> bool {
        (self as u8) < Kind::String as u8
    }

    /// The low 16 bits of a header of this kind.
    #[inline(always)]
    const fn signature(self) -> u16 {
        let tag = if self.is_traced() { tag::TRACED_HEADER } else { tag::RAW_HEADER };
        (self as u16) << 8 | tag as u16
    }
}

#[derive(Clone, Copy)]
#[repr(transparent)]
pub(crate) struct Header(u64);

impl Header {
    pub const MAX_LENGTH: usize = usize::MAX >> if usize::BITS == 64 { 24 } else { 1 };
    const IMMUTABLE: u64 = 1 << 16;
    const MARKED: u64 = 1 << 17;

    #[inline(always)]
    pub const fn new(kind: Kind, length: usize) -> Header {
        Header((length as u64) << 24 | kind.signature() as u64)
    }

    /// The header in `word`, if it is one.
    pub fn in_word(word: Value) -> Option<Header> {
        let header = Header(word.bits());
        ((header.0 >> 8) as u8 <= Kind::Ephemeron as u8 && header.is(header.kind()))
            .then_some(header)
    }

    /// The header in `word`, if it is that of an object whose contents are not scanned.
    #[inline(always)]
    pub fn raw_in(word: Value) -> Option<Header> {
        (word.bits() as u8 == tag::RAW_HEADER as u8).then_some(Header(word.bits()))
    }

    #[inline(always)]
    pub const fn is(self, kind: Kind) -> bool {
        self.0 as u16 == kind.signature()
    }

    /// Whether it is of `kind`, with a length below `limit`, which is a power of two.
    #[inline(always)]
    pub const fn is_shorter_than(self, kind: Kind, limit: usize) -> bool {
        self.0 & (!(limit as u64 - 1) << 24 | 0xFFFF) == kind.signature() as u64
    }

    #[inline(always)]
    pub const fn is_frozen(self) -> bool {
        self.0 & Self::IMMUTABLE != 0
    }

    #[inline(always)]
    pub const fn is_mutable(self, kind: Kind) -> bool {
        self.0 & (Self::IMMUTABLE | 0xFFFF) == kind.signature() as u64
    }

    #[inline(always)]
    pub fn kind(self) -> Kind {
        // SAFETY: this byte of a header is only ever written from a `Kind`.
        unsafe { std::mem::transmute::<u8, Kind>((self.0 >> 8) as u8) }
    }

    /// The number of characters, bytes or words, by kind.
    #[inline(always)]
    pub const fn length(self) -> usize {
        (self.0 >> 24) as usize
    }

    /// The size of the object, header included.
    #[inline(always)]
    pub fn words(self) -> usize {
        1 + match self.kind() {
            Kind::String => self.length().div_ceil(2),
            Kind::Bytevector => self.length().div_ceil(8),
            _ => self.length(),
        }
    }

    pub const fn frozen(self) -> Header {
        Header(self.0 | Self::IMMUTABLE)
    }

    pub const fn is_marked(self) -> bool {
        self.0 & Self::MARKED != 0
    }

    pub const fn with_mark_flipped(self) -> Header {
        Header(self.0 ^ Self::MARKED)
    }
}
