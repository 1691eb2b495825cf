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
mod describe;
pub mod engine;
mod error;
mod function;
mod hole;
mod interrupter;
mod iteration;
mod limits;
mod list;
mod methods;
mod nesting;
mod opaque;
mod parameter;
pub(crate) mod platform;
mod procedure;
mod program;
mod release;
mod tied;
pub mod typed;
mod vector;

pub use call::Export;
pub use callback::{Adapter, named_async_procedure, named_procedure, register};
#[cfg(feature = "serde")]
pub use convert::serde::Serde;
pub use convert::{Arguments, FromScheme, IntoScheme, Symbol, shape};
pub use error::Error;
pub use function::{AsyncFunction, Function};
pub use handle::Value;
pub(crate) use handle::with_existing_machine;
pub use hole::{Hole, IntoHole, Lend, Place, lend_mutably};
pub use interrupter::Interrupter;
pub use limits::{Limits, as_one_call};
pub use list::{List, ListItems};
pub use methods::Methods;
pub use opaque::Opaque;
pub use parameter::Parameter;
pub use platform::Platform;
pub use procedure::Procedure;
pub use program::{conclude, run_program};
pub use release::require_release;
pub use vector::Vector;
