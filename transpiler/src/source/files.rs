//! Source files on disk.

use super::encoding::{Encoding, decode};
use super::language::has_guile_forms;
use super::layout::{self, SourceFile};
use super::{Source, declared_name};
use crate::Diagnostic;
use crate::collections::Set;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Component, Path, PathBuf};

const MAX_FILE_BYTES: u64 = 256 << 20;

/// Reads and decodes the file at `path`.
pub fn read_file(path: &Path, label: &Path) -> Result<Source, Diagnostic> {
    read_as(path, label, Encoding::default())
}

pub(super) fn read_as(path: &Path, label: &Path, fallback: Encoding) -> Result<Source, Diagnostic> {
    let bytes = read_bytes(path).map_err(|error| unreadable(path, &error))?;
    let parts = label.components().filter(|part| matches!(part, Component::Normal(_)));
    let parts: Vec<_> = parts.map(|part| part.as_os_str().to_string_lossy()).collect();
    Ok(Source {
        path: path.to_owned(),
        label: parts.join("/"),
        text: decode(path, &bytes, fallback)?,
    })
}

/// The content of a file, which may be a device that never ends.
fn read_bytes(path: &Path) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    File::open(path)?.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes)?;
    match bytes.len() as u64 <= MAX_FILE_BYTES {
        true => Ok(bytes),
        false => Err(io::Error::other(format!("it is over {} MB", MAX_FILE_BYTES >> 20))),
    }
}

fn unreadable(path: &Path, error: &io::Error) -> Diagnostic {
    Diagnostic::general(format!("cannot read {}: {error}", path.display()))
}

/// What a look at a file shows about its libraries.
pub(super) enum Contents {
    /// The words of the name of each.
    Libraries(Vec<Vec<String>>),
    /// It seems to have some, but has an error too, which is reported if the file is used.
    Faulty,
}

impl Contents {
    pub fn of(path: &Path, encoding: Encoding) -> Contents {
        // An undecodable string does not hide the names.
        let source =
            read_as(path, path, encoding).or_else(|_| read_as(path, path, Encoding::Latin1));
        let Ok(Source { text, .. }) = source else { return Contents::Faulty };
        if !text.contains("library") && !text.contains("define-module") {
            return Contents::Libraries(Vec::new());
        }
        let names = super::read::read_libraries(&text, 0).and_then(|forms| {
            forms.iter().filter_map(declared_name).map(|name| Ok(name?.parts)).collect()
        });
        let openings = ["(library", "(define-library", "(define-module ("];
        let opens_library = |line: &str| openings.iter().any(|opening| line.starts_with(opening));
        match names {
            Err(_) if text.lines().map(str::trim_start).any(opens_library) => Contents::Faulty,
            names => Contents::Libraries(names.unwrap_or_default()),
        }
    }

    pub fn names(&self) -> &[Vec<String>] {
        if let Contents::Libraries(names) = self { names } else { &[] }
    }

    /// Whether the file is known to define the library `name`.
    pub fn defines(&self, name: &[&str]) -> bool {
        self.names().iter().any(|defined| defined == name)
    }
}

/// Those `files` that hold libraries. Of several with one stem, a later one counts only if it
/// defines another library, and of identical files only the first.
pub(super) fn with_libraries(
    files: Vec<SourceFile>,
    encoding: Encoding,
) -> Vec<(PathBuf, Contents)> {
    let mut chosen: Vec<(PathBuf, Contents)> = Vec::new();
    for rivals in files.chunk_by(|a, b| a.stem == b.stem) {
        let first = chosen.len();
        for file in rivals {
            let contents = Contents::of(&file.path, encoding);
            let preferred = &chosen[first..];
            let is_new = |name| !preferred.iter().any(|(_, other)| other.names().contains(name));
            let counts = match &contents {
                _ if preferred.iter().any(|(_, other)| matches!(other, Contents::Faulty)) => false,
                Contents::Faulty => preferred.is_empty(),
                Contents::Libraries(names) => !names.is_empty() && names.iter().all(is_new),
            };
            chosen.extend(counts.then(|| (file.path.clone(), contents)));
        }
    }
    // A library is often linked or copied to a second name, such as one without its version.
    let mut seen = Set::default();
    chosen.retain(|(path, _)| std::fs::read(path).map_or(true, |bytes| seen.insert(bytes)));
    chosen
}

