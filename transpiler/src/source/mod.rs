//! Source text: where it comes from, how it is read, and how positions lead back to it.

mod encoding;
mod files;
pub(crate) mod guile_modules;
pub(crate) mod language;
mod layout;
mod library_name;
mod map;
mod read;
mod search;
mod sources;

pub use encoding::Encoding;
pub use files::{
    built_in_sources, is_descriptor, library_files, library_names, program_files, read_file,
};
#[cfg(feature = "editor")]
pub(crate) use layout::{files_under, is_scheme};
pub use library_name::LibraryId;
pub(crate) use library_name::{Reference, declared_name, integer, keyword_form};
pub(crate) use map::Lines;
pub use read::starts_with_library;
pub(crate) use read::{is_incomplete, read, read_in};
pub use search::SearchPath;
pub(crate) use sources::Sources;

use crate::Diagnostic;
use std::path::{Path, PathBuf};

/// The text of a file.
#[derive(Clone, Debug)]
pub struct Source {
    /// Where it is. Diagnostics show this, and `include` starts from it.
    pub path: PathBuf,
    /// What generated code and backtraces call it: a relative path with forward slashes.
    pub label: String,
    /// The text, whose lines end in line feeds.
    pub text: String,
}

impl Source {
    /// Text that is in no file of its own.
    pub fn unfiled(label: &str, text: &str) -> Source {
        Source { path: label.into(), label: label.into(), text: text.into() }
    }

    /// The same for text that a host has read, which may still have a file's marks and line endings.
    pub(crate) fn of_host(label: &str, text: &str) -> Source {
        let text = text.strip_prefix('\u{FEFF}').unwrap_or(text);
        Source::unfiled(label, &text.replace("\r\n", "\n").replace('\r', "\n"))
    }

    /// What is the same for a file by whichever path it is reached.
    pub(crate) fn identity(&self) -> PathBuf {
        self.path.canonicalize().unwrap_or_else(|_| self.path.clone())
    }
}

/// Where the pipeline gets its text: it does no I/O of its own.
pub trait Loader {
    /// The file that should hold the library with this name, if there is one.
    fn library(&self, name: &[&str]) -> Result<Option<Source>, Diagnostic>;

    /// The file of a library that a package manager has installed. Built-in ones come first.
    fn installed_library(&self, _name: &[&str]) -> Result<Option<Source>, Diagnostic> {
        Ok(None)
    }

    /// Any file that defines the library, as a last resort. This search may take longer.
    fn stray_library(&self, _name: &[&str]) -> Result<Option<Source>, Diagnostic> {
        Ok(None)
    }

    /// Says where [`library`](Self::library) looked.
    fn describe_search(&self, name: &[&str]) -> Option<String>;

    /// The file that `(include name)` in the file at `from` means.
    fn include(&self, from: &Path, name: &str) -> Result<Source, Diagnostic>;
}

/// A loader that finds nothing.
pub(crate) struct NoFiles;

impl Loader for NoFiles {
    fn library(&self, _: &[&str]) -> Result<Option<Source>, Diagnostic> {
        Ok(None)
    }

    fn describe_search(&self, _: &[&str]) -> Option<String> {
        None
    }

    fn include(&self, _: &Path, name: &str) -> Result<Source, Diagnostic> {
        Err(Diagnostic::general(format!("a script cannot include {name}")))
    }
}
