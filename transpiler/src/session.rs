//! One run of the pipeline: its files, its libraries, and the machine that runs transformers.

use crate::collections::Map;
use crate::diagnostic::{Problem, Result};
use crate::library::{Libraries, Unit};
use crate::source::{self, LibraryId, Loader, Source, SourceMap};
use crate::{Diagnostics, Dialect, ir};
use schemite_runtime::machine::{BuiltIns, CompiledLibrary, Unwind, Vm};
use schemite_runtime::primitives::programs::CommandLine;
use schemite_runtime::primitives::{self, Primitive};
use schemite_runtime::reader::{Atom, Lexicon};
use schemite_runtime::syntax::{Datum, Position, Syntax};
use schemite_runtime::{embed, port};
use std::cell::{Cell, RefCell};
use std::rc::Rc;

/// The state of one run of the pipeline. It belongs to one thread.
pub struct Session {
    pub(crate) vm: Vm,
    pub(crate) dialect: Cell<Dialect>,
    pub(crate) sources: SourceMap,
    pub(crate) loader: Box<dyn Loader>,
    pub(crate) built_ins: BuiltIns,
    /// The user's libraries that are compiled into the running program.
    pub(crate) linked: RefCell<Vec<&'static CompiledLibrary>>,
    pub(crate) libraries: Libraries,
    /// Why Scheme code last failed during expansion.
    pub(crate) failure: RefCell<Option<Unwind>>,
}

/// The primitive called `name`.
pub(crate) fn primitive(name: &str) -> &'static Primitive {
    thread_local! {
        static BY_NAME: Map<&'static str, &'static Primitive> =
            primitives::all().map(|primitive| (primitive.name, primitive)).collect();
    }
    BY_NAME.with(|table| table[name])
}

impl Session {
    /// Runs `job` with a new session, on a thread of its own. Scheme code is limited as
    /// transformers are, until a program or a prompt starts.
    pub fn run<R: Send>(
        built_ins: BuiltIns,
        loader: impl Loader + Send + 'static,
        job: impl FnOnce(&Rc<Session>) -> R + Send,
    ) -> R {
        crate::on_large_stack(move || {
            let session = Session::new(crate::interpret::machine(), built_ins, Box::new(loader));
            crate::eval::evaluate_with(&session);
            crate::expand::transformer_limits().apply();
            job(&session)
        })
    }

    pub(crate) fn new(vm: Vm, built_ins: BuiltIns, loader: Box<dyn Loader>) -> Rc<Session> {
        let (dialect, sources, linked, libraries, failure) = Default::default();
        Rc::new(Session { vm, dialect, sources, loader, built_ins, linked, libraries, failure })
    }

    /// Makes compiled libraries known, so that they are not looked for as source.
    pub fn link(&self, libraries: &'static [CompiledLibrary]) {
        let mut linked = self.linked.borrow_mut();
        if libraries
            .first()
            .is_some_and(|first| !linked.iter().any(|&known| std::ptr::eq(known, first)))
        {
            linked.extend(libraries);
        }
    }

    /// Sets the dialect of the programs, blocks and prompts that are loaded from now on.
    pub fn set_dialect(&self, dialect: Dialect) {
        self.dialect.set(dialect);
    }

    /// Sends what Scheme code prints during expansion to standard error.
    pub fn divert_output(&self) {
        port::divert_output_to_error(self.vm);
    }

    /// Sets what `(command-line)` gives.
    pub fn set_command_line(&self, words: Vec<std::ffi::OsString>) {
        self.vm.extension::<CommandLine>().0.replace(Some(words));
    }

    /// Runs the program of `unit`, or else its libraries. Reports an error that nothing handles,
    /// and gives the exit status.
    pub fn interpret(&self, unit: &Unit) -> i32 {
        port::end_with_closed_pipe();
        embed::Limits::new().apply();
        let outcome = match &unit.program {
            Some(program) => self.instantiate(program),
            None => unit.libraries.iter().try_for_each(|id| self.instantiate(id)),
        };
        embed::conclude(self.vm, outcome)
    }

    /// The libraries and program of `unit` with all macros expanded, as text.
    pub fn print_core(&self, unit: &Unit) -> String {
        let print = |id| Some(ir::print_library(self.vm, id, self.library(id).body.get()?));
        unit.all().filter_map(print).collect::<Vec<_>>().join("\n")
    }

    /// The names at the top level of `library`, each with a number that stands for its binding.
    pub fn meanings(&self, library: &LibraryId) -> Vec<(String, u64)> {
        let entries = self.library(library).scope.entries().into_iter();
        let unmarked = entries.filter(|(_, marks, _)| *marks == 0);
        unmarked.map(|(name, _, binding)| (name.to_string(), binding.label())).collect()
    }

    pub(crate) fn read(&self, source: Source, is_built_in: bool) -> Result<Vec<Syntax>> {
        let text = source.text.clone();
        source::read(&text, self.sources.add(source, is_built_in))
    }

    /// The dialect that `source` names, or else the session's. A library is in no classic one.
    pub(crate) fn dialect_of(&self, source: &Source) -> Dialect {
        let chosen = self.dialect.get();
        match Dialect::named_in(&source.text) {
            Some((named, _)) => named,
            None if chosen.is_classic() && source::starts_with_library(&source.text) => {
                Dialect::R6rs
            }
            None => chosen,
        }
    }

    /// The dialect and the forms of a program or a block.
    pub(crate) fn read_program(&self, source: Source) -> Result<(Dialect, Vec<Syntax>)> {
        let dialect = self.dialect_of(&source);
        Ok((dialect, self.read_in(dialect, source)?))
    }

    /// The forms of a user's file in `dialect`.
    pub(crate) fn read_in(&self, dialect: Dialect, source: Source) -> Result<Vec<Syntax>> {
        let mut text = source.text.clone();
        if let Some((_, header)) = Dialect::named_in(&text) {
            text.replace_range(header.clone(), &" ".repeat(header.len()));
        }
        source::read_in(dialect.lexicon(), &text, self.sources.add(source, false))
    }

    /// The forms of the files that the `include` form at `position` names.
    pub(crate) fn include(
        &self,
        names: &[Syntax],
        lexicon: Lexicon,
        position: Position,
    ) -> Result<Vec<Syntax>> {
        let mut forms = Vec::new();
        for name in names {
            let problem = |message| Problem::new(name.position(), message);
            let Datum::Atom(Atom::String(path)) = name.datum() else {
                return Err(problem("expected a file name, as a string".to_owned()));
            };
            let from = self.sources.file(name.position().file).map(|file| file.source.path.clone());
            let source = self.loader.include(&from.unwrap_or_default(), path);
            let source = source.map_err(|error| problem(error.summary()))?;
            let text = source.text.clone();
            let file = self.sources.add_included(source, position.file);
            let file = file.ok_or_else(|| problem(format!("{path} includes itself")))?;
            forms.append(&mut source::read_in(lexicon, &text, file)?);
        }
        Ok(forms)
    }

    /// Whether the expansion at hand has reached a limit, or been interrupted.
    pub(crate) fn is_stopped(&self) -> bool {
        matches!(*self.failure.borrow(), Some(Unwind::Stopped(_)))
    }

    pub(crate) fn diagnose(&self, problems: impl IntoIterator<Item = Problem>) -> Diagnostics {
        Diagnostics(problems.into_iter().map(|problem| self.sources.diagnose(problem)).collect())
    }

    /// Makes an error found in this session's files ready to report.
    pub(crate) fn check<T>(&self, result: Result<T>) -> Result<T, Diagnostics> {
        result.map_err(|problem| self.diagnose([*problem]))
    }
}
