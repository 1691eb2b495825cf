//! The interpreter, for transformers, `eval`, the prompt and `--interpret`.
//!
//! It compiles the tree language to instructions over the slots of a frame on the Scheme stack,
//! and keeps the machine's convention, so closures and continuations cross to compiled code.

mod assembly;
mod compile;
mod instruction;
mod liveness;
mod procedure;
mod run;
mod survey;

pub use procedure::arities;

use crate::ir::Global;
use crate::ir::tree::Expr;
use schemite_runtime::heap::Root;
use schemite_runtime::machine::{CompiledLibrary, LoadedFile, Vm};
use std::rc::Rc;

/// Where a global is kept.
pub enum Home {
    /// In this box.
    Cell(Root),
    /// Where this library's table says.
    Compiled(&'static CompiledLibrary),
}

/// Finds what code refers to.
pub trait Linker {
    fn home(&self, global: &Global) -> Home;

    /// A box to set whenever `expression` is evaluated, if that is to be traced.
    fn flag(&self, expression: &Expr) -> Option<Root>;

    /// The file with this number, as backtraces need it.
    fn file(&self, number: u32) -> Option<Rc<LoadedFile>>;
}

/// A procedure of no arguments that evaluates `code`.
///
/// # Safety
/// This thread must have begun to instantiate each compiled library that `code` uses, and `linker`
/// must not run Scheme.
pub unsafe fn thunk(vm: Vm, linker: &dyn Linker, code: &Expr) -> Root {
    Root::new(vm, compile::thunk(vm, linker, code))
}
