//! The fingerprint of a release, which covers all the source that generated code relies on.
//!
//! It is taken when the standard library is transpiled, and is a constant in that crate. So a copy
//! that a converted crate carries keeps it, however that is formatted.

use crate::Diagnostic;
use crate::fingerprint::Fingerprint;
use crate::source::read_file;
use std::path::{Path, PathBuf};
use std::{fs, io};

/// The source of the runtime, and that of the transpiler, which lays out the standard library and
/// reads compiled code's interfaces for `eval`.
pub const RUST_FOLDERS: [&str; 2] = [schemite_runtime::SOURCE_FOLDER, crate::SOURCE_FOLDER];

/// The fingerprint of the Rust under `folders` and of some `libraries`, each a name and a text.
/// Line endings have no part in it, nor have the files that editors leave.
pub fn fingerprint(
    folders: &[&Path],
    libraries: &[(&str, &str)],
) -> Result<Fingerprint, Diagnostic> {
    let mut fingerprint = Fingerprint::default();
    for folder in folders {
        let files = rust_files(folder).map_err(|error| {
            Diagnostic::general(format!("cannot read {}: {error}", folder.display()))
        })?;
        for path in files {
            let source = read_file(&path, path.strip_prefix(folder).unwrap_or(&path))?;
            fingerprint = fingerprint.and(source.label).and(source.text);
        }
    }
    Ok(libraries.iter().fold(fingerprint, |all, (name, text)| all.and(name).and(text)))
}

fn rust_files(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for entry in fs::read_dir(folder)? {
        let (path, name) = entry.map(|entry| (entry.path(), entry.file_name()))?;
        match name.as_encoded_bytes() {
            [b'.', ..] => {}
            _ if path.is_dir() => files.append(&mut rust_files(&path)?),
            name => files.extend(name.ends_with(b".rs").then_some(path)),
        }
    }
    files.sort();
    Ok(files)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn of(files: &[(&str, &str)], library: &str) -> Fingerprint {
        let folder = std::env::temp_dir().join(format!("schemite-release-{}", std::process::id()));
        fs::create_dir_all(folder.join("heap")).unwrap();
        files.iter().for_each(|(path, text)| fs::write(folder.join(path), text).unwrap());
        let found = fingerprint(&[&folder], &[("(a)", library)]).unwrap();
        fs::remove_dir_all(folder).unwrap();
        found
    }

    #[test]
    fn it_follows_the_source_and_nothing_else() {
        let first = of(&[("heap/mod.rs", "a\nb\n")], "1");
        assert!(first == of(&[("heap/mod.rs", "a\r\nb\r\n"), (".#a.rs", ""), ("a.rs~", "")], "1"));
        assert!(first != of(&[("heap/mod.rs", "a\nc\n")], "1"));
        assert!(first != of(&[("heap.rs", "a\nb\n")], "1"));
        assert!(first != of(&[("heap/mod.rs", "a\nb\n")], "2"));
    }
}
