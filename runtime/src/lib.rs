//! The runtime of schemite, a Scheme-to-Rust transpiler.
//!
//! Programs use it through the `schemite` crate, or through a crate that `schemite crate` made.
//! The hidden modules are for generated code and the transpiler, which are tied to this exact source.
#![deny(unsafe_code)]

#[doc(hidden)]
#[allow(unsafe_code)]
pub mod compiled;
#[doc(hidden)]
pub mod condition;
#[doc(hidden)]
#[allow(unsafe_code)]
pub mod embed;
#[doc(hidden)]
pub mod equivalence;
mod hash;
#[doc(hidden)]
pub mod hashtable;
#[doc(hidden)]
#[allow(unsafe_code)]
pub mod heap;
#[doc(hidden)]
#[allow(unsafe_code)]
pub mod machine;
#[doc(hidden)]
#[allow(unsafe_code)]
pub mod native_stack;
#[doc(hidden)]
pub mod number;
#[doc(hidden)]
#[allow(unsafe_code)]
pub mod object;
#[allow(unsafe_code)]
mod os;
#[doc(hidden)]
pub mod plain;
#[doc(hidden)]
pub mod port;
#[doc(hidden)]
pub mod primitives;
#[doc(hidden)]
pub mod printer;
#[doc(hidden)]
pub mod reader;
#[doc(hidden)]
pub mod syntax;
mod target;
#[doc(hidden)]
pub mod unicode;
#[doc(hidden)]
#[allow(unsafe_code)]
pub mod value;

/// Where this crate's source is, for the command to carry a copy.
#[doc(hidden)]
pub const SOURCE_FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/src");

pub use embed::Platform;
#[cfg(feature = "serde")]
pub use embed::Serde;
pub use embed::engine::{Call, Coroutine, Handle};
pub use embed::{Arguments, Error, FromScheme, Function, IntoScheme, Lend};
pub use embed::{AsyncFunction, Methods};
pub use embed::{Interrupter, Limits, Opaque, Procedure, Symbol, Value};
pub use embed::{List, ListItems, Parameter, Vector};
pub use machine::{Frame, Limit};
pub use num_bigint::BigInt;
