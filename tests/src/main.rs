//! Holds every test program, compiled: `scheme-programs compiled|interpreted|traced PATH`.

#[cfg(target_family = "wasm")]
mod node;
mod program;

use program::Program;
use schemite_runtime::compiled::{Module, run_program};
use std::collections::HashSet;

include!(concat!(env!("OUT_DIR"), "/compiled.rs"));

/// What Rust gives a new thread. No program may need more, however deeply it recurses.
const STACK_BYTES: usize = 2 << 20;

fn compiled(path: &str) -> Option<i32> {
    let (_, module) = PROGRAMS.iter().find(|(known, _)| *known == path)?;
    // SAFETY: the emitter made the module.
    let run = || unsafe { run_program(module) };
    if cfg!(target_family = "wasm") {
        return Some(run());
    }
    std::thread::Builder::new().stack_size(STACK_BYTES).spawn(run).ok()?.join().ok()
}

fn interpreted(path: &str) -> Option<i32> {
    let program = Program(path.into());
    let outcome =
        program.in_session(|session| program.load(session).map(|unit| session.interpret(&unit)));
    outcome.inspect_err(|errors| eprintln!("{errors}")).ok()
}

/// Interprets a program, and writes the file `used`. That has a line for each binding of the
/// program's top level that was used: its number, then its name.
fn traced(path: &str) -> Option<i32> {
    let (program, list) = (Program(path.into()), std::env::current_dir().ok()?.join("used"));
    let used = program.in_session(|session| {
        let mut meanings = Vec::new();
        let used = HashSet::<u64>::from_iter(session.bindings_used(|| {
            let unit = program.load(session).expect("a test program is valid");
            meanings = session.meanings(unit.program.as_ref().expect("it is a program"));
            session.interpret(&unit);
        }));
        meanings.retain(|(_, binding)| used.contains(binding));
        String::from_iter(meanings.iter().map(|(name, binding)| format!("{binding} {name}\n")))
    });
    std::fs::write(list, used).ok().map(|()| 0)
}

fn main() {
    let status = match &std::env::args().collect::<Vec<_>>()[1..] {
        [mode, path] if mode == "compiled" => compiled(path),
        [mode, path] if mode == "interpreted" => interpreted(path),
        [mode, path] if mode == "traced" => traced(path),
        _ => None,
    };
    std::process::exit(status.unwrap_or(2));
}
