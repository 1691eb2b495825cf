//! The interactive prompt, at a terminal or at the end of a pipe.

use crate::arguments::Options;
use crate::input::Input;
use crate::report::{self, Result, failure};
use rustyline::completion::Completer;
use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::validate::{ValidationContext, ValidationResult, Validator};
use rustyline::{CompletionType, Config, Context, Editor, Helper};
use schemite_transpiler::source::Source;
use schemite_transpiler::{Alarm, Prompt, Stop};
use std::io::{self, IsTerminal};
use std::ops::ControlFlow::{self, Break, Continue};
use std::path::PathBuf;
use std::sync::atomic::Ordering;

const HISTORY_FILE: &str = ".schemite_history";

/// Evaluates entries until the input ends or one calls `exit`, and gives the exit status.
pub fn run(options: &Options) -> Result<i32> {
    Input::new(options, vec![PathBuf::new()])?.session(|session, _| {
        let prompt = Prompt::new(session)?;
        let status = match io::stdin().is_terminal() {
            true => converse(&prompt).map_err(|error| error.to_string()),
            false => read_piped(&prompt).map_err(|error| error.to_string()),
        };
        let closed = prompt.close(status.clone().unwrap_or(1));
        status.map(|_| closed).map_err(|error| failure(format!("cannot read the input: {error}")))
    })
}

/// Evaluates an entry. Breaks with the exit status if the session is over.
fn enter(prompt: &Prompt, text: &str) -> ControlFlow<i32> {
    let mut printed = Ok(());
    let show = |result: &str| printed = report::print(format!("{result}\n"));
    match prompt.enter(Source::unfiled("<prompt>", text), show) {
        Ok(()) => {}
        Err(Stop::Invalid(diagnostics)) => report::show(&diagnostics),
        Err(Stop::Failed(error)) => report::note(format_args!("error: {error:#}")),
        Err(Stop::Exit(status)) => return Break(status),
    }
    printed.inspect_err(report::show).map_or(Break(1), Continue)
}

fn read_piped(prompt: &Prompt) -> io::Result<i32> {
    prompt.share_standard_input();
    let mut entry = String::new();
    loop {
        let is_over = io::stdin().read_line(&mut entry)? == 0;
        if (is_over || !prompt.is_incomplete(&entry))
            && let Break(status) = enter(prompt, &std::mem::take(&mut entry))
        {
            return Ok(status);
        } else if is_over {
            return Ok(0);
        }
    }
}

fn converse(prompt: &Prompt) -> rustyline::Result<i32> {
    let config = Config::builder().auto_add_history(true).completion_type(CompletionType::List);
    // Otherwise the prompt would be drawn over output that does not end its line.
    let config = config.check_cursor_position(true);
    let mut editor = Editor::<_, FileHistory>::with_config(config.max_history_size(1000)?.build())?;
    editor.set_helper(Some(Assistant(prompt)));
    // The prompt works without a history, so a file that cannot be used is passed over.
    let history = std::env::home_dir().map(|home| home.join(HISTORY_FILE));
    let _ = history.as_ref().map(|path| editor.load_history(path));
    let Alarm(alarm) = prompt.alarm();
    signal_hook::flag::register_usize(
        signal_hook::consts::SIGINT,
        alarm.clone(),
        Alarm::INTERRUPT,
    )?;
    report::note(concat!("schemite ", env!("CARGO_PKG_VERSION"), ". Ctrl-D leaves."));
    loop {
        let entry = match editor.readline("> ") {
            Err(ReadlineError::Interrupted) => continue,
            Err(ReadlineError::Eof) => return Ok(0),
            entry => entry?,
        };
        let _ = history.as_ref().map(|path| editor.append_history(path));
        alarm.store(0, Ordering::Relaxed);
        if let Break(status) = enter(prompt, &entry) {
            return Ok(status);
        }
    }
}

/// Completes names, and lets an entry go on while a form is open.
struct Assistant<'a>(&'a Prompt);

impl Completer for Assistant<'_> {
    type Candidate = String;

    fn complete(
        &self,
        line: &str,
        cursor: usize,
        _: &Context<'_>,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        let is_delimiter = |c: char| c.is_whitespace() || "()[]'`,\"".contains(c);
        let word = line[..cursor].rsplit(is_delimiter).next().unwrap_or_default();
        let mut names = self.0.names();
        names.retain(|name| name.starts_with(word));
        names.sort();
        Ok((cursor - word.len(), names))
    }
}

impl Validator for Assistant<'_> {
    fn validate(&self, context: &mut ValidationContext) -> rustyline::Result<ValidationResult> {
        Ok(match self.0.is_incomplete(context.input()) {
            true => ValidationResult::Incomplete,
            false => ValidationResult::Valid(None),
        })
    }
}

impl rustyline::hint::Hinter for Assistant<'_> {
    type Hint = String;
}

impl rustyline::highlight::Highlighter for Assistant<'_> {}

impl Helper for Assistant<'_> {}
