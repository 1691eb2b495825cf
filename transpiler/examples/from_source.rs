//! Interprets a program with the built-in libraries read from source, so that a change to one can
//! be tried without building the standard library's crate.
//!
//! `cargo run -p schemite-transpiler --example from_source -- [FOLDER]... PROGRAM`
//!
//! `SCHEMITE_DIALECT` may name the program's dialect.

use schemite_transpiler::source::{SearchPath, built_in_sources};
use schemite_transpiler::{BuiltIns, Diagnostics, Dialect, Session};
use std::path::{Path, PathBuf};

fn run(mut folders: Vec<PathBuf>, program: &Path) -> Result<i32, Diagnostics> {
    let stdlib = Path::new(env!("CARGO_MANIFEST_DIR")).join("../runtime/stdlib");
    let sources = built_in_sources(&[stdlib.join("scheme"), stdlib.join("on-demand")])?;
    folders.insert(0, program.parent().unwrap_or(Path::new("")).to_owned());
    let path = SearchPath::new(folders);
    let source = path.read(program)?;
    let dialect =
        std::env::var("SCHEMITE_DIALECT").map_or(Ok(Dialect::R6rs), |name| name.parse())?;
    Session::run(BuiltIns { compiled: &[], sources }, path, |session| {
        session.set_dialect(dialect);
        session.set_command_line(vec![program.into()]);
        Ok(session.interpret(&session.load(vec![source])?))
    })
}

fn main() {
    let mut paths: Vec<PathBuf> = std::env::args_os().skip(1).map(PathBuf::from).collect();
    let program = paths.pop().unwrap_or_default();
    std::process::exit(
        run(paths, &program).inspect_err(|errors| eprintln!("{errors}")).unwrap_or(1),
    );
}
