//! All that generated code refers to, as `rt`, besides the primitives.
//!
//! The functions here check nothing. Each relies on the emitter to keep the machine's convention,
//! to have spent fuel on what it allocates, and to pass values of the type that it names.
#![allow(unsafe_op_in_unsafe_fn, clippy::missing_safety_doc)]

/// Defines functions twice: in a module `inlined`, and in a module `called`.
macro_rules! twice {
    (
        inlined by #[$inline:meta]:
        $($(#[$doc:meta])* fn $name:ident $parameters:tt $(-> $result:ty)? $body:block)*
    ) => {
        pub mod inlined {
            use super::*;
            $($(#[$doc])* #[$inline] pub unsafe fn $name $parameters $(-> $result)? $body)*
        }

        pub mod called {
            use super::*;
            $($(#[$doc])* #[inline(never)] pub unsafe fn $name $parameters $(-> $result)? $body)*
        }
    };
    ($($functions:tt)*) => { twice!(inlined by #[inline(always)]: $($functions)*); };
}

mod access;
mod attempt;
mod control;
mod generic;
mod numbers;
mod objects;

pub use self::common::*;
pub use self::{access::inlined::*, control::inlined::*, generic::inlined::*};
pub use self::{numbers::inlined::*, objects::inlined::*};

/// The same for a debug build, and for code that runs once. Calls are quicker to compile, and quicker
/// to run than code that is inlined but not optimised.
pub mod called {
    pub use super::common::*;
    pub use super::{access::called::*, control::called::*, generic::called::*};
    pub use super::{numbers::called::*, objects::called::*};
}

mod common {
    pub use super::attempt::{attempt, unbox};
    pub use super::control::{SUSPENDED, fail, refuse, return_void};
    pub use super::objects::{spread, values_in};
    pub use crate::embed::{Export, run_program};
    pub use crate::machine::{
        Bounce, Clause, Code, CompiledLibrary, Entry, Global, Location, Module, ReturnPoint,
    };
    pub use crate::machine::{BuiltIns, Sites, SourceFile, Sp, Vm, suspend_return};
    pub use crate::plain::checkpoint::{Checkpoint, Checkpoints, resume};
    pub use crate::plain::{Extent, Field, RawField, RecordType};
    pub use crate::value::Value;
    pub use crate::{plain, primitives};
}

/// Fills a register that holds nothing.
pub const NONE: Value = Value::NONE;
