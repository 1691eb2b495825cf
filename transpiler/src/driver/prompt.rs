//! An interactive top level, without the terminal.

use super::Session;
use super::eval::Environment;
use crate::Diagnostics;
use crate::source::{self, Source};
use schemite_runtime::heap::{Kind, Root};
use schemite_runtime::machine::{Alarm, Unwind};
use schemite_runtime::primitives::control::Interaction;
use schemite_runtime::value::Value;
use schemite_runtime::{Error, Limits, port, printer};
use std::rc::Rc;

/// An environment in which definitions, imports and libraries can be entered one after another.
pub struct Prompt {
    session: Rc<Session>,
    environment: Environment,
}

/// Why an entry was not evaluated to its end.
pub enum Stop {
    /// It is not valid code.
    Invalid(Diagnostics),
    /// It raised an exception, or was interrupted.
    Failed(Error),
    /// It called `exit` with this status.
    Exit(i32),
}

impl Prompt {
    /// A prompt that has imported what a program without imports has.
    pub fn new(session: &Rc<Session>) -> Result<Prompt, Diagnostics> {
        let vm = session.vm();
        let environment = Environment::top_level(session, session.libraries.sources.dialect.get())?;
        let value = Root::new(vm, vm.native(environment.clone()));
        vm.extension::<Interaction>().0.replace(Some(value));
        Limits::new().apply();
        Ok(Prompt { session: session.clone(), environment })
    }

    /// Whether `text` stops in the middle of a form.
    pub fn is_incomplete(&self, text: &str) -> bool {
        source::is_incomplete(self.environment.0.dialect.lexicon(), text)
    }

    /// Evaluates each form in `source`, and passes the written form of each result to `show`.
    pub fn enter(&self, source: Source, mut show: impl FnMut(&str)) -> Result<(), Stop> {
        let (session, vm) = (&self.session, self.session.vm());
        let stop = |unwind| match unwind {
            Unwind::Exit(status) => Stop::Exit(status),
            unwind => Stop::Failed(Error::from_unwind(vm, &unwind)),
        };
        let sources = &session.libraries.sources;
        let forms = sources.check(sources.read_in(self.environment.0.dialect, source));
        for form in forms.map_err(Stop::Invalid)? {
            session.libraries.failure.take();
            let thunk = self.environment.prepare(session, &[form]).map_err(Stop::Invalid)?;
            let result = thunk.and_then(|thunk| session.interpreter.call_at_prompt(&thunk));
            let result = result.map_err(stop)?.get(vm);
            let values =
                result.as_object(Kind::Values).map_or(vec![result], |all| all.fields().to_vec());
            let written: Vec<String> =
                values.into_iter().filter(|&v| v != Value::VOID).map(printer::write).collect();
            port::flush_standard(vm);
            written.iter().for_each(|text| show(text));
        }
        Ok(())
    }

    /// The names that are bound, for completion.
    pub fn names(&self) -> Vec<String> {
        let entries = self.environment.0.scope.entries().into_iter();
        entries.filter(|(_, marks, _)| *marks == 0).map(|(name, ..)| name.to_string()).collect()
    }

    /// Has Scheme take standard input a line at a time, and so leave the next entry unread.
    pub fn share_standard_input(&self) {
        port::read_input_by_lines();
    }

    /// What any thread, or a signal handler, may raise to stop the entry that is running.
    pub fn alarm(&self) -> Alarm {
        self.session.vm().alarm.clone()
    }

    /// Flushes all output, and gives the status to exit with.
    pub fn close(self, status: i32) -> i32 {
        schemite_runtime::embed::conclude(self.session.vm(), Err(Unwind::Exit(status)))
    }
}
