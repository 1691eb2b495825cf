//! The Rust side: conversions, handles and errors, and calls in both directions.
//!
//! One rule makes it sound: a raw value is held only while no code of the user's can run. Across
//! conversions and callbacks, which may call Scheme and so move objects, there are only handles.

#[macro_use]
mod handle;

mod call;
mod callback;
mod cause;
mod convert;
mod error;
mod function;
mod hole;
mod interrupter;
mod limits;
mod list;
mod nesting;
mod opaque;
mod parameter;
mod procedure;
mod program;
mod release;
pub mod typed;
mod vector;

pub use call::Export;
pub use callback::register;
#[cfg(feature = "serde")]
pub use convert::serde::Serde;
pub use convert::{Arguments, FromScheme, IntoScheme, Symbol, shape};
pub use error::Error;
pub use function::Function;
pub use handle::Value;
pub use hole::{Hole, IntoHole, Lend, Place};
pub use interrupter::Interrupter;
pub use limits::Limits;
pub use list::{List, ListItems};
pub use opaque::Opaque;
pub use parameter::Parameter;
pub use procedure::Procedure;
pub use program::{conclude, run_program};
pub use release::require_release;
pub use vector::Vector;
