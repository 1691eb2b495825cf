//! Runs Scheme for the expander, for `eval` and for the prompt.

use crate::collections::Set;
use crate::expand::scope::Binding;
use crate::expand::{Evaluator, Failure, Libraries, Transformer};
use crate::interpret::{self, Home, Linker};
use crate::ir::Global;
use crate::ir::tree::{Expr, Operator};
use crate::normalize;
use crate::source::LibraryId;
use schemite_runtime::Error;
use schemite_runtime::condition::ConditionType;
use schemite_runtime::heap::Root;
use schemite_runtime::machine::{LoadedFile, Unwind, Vm};
use schemite_runtime::primitives::syntax::VariableTransformer;
use schemite_runtime::primitives::variables::make_variable;
use schemite_runtime::syntax::{Closed, Identifier, Position, Syntax, TooDeep};
use std::rc::Rc;

/// A machine, with the promise that the collector may run whenever one of these methods does.
#[derive(Clone, Copy)]
pub struct Interpreter(Vm);

impl Interpreter {
    /// # Safety
    /// While Scheme runs, by a call of this or of an expander that has it, heap values may be held
    /// only in roots. Only the driver can open a root, so only the driver has to see to that.
    pub unsafe fn new(vm: Vm) -> Interpreter {
        Interpreter(vm)
    }

    /// For a thread that the pipeline has started.
    pub fn of_new_thread() -> Interpreter {
        // SAFETY: the driver takes values out of roots only between calls, and a session is dropped
        // without using its machine.
        unsafe { Interpreter::new(Vm::current().expect("a new thread is not ending")) }
    }

    pub fn vm(self) -> Vm {
        self.0
    }

    /// A procedure of no arguments that evaluates `code`. The libraries that it uses, other than
    /// one whose body is running, have run.
    pub fn prepare(self, libraries: &Libraries, code: &Expr) -> Result<Root, Unwind> {
        let (mut used, mut seen) = (Vec::new(), Set::default());
        code.walk(&mut |expression| {
            let home = expression.global().map(|global| &global.library);
            used.extend(home.filter(|id| seen.insert(*id)));
        });
        used.into_iter().try_for_each(|id| self.instantiate(libraries, id))?;
        // SAFETY: the libraries have just been instantiated, and finding a home runs no Scheme.
        Ok(unsafe { interpret::thunk(self.0, &Homes(libraries), code) })
    }

    /// Calls `thunk` so that a later entry at the prompt may enter its continuations.
    pub fn call_at_prompt(self, thunk: &Root) -> Result<Root, Unwind> {
        // SAFETY: by the promise of `new`.
        let result = unsafe { self.0.call_at_prompt(thunk.get(self.0)) };
        result.map(|value| Root::new(self.0, value))
    }

    /// Runs the body of a library, after those that it needs, unless it has run.
    pub fn instantiate(self, libraries: &Libraries, id: &LibraryId) -> Result<(), Unwind> {
        let library = libraries.library(id);
        if let Some(interface) = &library.interface {
            // SAFETY: by the promise of `new`, and the emitter made the module.
            return unsafe { interface.compiled.module.instantiate(self.0) };
        }
        let Some(body) = library.body.get().filter(|_| !library.is_instantiated.replace(true))
        else {
            return Ok(());
        };
        let invoked = library.invoked.borrow().clone();
        let outcome = (invoked.iter().try_for_each(|id| self.instantiate(libraries, id)))
            .and_then(|()| self.evaluate(libraries, &normalize::sequence(libraries, body)));
        outcome.map(drop).inspect_err(|_| library.is_instantiated.set(false))
    }

    fn call(self, procedure: &Root, argument: Option<Closed>) -> Result<Root, Unwind> {
        let argument = argument.map(|closed| closed.into_value(self.0));
        // SAFETY: by the promise of `new`.
        let result = unsafe { self.0.call(procedure.get(self.0), argument.as_slice()) };
        result.map(|value| Root::new(self.0, value))
    }
}

impl Evaluator for Interpreter {
    fn evaluate(&self, libraries: &Libraries, code: &Expr) -> Result<Root, Unwind> {
        self.call(&self.prepare(libraries, code)?, None)
    }

    fn transformer(&self, root: &Root) -> Option<Transformer> {
        let value = root.get(self.0);
        match value.as_native::<VariableTransformer>() {
            Some(variable) => {
                Some(Transformer { procedure: variable.0.clone(), takes_assignments: true })
            }
            None => (value.as_procedure())
                .map(|_| Transformer { procedure: root.clone(), takes_assignments: false }),
        }
    }

    fn transform(&self, transformer: &Transformer, input: Closed) -> Result<Root, Unwind> {
        self.call(&transformer.procedure, Some(input))
    }

    fn syntax(
        &self,
        value: &Root,
        position: Position,
        symbol: &mut dyn FnMut(&str) -> Identifier,
        unwrap: &mut dyn FnMut(&Closed) -> Syntax,
    ) -> Result<Syntax, TooDeep> {
        Syntax::from_value(self.0, value.get(self.0), position, symbol, unwrap)
    }

    fn new_cell(&self) -> Root {
        Root::new(self.0, make_variable(self.0))
    }

    fn check_limits(&self) -> Result<(), Unwind> {
        self.0.check_limits()
    }

    fn explain(&self, unwind: &Unwind) -> Failure {
        let error = Error::from_unwind(self.0, unwind);
        let condition = match unwind {
            Unwind::Raised(object, _) => ConditionType::Syntax.find_in(self.0, object.get(self.0)),
            _ => None,
        };
        let violation = condition.map(|condition| {
            let forms =
                condition.fields()[..2].iter().filter_map(|form| form.as_native::<Closed>());
            forms.map(|form| form.syntax.position()).collect()
        });
        Failure { error, violation }
    }
}

struct Homes<'a>(&'a Libraries);

impl Linker for Homes<'_> {
    fn home(&self, global: &Global) -> Home {
        match &self.0.library(&global.library).interface {
            Some(interface) => Home::Compiled(interface.compiled),
            None => Home::Cell(self.0.cell(global)),
        }
    }

    fn flag(&self, expression: &Expr) -> Option<Root> {
        let coverage = self.0.coverage.get()?;
        let variable = match expression {
            Expr::Global(global) => Binding::Global(global.clone()),
            Expr::Primitive(primitive) | Expr::Operation(Operator::Primitive(primitive), ..) => {
                Binding::Primitive(primitive)
            }
            _ => return None,
        };
        Some(coverage.flag(self.0, &variable))
    }

    fn file(&self, number: u32) -> Option<Rc<LoadedFile>> {
        Some(self.0.sources.map.file(number)?.for_interpreter())
    }
}
