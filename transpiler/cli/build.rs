//! Lists the sources that the command carries, so that it can lay them beside what it generates.

use schemite_transpiler::project::Fingerprint;
use std::io;
use std::path::{Path, PathBuf};

/// The parts of the transpiler that `eval` does without.
const EMITTER_FOLDERS: [&str; 4] = ["backend", "emit", "optimize", "project"];

/// Adds the files under `folder`, each with where it is to be laid.
fn list(folder: &Path, place: &str, files: &mut Vec<(String, PathBuf)>) -> io::Result<()> {
    for entry in std::fs::read_dir(folder)? {
        let (path, name) = entry.map(|entry| (entry.path(), entry.file_name()))?;
        let (name, is_folder) = (name.to_string_lossy(), path.is_dir());
        if is_folder && !EMITTER_FOLDERS.contains(&&*name) {
            list(&path, &format!("{place}/{name}"), files)?;
        } else if !is_folder && !name.starts_with('.') {
            files.push((format!("{place}/{name}"), path));
        }
    }
    Ok(())
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut files = Vec::new();
    for (folder, place) in [
        (schemite_runtime::SOURCE_FOLDER, "runtime/src"),
        (schemite_stdlib::GENERATED_FOLDER, "stdlib/src"),
        (schemite_transpiler::SOURCE_FOLDER, "transpiler/src"),
    ] {
        println!("cargo::rerun-if-changed={folder}");
        list(Path::new(folder), place, &mut files)?;
    }
    files.sort();
    let (mut rows, mut fingerprint) = (String::new(), Fingerprint::of(""));
    for (place, path) in files {
        fingerprint = fingerprint.and(&place).and(std::fs::read(&path)?);
        rows += &format!("({place:?}, include_bytes!({path:?})),\n");
    }
    println!("cargo::rustc-env=SCHEMITE_SUPPORT_FINGERPRINT={fingerprint}");
    Ok(std::fs::write(
        Path::new(&std::env::var("OUT_DIR")?).join("support.rs"),
        format!("&[{rows}]"),
    )?)
}
