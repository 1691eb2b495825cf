//! Reads a crate's `Cargo.toml`.

use schemite_transpiler::Diagnostic;
use schemite_transpiler::package::io_failure;
use std::io;
use std::path::Path;
use toml_edit::DocumentMut;

pub const MANIFEST: &str = "Cargo.toml";

/// The manifest of the crate in `folder`.
pub fn read(folder: &Path) -> Result<DocumentMut, Diagnostic> {
    let file = folder.join(MANIFEST);
    parse(&file, &std::fs::read(&file).map_err(|error| io_failure("read", &file, error))?)
}

/// The manifest with this `content`, which is that of `file`.
pub fn parse(file: &Path, content: &[u8]) -> Result<DocumentMut, Diagnostic> {
    let text = str::from_utf8(content).map_err(io::Error::other);
    let manifest = text.and_then(|text| text.parse().map_err(io::Error::other));
    manifest.map_err(|error| io_failure("read", file, error))
}

/// The string that `key` has in `table`.
pub fn text<'a>(manifest: &'a DocumentMut, table: &str, key: &str) -> Option<&'a str> {
    manifest.get(table)?.get(key)?.as_str()
}