fn all_source_files(folder: &Path) -> Result<Vec<SourceFile>, Diagnostic> {
    let mut failure = None;
    let files = layout::source_files(folder, usize::MAX, |folder, error| {
        failure.get_or_insert(unreadable(folder, &error));
    });
    failure.map_or(Ok(files), Err)
}

/// The files under `folder` that hold libraries, in a fixed order. Those for other
/// implementations, such as `a.guile.sls`, are left out, and so is one with a variant for schemite.
/// Guile modules count only in a folder that has no other library.
pub fn library_files(folder: &Path) -> Result<Vec<PathBuf>, Diagnostic> {
    let files = with_libraries(all_source_files(folder)?, Encoding::default());
    let is_module = |path: &PathBuf| {
        read_as(path, path, Encoding::Latin1).is_ok_and(|source| has_guile_forms(&source.text))
    };
    let (modules, libraries): (_, Vec<_>) =
        files.into_iter().map(|(path, _)| path).partition(is_module);
    Ok(if libraries.is_empty() { modules } else { libraries })
}

/// The files under `folder` that hold programs: no library, and not a part of another file, which
/// would name them in a string.
pub fn program_files(folder: &Path) -> Vec<PathBuf> {
    let files = layout::files_under(folder, usize::MAX, |_, _| {});
    let read = |path: PathBuf| read_as(&path, &path, Encoding::Latin1).ok();
    let sources = Vec::from_iter(
        files.into_iter().filter(|path| layout::is_scheme(path) && path.is_file()).filter_map(read),
    );
    let lines = sources.iter().flat_map(|source| source.text.lines());
    let code = lines.filter(|line| !line.trim_start().starts_with(';'));
    let strings = code.flat_map(|line| line.split('"').skip(1).step_by(2));
    let named = Set::from_iter(strings.filter_map(|name| Path::new(name).file_name()));
    let is_program = |path: &&PathBuf| {
        let is_part = [
            path.file_name(),
            path.file_stem().filter(|_| path.extension() == Some("scm".as_ref())),
        ]
        .into_iter()
        .any(|name| name.is_some_and(|name| named.contains(name)));
        let contents = Contents::of(path, Encoding::default());
        !is_part && matches!(contents, Contents::Libraries(names) if names.is_empty())
    };
    sources.iter().map(|source| &source.path).filter(is_program).cloned().collect()
}

/// Whether `path` stands for something that the process has open, as `/dev/stdin` does.
pub fn is_descriptor(path: &Path) -> bool {
    ["/dev/stdin", "/dev/fd", "/proc/self/fd"].iter().any(|start| path.starts_with(start))
}

/// The words of the name of each library that the file at `path` defines. A pipe or a device
/// shows none, since a look would use up its text.
pub fn library_names(path: &Path) -> Vec<Vec<String>> {
    if !path.is_file() {
        return Vec::new();
    }
    Contents::of(path, Encoding::default()).names().to_vec()
}

/// The name and text of each built-in library under `folders`, kept for as long as the process
/// lasts. The file `a/b.sls` holds `(a b)`.
pub fn built_in_sources(
    folders: &[PathBuf],
) -> Result<&'static [(&'static str, &'static str)], Diagnostic> {
    let mut sources = Vec::new();
    for folder in folders {
        for SourceFile { path, .. } in all_source_files(folder)? {
            let source =
                read_file(&path, &path.strip_prefix(folder).unwrap_or(&path).with_extension(""))?;
            sources.push((
                &*format!("({})", source.label.replace('/', " ")).leak(),
                &*source.text.leak(),
            ));
        }
    }
    Ok(sources.leak())
}
