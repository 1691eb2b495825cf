//! What the command itself prints.

use crate::arguments::MessageFormat;
use schemite_runtime::port::Blocking;
use schemite_transpiler::{Diagnostic, Diagnostics};
use serde_json::json;
use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

pub type Result<T, E = Diagnostics> = std::result::Result<T, E>;

static FORMAT: OnceLock<MessageFormat> = OnceLock::new();

static IS_QUIET: AtomicBool = AtomicBool::new(false);

/// Returns to the start of a terminal's line, and erases it.
const ERASE_LINE: &str = "\r\x1b[K";

pub fn set_quiet(is_quiet: bool) {
    IS_QUIET.store(is_quiet, Ordering::Relaxed);
}

pub fn use_format(format: MessageFormat) {
    FORMAT.get_or_init(|| format);
}

pub fn is_json() -> bool {
    matches!(FORMAT.get(), Some(MessageFormat::Json))
}

/// An error that is about no place in Scheme source.
pub fn failure(message: impl Into<String>) -> Diagnostics {
    Diagnostic::general(message).into()
}

/// Such an error, with a word on what to do about it.
pub fn problem(message: String, help: &str) -> Diagnostic {
    let mut problem = Diagnostic::general(message);
    problem.help = Some(help.to_owned());
    problem
}

/// Writes to standard output. It is no error if the reader has seen enough.
pub fn print(bytes: impl AsRef<[u8]>) -> Result<()> {
    match Blocking(io::stdout()).send(bytes.as_ref()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(failure(format!("cannot write the output: {error}")))
        }
        _ => Ok(()),
    }
}

/// Writes a line to standard error. There is nowhere to report that this failed.
pub fn note(line: impl Display) {
    let _ = Blocking(io::stderr()).send(format!("{line}\n").as_bytes());
}

/// Writes `diagnostics` to standard error, in the format that the user chose.
pub fn show(diagnostics: &Diagnostics) {
    diagnostics.0.iter().for_each(show_one);
}

pub fn show_one(diagnostic: &Diagnostic) {
    static HAS_SHOWN_ONE: AtomicBool = AtomicBool::new(false);
    let gap = if HAS_SHOWN_ONE.swap(true, Ordering::Relaxed) { "\n" } else { "" };
    match FORMAT.get().copied().unwrap_or_default() {
        MessageFormat::Human => note(format_args!("{gap}{}", diagnostic.report(wants_colour()))),
        MessageFormat::Json => note(as_json(diagnostic)),
    }
}

fn wants_colour() -> bool {
    let is_set = |name| std::env::var_os(name).is_some_and(|value| !value.is_empty());
    let is_able = io::stderr().is_terminal() && std::env::var("TERM").is_ok_and(|t| t != "dumb");
    !is_set("NO_COLOR") && (is_able || is_set("CLICOLOR_FORCE"))
}

/// Says what is going on: at a terminal, in place of what was said before.
pub fn progress(activity: &str) {
    if IS_QUIET.load(Ordering::Relaxed) || is_json() {
        return;
    }
    if io::stderr().is_terminal() {
        let _ = write!(io::stderr(), "{ERASE_LINE}{activity}");
    } else {
        note(activity);
    }
}

pub fn end_progress() {
    if io::stderr().is_terminal() {
        progress("");
    }
}

/// Says how long each stage takes, if the user wants to know.
pub struct Stopwatch(Option<Instant>);

impl Stopwatch {
    pub fn start(is_wanted: bool) -> Stopwatch {
        Stopwatch(is_wanted.then(Instant::now))
    }

    pub fn lap(&mut self, stage: &str) {
        if let Some(start) = &mut self.0 {
            note(format_args!("{:8.3} s  {stage}", start.elapsed().as_secs_f64()));
            *start = Instant::now();
        }
    }
}

fn as_json(diagnostic: &Diagnostic) -> serde_json::Value {
    let place = diagnostic.place.as_ref();
    json!({
        "level": diagnostic.level(),
        "message": diagnostic.message,
        "file": place.map(|place| &place.path),
        "line": place.map(|place| place.line),
        "column": place.map(|place| place.column),
        "text": place.map(|place| &place.excerpt[1]),
        "note": diagnostic.note,
        "help": diagnostic.help,
        "rendered": diagnostic.to_string(),
    })
}
