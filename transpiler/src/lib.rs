//! The pipeline of schemite, from Scheme text to Rust source or to a run in the interpreter.
//!
//! ```text
//! source -> expand -> passes -> optimize -> backend -> emit
//!                        \-> interpret
//! ```
//!
//! The command, the macros and the build-script API are doors into it. Apart from the
//! diagnostics, what this crate exposes is for them alone and may change in any release.
#![deny(unsafe_code)]
#![cfg_attr(not(feature = "emit"), allow(dead_code))]

#[cfg(feature = "emit")]
mod backend;
mod collections;
mod diagnostic;
mod dialect;
#[cfg(feature = "emit")]
#[doc(hidden)]
pub mod emit;
mod eval;
mod expand;
#[cfg(feature = "emit")]
mod fingerprint;
#[allow(unsafe_code)]
mod interpret;
mod ir;
mod library;
mod lint;
#[cfg(feature = "emit")]
mod optimize;
mod passes;
#[cfg(feature = "emit")]
#[doc(hidden)]
pub mod project;
mod session;
#[doc(hidden)]
pub mod source;
mod stack;

pub use diagnostic::{Diagnostic, Diagnostics, Place};
pub use dialect::Dialect;
#[doc(hidden)]
pub use {
    diagnostic::Missing,
    eval::{Prompt, Stop, install_evaluator},
    library::{Finding, Unit},
    schemite_runtime::machine::{Alarm, BuiltIns},
    session::Session,
    source::LibraryId,
    stack::on_large_stack,
};

/// Where this crate's source is, for the command to carry a copy.
#[doc(hidden)]
pub const SOURCE_FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/src");
