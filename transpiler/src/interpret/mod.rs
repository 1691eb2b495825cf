//! The interpreter, for transformers, `eval`, the prompt and `--interpret`.
//!
//! It compiles the plain language to instructions over the slots of a frame on the Scheme stack,
//! and keeps the machine's convention, so closures and continuations cross to compiled code.
//!
//! This is the pipeline's only way to run Scheme. It is sound because the pipeline holds heap values
//! only in roots across a call of any function here.

mod compile;
mod instruction;
mod liveness;
mod run;

pub use run::arities;

use crate::collections::Set;
use crate::ir::plain::{Expr, TopLevel};
use crate::source::LibraryId;
use crate::{Session, passes};
use schemite_runtime::heap::Root;
use schemite_runtime::machine::{Unwind, Vm};
use schemite_runtime::value::Value;

/// The machine of a thread that the pipeline has started.
pub fn machine() -> Vm {
    // SAFETY: by the rule of this module, and a session is dropped without using its machine.
    unsafe { Vm::current() }.expect("a new thread is not ending")
}

impl Session {
    /// A procedure of no arguments that evaluates `code`. The libraries that it uses, other than
    /// one whose body is running, have run.
    pub(crate) fn prepare(&self, code: &Expr) -> Result<Root, Unwind> {
        let (mut used, mut seen) = (Vec::new(), Set::default());
        code.walk(&mut |expression| {
            used.extend(
                expression.global().map(|global| &global.library).filter(|id| seen.insert(*id)),
            );
        });
        used.into_iter().try_for_each(|id| self.instantiate(id))?;
        Ok(Root::new(self.vm, compile::thunk(self, code)))
    }

    pub(crate) fn evaluate(&self, code: &Expr) -> Result<Root, Unwind> {
        self.call(&self.prepare(code)?, &[])
    }

    pub(crate) fn call(&self, procedure: &Root, arguments: &[Value]) -> Result<Root, Unwind> {
        // SAFETY: by the rule of this module.
        let result = unsafe { self.vm.call(procedure.get(self.vm), arguments) };
        result.map(|value| Root::new(self.vm, value))
    }

    /// Calls `thunk` so that a later entry at the prompt may enter its continuations.
    pub(crate) fn call_at_prompt(&self, thunk: &Root) -> Result<Root, Unwind> {
        // SAFETY: by the rule of this module.
        let result = unsafe { self.vm.call_at_prompt(thunk.get(self.vm)) };
        result.map(|value| Root::new(self.vm, value))
    }

    /// Runs the body of a library, after those that it needs, unless it has run.
    pub(crate) fn instantiate(&self, id: &LibraryId) -> Result<(), Unwind> {
        let library = self.library(id);
        if let Some(interface) = &library.interface {
            // SAFETY: by the rule of this module, and the emitter made the module.
            return unsafe { interface.compiled.module.instantiate(self.vm) };
        }
        let Some(body) = library.body.get().filter(|_| !library.is_instantiated.replace(true))
        else {
            return Ok(());
        };
        let invoked = library.invoked.borrow().clone();
        let outcome = invoked.iter().try_for_each(|id| self.instantiate(id)).and_then(|()| {
            self.evaluate(&TopLevel::sequence(passes::resolve_top_level(
                self,
                &library,
                body,
                passes::Target::Interpreter,
            )))
        });
        outcome.map(drop).inspect_err(|_| library.is_instantiated.set(false))
    }
}
