//! Every export of every built-in library is named by some test program, and used when that runs.

#[path = "src/program.rs"]
mod program;

use program::Program;
use schemite_stdlib::BUILT_INS;
use schemite_transpiler::Session;
use schemite_transpiler::source::{SearchPath, Source};
use std::collections::{BTreeSet, HashSet};
use std::fs;
use std::path::Path;
use std::process::Command;

/// How the names start of the libraries that only schemite's own may import.
const PRIVATE_LIBRARIES: [&str; 2] = ["(schemite internal ", "(schemite rust)"];

/// The clauses of `define-record-type`, which that only compares, so no trace shows them.
const RECORD_CLAUSES: &str =
    "mutable immutable parent protocol sealed opaque nongenerative parent-rtd";

/// The prefixes that the reader turns into a name.
const ABBREVIATIONS: [(&str, &str); 2] = [("'", "quote"), ("`", "quasiquote")];

/// The bindings that a run of `program` uses, of those that its own text names.
fn bindings_used(program: &Program) -> Vec<u64> {
    let text = String::from_utf8_lossy(&fs::read(program.path()).unwrap()).into_owned();
    let code = text.lines().filter(|line| !line.trim_start().starts_with(';'));
    let is_delimiter = |c: char| c.is_whitespace() || "()[]'`,\"".contains(c);
    let mut words: HashSet<&str> = code.flat_map(|line| line.split(is_delimiter)).collect();
    words.extend(ABBREVIATIONS.iter().filter(|(mark, _)| text.contains(mark)).map(|pair| pair.1));

    let scratch = Path::new(env!("CARGO_TARGET_TMPDIR")).join("coverage");
    let _ = fs::remove_dir_all(&scratch);
    fs::create_dir_all(&scratch).unwrap();
    let mut runner = Command::new(env!("CARGO_BIN_EXE_scheme-programs"));
    let run = runner.arg("traced").arg(&program.0).current_dir(&scratch).output().unwrap();
    assert!(run.status.success(), "{}", String::from_utf8_lossy(&run.stderr));
    let used = fs::read_to_string(scratch.join("used")).unwrap();
    let used = used.lines().filter_map(|line| line.split_once(' '));
    used.filter(|(_, name)| words.contains(name))
        .map(|(binding, _)| binding.parse().unwrap())
        .collect()
}

fn exports(library: &str) -> Vec<(String, u64)> {
    Session::run(BUILT_INS, SearchPath::new(Vec::new()), |session| {
        let importer = Source::unfiled("importer", &format!("(import {library})"));
        session.meanings(&session.load(vec![importer]).unwrap().program.unwrap())
    })
}

#[test]
fn every_export_is_used_by_a_test() {
    let programs = Program::all().into_iter().filter(|program| !program.is_long());
    let used: HashSet<u64> = programs.flat_map(|program| bindings_used(&program)).collect();
    let compiled = BUILT_INS.compiled.iter().map(|library| library.name);
    let mut libraries: BTreeSet<&str> =
        compiled.chain(BUILT_INS.sources.iter().map(|source| source.0)).collect();
    libraries.retain(|name| !PRIVATE_LIBRARIES.iter().any(|start| name.starts_with(start)));

    let mut report = String::new();
    for library in libraries {
        let unused = exports(library).into_iter().filter(|(_, binding)| !used.contains(binding));
        let mut names: Vec<String> = unused.map(|(name, _)| name).collect();
        // Such a name is there for the code that macros write.
        names.retain(|name| !name.starts_with('%'));
        names.retain(|name| !RECORD_CLAUSES.split(' ').any(|clause| clause == name));
        if !names.is_empty() {
            report += &format!("{library}: {}\n", names.join(" "));
        }
    }
    assert!(report.is_empty(), "no test uses these:\n{report}");
}
