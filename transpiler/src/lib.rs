//! The pipeline of schemite, from Scheme text to Rust source or to a run in the interpreter.
//!
//! ```text
//! source -> expand -> compile -> package
//!              \-> interpret
//! ```
//!
//! A module uses only those that are declared above it, as `tests/layers.rs` checks.
//! `docs/architecture.md` follows a procedure
//! through all of them.
//!
//! The command, the macros and the build-script API call this crate. Apart from the diagnostics,
//! what it exposes is for them alone and may change in any release.
#![deny(unsafe_code)]
#![cfg_attr(not(feature = "emit"), allow(dead_code))]

mod collections;

mod stack;

#[cfg(feature = "emit")]
mod fingerprint;

mod diagnostic;

mod dialect;

#[doc(hidden)]
pub mod source;

mod ir;

mod normalize;

#[cfg(feature = "emit")]
#[doc(hidden)]
pub mod compile;

#[cfg(feature = "emit")]
mod infer;

mod expand;

mod lint;

#[allow(unsafe_code)]
mod interpret;

#[allow(unsafe_code)]
mod driver;

#[cfg(feature = "emit")]
#[doc(hidden)]
pub mod package;

#[cfg(feature = "editor")]
#[doc(hidden)]
pub mod editor;

pub use diagnostic::{Diagnostic, Diagnostics, Place};
pub use dialect::Dialect;
#[doc(hidden)]
pub use {
    diagnostic::Missing,
    driver::{Prompt, Scripts, Session, Stop, install_evaluator},
    expand::library::{Finding, Unit},
    schemite_runtime::machine::{Alarm, BuiltIns},
    source::LibraryId,
    stack::on_large_stack,
};

/// Where this crate's source is, for the command to carry a copy.
#[doc(hidden)]
pub const SOURCE_FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/src");
