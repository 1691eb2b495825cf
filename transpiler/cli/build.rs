//! Lists the sources that the command carries, so that it can lay them beside what it generates.

use std::io;
use std::path::{Path, PathBuf};

/// The parts of the transpiler that `eval` does without.
const EMITTER_FOLDERS: [&str; 3] =
    ["transpiler/src/compile", "transpiler/src/infer", "transpiler/src/package"];

/// Adds the files under `folder`, each with where it is to be laid.
fn list(folder: &Path, place: &str, files: &mut Vec<(String, PathBuf)>) -> io::Result<()> {
    for entry in std::fs::read_dir(folder)? {
        let (path, name) = entry.map(|entry| (entry.path(), entry.file_name()))?;
        let (name, is_folder) = (name.to_string_lossy(), path.is_dir());
        let place = format!("{place}/{name}");
        if is_folder && !EMITTER_FOLDERS.contains(&&*place) {
            list(&path, &place, files)?;
        } else if !is_folder && !name.starts_with('.') {
            files.push((place, path));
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
    let row =
        |(place, path): &(String, PathBuf)| format!("({place:?}, include_bytes!({path:?})),\n");
    let output = PathBuf::from(std::env::var("OUT_DIR")?);
    std::fs::write(
        output.join("carried.rs"),
        format!("&[{}]", String::from_iter(files.iter().map(row))),
    )?;
    Ok(std::fs::write(output.join("Cargo.lock"), lock_file()?)?)
}

/// The workspace's lock file, or the one that `cargo package` has put beside the manifest.
fn lock_file() -> io::Result<Vec<u8>> {
    let package = std::env::current_dir()?;
    let mut paths = package.ancestors().map(|folder| folder.join("Cargo.lock"));
    let Some(path) = paths.find(|path| path.is_file()) else { return Ok(Vec::new()) };
    println!("cargo::rerun-if-changed={}", path.display());
    std::fs::read(path)
}
