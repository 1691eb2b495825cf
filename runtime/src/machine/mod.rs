//! The machine that runs Scheme: its stack, calling convention, trampoline and control operators.
//!
//! Every procedure and loop is an [`Entry`], and every return point a [`Resume`]. Each ends by
//! calling the next. An entry spends fuel first, and a return spends one unit for the return
//! point; when the fuel runs out the native stack unwinds to the trampoline, which is also the
//! only safepoint.
//!
//! The `unsafe fn`s here share one contract, *the convention*: `sp` is the base of the current
//! frame, the word below it points to a [`ReturnPoint`], everything below that is whole frames,
//! the first three arguments are in registers and the rest in the frame's first slots, and the
//! fuel spent covers what is pushed and allocated.
#![allow(unsafe_op_in_unsafe_fn)]

mod access;
mod alarm;
mod backtrace;
mod call;
mod code;
pub(crate) mod continuation;
mod entry;
pub(crate) mod exception;
mod fault;
mod module;
mod preemption;
mod roaming;
mod safepoint;
pub mod shim;
mod site;
mod stack;
mod stop;
mod stress;
pub(crate) mod task;
mod trampoline;
mod vm;
mod watch;
mod winding;

pub use access::{Access, confine_process};
pub use alarm::Alarm;
pub use backtrace::{Backtrace, Frame};
pub use call::{call, call_spilled, ret, spill, tail_call, wrong_argument_count};
pub use code::{Bounce, Clause, Code, Entry, Resume, ReturnPoint};
pub use entry::{Unwind, outside, resume_unwinding};
pub(crate) use entry::{abandon, leave};
pub use exception::fail;
pub use fault::{Raise, Result};
pub use module::{BuiltIns, CompiledLibrary, Global, Location, Module};
pub(crate) use roaming::Roaming;
pub use site::{LoadedFile, Site, Sites, SourceFile};
pub use stack::Sp;
pub use stop::{Limit, Stop};
pub use trampoline::{WORDS_PER_FUEL, refuel, suspend, suspend_return};
pub use vm::{Register, State, Vm};
pub(crate) use watch::Allowance;
