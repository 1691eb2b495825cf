//! Typed views of heap objects: the safe way to read, write and make them.
//!
//! A view is a [`Value`] whose type has been checked, and is good for as long as that is. A slice
//! borrowed from a view must be let go before the same object is changed.

mod fields;
mod owned;
mod pair;
mod procedure;
mod record;
mod sequence;
mod symbol;

pub use fields::{Ephemeron, Object};
pub(crate) use owned::{digit_bytes, take_owned};
pub use pair::{ListBuilder, ListItems, Pair};
pub use procedure::Procedure;
pub(crate) use record::{RECORD_TYPE_FIELD_COUNT, RECORD_TYPE_SIZE};
pub use record::{Record, RecordField, RecordType, RecordTypeOptions};
pub use sequence::{Bytevector, Element, Sequence, Str, Vector};
pub use symbol::Symbol;

use crate::heap::{Header, Kind};
use crate::value::{Value, tag};

impl Value {
    #[inline(always)]
    fn header(self) -> Option<Header> {
        // SAFETY: a value with this tag points to a header.
        self.has_tag(tag::OBJECT).then(|| unsafe { *self.address(tag::OBJECT).cast::<Header>() })
    }

    /// The first word after the header, for a value that has one.
    #[inline(always)]
    fn contents(self) -> *mut Value {
        self.address(tag::OBJECT).wrapping_add(1)
    }

    /// The kind of an object with a header.
    #[inline(always)]
    pub fn kind(self) -> Option<Kind> {
        self.header().map(Header::kind)
    }

    /// Whether this is an object of `kind`.
    #[inline(always)]
    pub fn is(self, kind: Kind) -> bool {
        self.header().is_some_and(|header| header.is(kind))
    }
}
