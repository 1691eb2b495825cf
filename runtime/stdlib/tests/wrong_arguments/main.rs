//! Calls every procedure that a built-in library exports, and every primitive, with every kind of
//! argument. Each call must return, raise a condition or run out of fuel, and a primitive must do
//! as its row says.
//!
//! The procedures print, read and make files, so they run in a child process with a folder of its
//! own. Set `ONLY` to a part of a library's name to try just that one.

mod rows;
mod trial;

use schemite_runtime::heap::Root;
use schemite_runtime::{Limits, primitives};
use schemite_stdlib::BUILT_INS;
use schemite_transpiler::source::{SearchPath, Source};
use schemite_transpiler::{Prompt, Session};
use std::fs::{self, File};
use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};
use std::rc::Rc;
use trial::Trial;

/// Names the child's log.
const LOG: &str = "SCHEMITE_TEST_LOG";

const SAMPLE_IMPORTS: &str =
    "((rnrs) (rnrs mutable-pairs) (only (srfi 128) make-default-comparator))";

/// Given a number, these wait that long, or break into the test itself later.
const TIMERS: [&str; 13] = [
    "%sleep",
    "sleep",
    "usleep",
    "thread-sleep!",
    "thread-join!",
    "mutex-lock!",
    "mutex-unlock!",
    "%interrupt-after!",
    "ticks",
    "alarm",
    "milli-alarm",
    "virtual-alarm",
    "profile-alarm",
];

fn exports(prompt: &Prompt, library: &str) -> Vec<String> {
    let prefix = library.replace(' ', "/").replace(['(', ')'], ":");
    let import = Source::unfiled("import", &format!("(import (prefix {library} {prefix}))"));
    assert!(prompt.enter(import, |_| {}).is_ok(), "{library}");
    prompt.names().iter().filter_map(|name| name.strip_prefix(&prefix)).map(String::from).collect()
}

fn try_everything(session: &Rc<Session>, log: &mut File) -> std::io::Result<()> {
    let prompt = Prompt::new(session).unwrap();
    let mut trial = Trial::new(SAMPLE_IMPORTS, include_str!("samples.scm"));
    let compiled = BUILT_INS.compiled.iter().map(|library| library.name);
    let libraries = compiled.chain(BUILT_INS.sources.iter().map(|(name, _)| *name));
    let public = libraries.filter(|name| !name.starts_with("(schemite internal"));
    let wanted = std::env::var("ONLY").unwrap_or_default();
    let mut tried: Vec<Root> = Vec::new();

    for library in public.chain(["primitives"]).filter(|name| name.contains(&wanted)) {
        Limits::new().apply();
        let mut procedures: Vec<(String, Root)> = match library {
            "primitives" => primitives::all()
                .map(|primitive| (primitive.name.into(), trial.root(primitive.value())))
                .collect(),
            _ => (exports(&prompt, library).into_iter())
                .filter_map(|name| trial.procedure(library, &name).map(|found| (name, found)))
                .collect(),
        };
        procedures.retain(|(name, _)| !TIMERS.contains(&name.as_str()));
        procedures.retain(|(_, procedure)| {
            let is_new = !tried.iter().any(|other| other.is(procedure));
            tried.extend(is_new.then(|| procedure.clone()));
            is_new
        });
        Limits::new().fuel(5000).heap_bytes(256 << 20).apply();
        trial.adopt_results_of(procedures.iter().map(|(_, procedure)| procedure));
        for (name, procedure) in procedures {
            writeln!(log, "trying {name} of {library}")?;
            for fault in trial.try_all(&procedure).iter().take(3) {
                writeln!(log, "FAULT: {name} of {library} {fault}")?;
            }
        }
    }
    writeln!(
        log,
        "{} calls of {} procedures; {} ran out of fuel",
        trial.calls,
        tried.len(),
        trial.stopped
    )
}

#[test]
fn no_argument_causes_a_panic_or_a_crash() {
    if let Some(log) = std::env::var_os(LOG) {
        let mut log = File::create(log).unwrap();
        let path = SearchPath::new(Vec::new());
        return Session::run(BUILT_INS, path, |session| try_everything(session, &mut log)).unwrap();
    }
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("wrong-arguments");
    let log = folder.with_extension("log");
    let _ = fs::remove_dir_all(&folder);
    fs::create_dir_all(&folder).unwrap();
    let mut child = Command::new(std::env::current_exe().unwrap());
    child.arg("--nocapture").env(LOG, &log).env("RUST_BACKTRACE", "0").current_dir(&folder);
    // With no path, `system` finds no shell.
    child.env("PATH", &folder);
    let status = child.stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::null()).status();
    fs::remove_dir_all(&folder).unwrap();

    let log = fs::read_to_string(log).unwrap();
    let faults: Vec<&str> = log.lines().filter(|line| line.starts_with("FAULT")).collect();
    let last = log.lines().last().unwrap_or_default();
    assert!(faults.is_empty(), "{}", faults.join("\n"));
    assert!(status.unwrap().success() && last.ends_with("fuel"), "the process died {last}");
    println!("{last}");
}
