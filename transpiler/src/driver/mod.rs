//! Joins the stages: it gives the expander an interpreter, and hands its output to the compiler.

#[cfg(feature = "emit")]
mod constants;
mod eval;
#[cfg(feature = "emit")]
mod handover;
mod interpreter;
mod prompt;
mod scripts;

pub use eval::install_evaluator;
pub use prompt::{Prompt, Stop};
pub use scripts::Scripts;

use crate::expand::library::{Finding, Purpose, Unit};
use crate::expand::{Libraries, transformer_limits};
use crate::source::{LibraryId, Loader, Source, Sources};
use crate::{Diagnostic, Diagnostics, Dialect, ir, lint, stack};
use interpreter::Interpreter;
use schemite_runtime::heap::{Kind, Root};
use schemite_runtime::machine::{BuiltIns, CompiledLibrary, Vm};
use schemite_runtime::primitives::programs::CommandLine;
use schemite_runtime::value::Value;
use schemite_runtime::{embed, port};
use std::rc::Rc;

/// One run of the pipeline. It belongs to one thread.
pub struct Session {
    pub(crate) libraries: Libraries,
    interpreter: Interpreter,
}

impl Session {
    /// Runs `job` with a new session, on a thread of its own. Scheme code is limited as
    /// transformers are, until a program or a prompt starts.
    pub fn run<R: Send>(
        built_ins: BuiltIns,
        loader: impl Loader + Send + 'static,
        job: impl FnOnce(&Rc<Session>) -> R + Send,
    ) -> R {
        stack::on_large_stack(move || {
            let session = Session::new(Interpreter::of_new_thread(), built_ins, Box::new(loader));
            eval::serve_with(&session);
            transformer_limits().apply();
            job(&session)
        })
    }

    fn new(interpreter: Interpreter, built_ins: BuiltIns, loader: Box<dyn Loader>) -> Rc<Session> {
        let libraries = Libraries::new(built_ins, Sources::new(loader), Box::new(interpreter));
        Rc::new(Session { libraries, interpreter })
    }

    fn vm(&self) -> Vm {
        self.interpreter.vm()
    }

    /// Makes compiled libraries known, so that they are not looked for as source.
    pub fn link(&self, libraries: &'static [CompiledLibrary]) {
        self.libraries.link(libraries);
    }

    /// Sets the dialect of the programs, blocks and prompts that are loaded from now on.
    pub fn set_dialect(&self, dialect: Dialect) {
        self.libraries.sources.dialect.set(dialect);
    }

    /// Sets what `(command-line)` gives.
    pub fn set_command_line(&self, words: Vec<std::ffi::OsString>) {
        self.vm().extension::<CommandLine>().0.replace(Some(words));
    }

    /// Sends what Scheme code prints during expansion to standard error, and starts a list of the
    /// files that it reads.
    pub fn divert_output(&self) {
        port::divert_output_to_error(self.vm());
        port::note_files_read(self.vm());
    }

    /// The files that Scheme code has read since its output was diverted.
    pub(crate) fn files_read_by_macros(&self) -> Vec<std::path::PathBuf> {
        port::files_read(self.vm())
    }

    /// Expands the libraries in `sources`, and the program if there is one.
    pub fn load(&self, sources: Vec<Source>) -> Result<Unit, Diagnostics> {
        self.libraries.load(sources, Purpose::Program)
    }

    /// Like [`load`](Self::load), but the program ends by calling its `main`, as a script does.
    pub fn load_script(&self, sources: Vec<Source>) -> Result<Unit, Diagnostics> {
        self.libraries.load(sources, Purpose::Script)
    }

    /// Expands every library and program in `sources`, whatever becomes of the others.
    pub fn survey(&self, sources: Vec<Source>) -> Vec<Finding> {
        self.libraries.survey(sources)
    }

    /// What is suspect in `unit`, though it is valid.
    pub fn warnings(&self, unit: &Unit) -> Vec<Diagnostic> {
        lint::warnings(&self.libraries, unit)
    }

    /// Runs the program of `unit`, or else its libraries. Reports an error that nothing handles,
    /// and gives the exit status.
    pub fn interpret(&self, unit: &Unit) -> i32 {
        port::end_with_closed_pipe();
        embed::Limits::new().apply();
        let instantiate = |id| self.interpreter.instantiate(&self.libraries, id);
        let outcome = match &unit.program {
            Some(program) => instantiate(program),
            None => unit.libraries.iter().try_for_each(instantiate),
        };
        embed::conclude(self.vm(), outcome)
    }

    /// The libraries and program of `unit` with all macros expanded, as text.
    pub fn print_core(&self, unit: &Unit) -> String {
        let print = |id: &LibraryId| {
            let body = ir::print::core::body(self.libraries.library(id).body.get()?);
            Some(ir::print::heading(id) + &body)
        };
        unit.all().filter_map(print).collect::<Vec<_>>().join("\n")
    }

    /// The names at the top level of `library`, each with a number that stands for its binding.
    pub fn meanings(&self, library: &LibraryId) -> Vec<(String, u64)> {
        let entries = self.libraries.library(library).scope.entries().into_iter();
        let unmarked = entries.filter(|(_, marks, _)| *marks == 0);
        unmarked.map(|(name, _, binding)| (name.to_string(), binding.label())).collect()
    }

    /// Runs `job`. Gives the [numbers](Self::meanings) of the syntax that was expanded meanwhile,
    /// and of the variables that interpreted code read.
    pub fn bindings_used(&self, job: impl FnOnce()) -> Vec<u64> {
        let coverage = self.libraries.coverage.get_or_init(Default::default);
        job();
        let is_set = |flag: &Root| {
            flag.get(self.vm()).as_object(Kind::Box).is_some_and(|it| it.get(0) == Value::TRUE)
        };
        let flags = coverage.flags.borrow();
        let read = flags.iter().filter(|(_, flag)| is_set(flag)).map(|(label, _)| *label);
        read.chain(coverage.syntax.take()).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::source::SearchPath;

    #[test]
    fn a_chain_of_imports_cannot_overflow_a_small_stack() {
        let built_ins = BuiltIns { compiled: &[], sources: &[] };
        let loader = Box::new(SearchPath::default());
        let session = Session::new(Interpreter::of_new_thread(), built_ins, loader);
        let link = |n| format!("(library (link {n}) (export) (import (link {})))", (n + 1) % 5000);
        let chain = Source::unfiled("chain.sls", &(0..5000).map(link).collect::<String>());
        let errors = stack::guarded(|| session.load(vec![chain])).err().unwrap();
        assert_eq!(errors.0[0].message, "the imports nest too deeply");
    }
}
