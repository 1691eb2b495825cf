//! The modules of the transpiler depend one way only, and the compiler is a pure function.

use std::fs;
use std::path::{Path, PathBuf};

/// The module of each item that the crate's root exports.
const EXPORTED: [(&str, &[&str]); 6] = [
    ("diagnostic", &["Diagnostic", "Diagnostics", "Missing", "Place"]),
    ("dialect", &["Dialect"]),
    ("driver", &["Prompt", "Scripts", "Session", "Stop", "install_evaluator"]),
    ("expand", &["Finding", "Unit"]),
    ("source", &["LibraryId"]),
    ("stack", &["on_large_stack"]),
];

/// What leads to files, to shared mutable state, or to a machine.
const IMPURE: [&str; 12] = [
    "std::fs",
    "std::env",
    "std::io",
    "std::process",
    "std::sync",
    "std::cell",
    "thread_local",
    "schemite_runtime::machine",
    "schemite_runtime::heap",
    "Loader",
    "SearchPath",
    "read_file",
];

fn source_folder() -> &'static Path {
    Path::new(schemite_transpiler::SOURCE_FOLDER)
}

/// The modules of the crate's root, in the order of their declarations.
fn layers() -> Vec<String> {
    let root = fs::read_to_string(source_folder().join("lib.rs")).unwrap();
    let declared = |line: &str| {
        Some(line.trim_start_matches("pub ").strip_prefix("mod ")?.strip_suffix(';')?.to_owned())
    };
    root.lines().filter_map(declared).collect()
}

/// The files of the module at `path`, each with its text less comments.
fn files(path: &Path) -> Vec<(PathBuf, String)> {
    if let Ok(entries) = fs::read_dir(path) {
        return entries.flat_map(|entry| files(&entry.unwrap().path())).collect();
    }
    let path = path.with_extension("rs");
    // A template has no Rust file.
    let Ok(text) = fs::read_to_string(&path) else { return Vec::new() };
    let code = text.lines().filter(|line| !line.trim_start().starts_with("//"));
    vec![(path, code.collect::<Vec<_>>().join("\n"))]
}

/// The first name of each path that starts from the crate's root.
fn names_from_root(code: &str) -> Vec<&str> {
    let is_separator = |c: char| !c.is_alphanumeric() && c != '_';
    let paths = code.split("crate::").skip(1).flat_map(|rest| match rest.strip_prefix('{') {
        Some(group) => group.split(';').next().unwrap().split(',').collect(),
        None => vec![rest],
    });
    paths.filter_map(|path| path.trim_start().split(is_separator).next()).collect()
}

#[test]
fn a_module_uses_only_those_that_are_declared_above_it() {
    let layers = layers();
    assert!(layers.len() > 10, "{layers:?}");
    for (depth, layer) in layers.iter().enumerate() {
        for (path, code) in files(&source_folder().join(layer)) {
            for name in names_from_root(&code) {
                let home = EXPORTED.iter().find(|(_, items)| items.contains(&name));
                let module = home.map_or(name, |(module, _)| module);
                let is_later = layers[depth + 1..].iter().any(|later| later == module);
                assert!(!is_later, "{} uses `{name}`, from a later module", path.display());
            }
            let levels = path.strip_prefix(source_folder()).unwrap().iter().count();
            let to_root = "super::".repeat(levels - usize::from(path.ends_with("mod.rs")));
            let production = code.split("#[cfg(test)]").next().unwrap();
            let reaches_root = production.contains(&format!("use {to_root}"));
            assert!(!reaches_root, "{} must reach the root as `crate`", path.display());
        }
    }
}

#[test]
fn the_compiler_comes_before_the_expander_and_both_before_the_interpreter() {
    let layers = layers();
    let depths =
        ["compile", "expand", "interpret"].map(|name| layers.iter().position(|it| it == name));
    assert!(depths[0].is_some() && depths.is_sorted());
}

#[test]
fn the_compiler_reaches_no_file_shared_state_or_machine() {
    for layer in ["normalize", "compile"] {
        for (path, code) in files(&source_folder().join(layer)) {
            // This is only a number.
            let code = code.replace("schemite_runtime::machine::WORDS_PER_FUEL", "");
            let impure = IMPURE.iter().find(|name| code.contains(*name));
            assert_eq!(impure, None, "in {}", path.display());
        }
    }
}
