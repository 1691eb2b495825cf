//! Rust types whose methods are Scheme procedures.

use super::{Adapter, Value, callback};
use crate::heap::Footprint;

/// A type that an engine can be given whole. `#[schemite::methods]` implements it.
#[diagnostic::on_unimplemented(note = "put `#[schemite::methods]` on an `impl` of the type")]
pub trait Methods: Send + 'static {
    #[doc(hidden)]
    const FUNCTIONS: &'static [(&'static str, Adapter)];

    #[doc(hidden)]
    fn procedures() -> impl Iterator<Item = (&'static str, Value)> {
        let functions = Self::FUNCTIONS.iter();
        functions.map(|&(name, body)| (name, callback::procedure(name, body, Footprint::Bytes(0))))
    }
}
