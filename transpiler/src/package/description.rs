//! What one crate tells another about its Scheme libraries.
//!
//! An importer expands their source again, since macros may have to run their procedures. But it
//! uses the crate's own Rust modules in place of those that it gets, which must be the same.

use crate::collections::Set;
use crate::compile::Module;
use crate::expand::Libraries;
use crate::source::{Loader, SearchPath, Source};
use crate::{Diagnostic, LibraryId};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard};

const FILE: &str = "file";
const LIBRARY: &str = "library";
const INCLUDE: &str = "include";
const EVAL: &str = "eval";
const MODULE: &str = "module";
const CONTENTS: &str = "contents";

/// The libraries of another crate, or of another macro call.
#[derive(Clone)]
pub struct Package {
    /// The Rust path of the module that holds its implementation.
    pub(super) path: String,
    /// Each has a kind, a key and a value. A library or an include has a file's number for a value.
    rows: Vec<[String; 3]>,
}

/// Says that a description is of this `release`.
fn heading(release: &str) -> String {
    format!("schemite {release}\n")
}

fn include_key(from: &str, name: &str) -> String {
    format!("{from} {name}")
}

impl Package {
    /// The package with this `description` whose public modules are in the Rust module `owner`.
    /// It must be of the `release` with this fingerprint.
    pub fn new(owner: &str, description: &str, release: &str) -> Result<Package, Diagnostic> {
        let rows =
            description.strip_prefix(&heading(release)).and_then(decode).ok_or_else(|| {
                let owner = owner.trim_start_matches(':');
                Diagnostic::general(format!(
                    "{owner} was converted by another release of schemite; convert it again"
                ))
            })?;
        Ok(Package { path: format!("{owner}::{}", super::IMPLEMENTATION), rows })
    }

    fn value(&self, kind: &str, key: &str) -> Option<&str> {
        self.rows.iter().find(|row| row[0] == kind && row[1] == key).map(|row| &*row[2])
    }

    fn path_of(&self, label: &str) -> PathBuf {
        format!("<{}>/{label}", self.path.trim_end_matches(super::IMPLEMENTATION).trim_matches(':'))
            .into()
    }

    fn source(&self, kind: &str, key: &str) -> Option<Source> {
        let [_, label, text] = self.rows.get(self.value(kind, key)?.parse::<usize>().ok()?)?;
        Some(Source { path: self.path_of(label), ..Source::unfiled(label, text) })
    }

    /// Whether it has compiled a library called `name`.
    pub(super) fn has_compiled(&self, library: &LibraryId) -> bool {
        !library.built_in && self.rows.iter().any(|row| row[0] == MODULE && row[2] == *library.name)
    }

    /// Whether its implementation leads to the transpiler.
    pub(super) fn has_eval(&self) -> bool {
        self.value(EVAL, "").is_some()
    }

    /// Whether it has a Rust module that can stand in for `module`.
    pub(super) fn has_module(&self, module: &Module) -> bool {
        let Some(key) = module.fingerprint.map(|it| it.to_string()) else { return false };
        let contents = Set::from_iter(self.value(CONTENTS, &key).unwrap_or("").split(' '));
        self.value(MODULE, &key).is_some()
            && module.contents.iter().all(|it| contents.contains(&**it))
    }
}

fn decode(mut text: &str) -> Option<Vec<[String; 3]>> {
    let mut fields = Vec::new();
    while let Some((length, rest)) = text.split_once(':') {
        let (field, rest) = rest.split_at_checked(length.parse().ok()?)?;
        fields.push(field.to_owned());
        text = rest.strip_prefix('\n')?;
    }
    Some(fields.as_chunks().0.to_vec())
}

/// What a [`Recorder`] has been asked.
pub struct Log {
    /// The files that were read from disk.
    pub files: Vec<PathBuf>,
    /// Each include: the file that it was in, the name that it gave, and what that meant.
    includes: Vec<(PathBuf, String, Source)>,
}

impl Log {
    pub fn starting_with(files: Vec<PathBuf>) -> Log {
        Log { files, includes: Vec::new() }
    }

    pub fn open(log: &Mutex<Log>) -> MutexGuard<'_, Log> {
        log.lock().expect("nothing panics while it has the log")
    }

    /// The description of the package that holds the declared `libraries`, as these `modules`.
    pub fn describe(
        &self,
        libraries: &Libraries,
        release: &str,
        modules: &[Module],
        has_eval: bool,
    ) -> String {
        let files = libraries.sources.map.files();
        let mut entries = Vec::new();
        for (library, position) in libraries.declared_libraries() {
            let file = libraries.sources.map.file(position.file).filter(|_| !library.built_in);
            entries.extend(file.map(|file| {
                (LIBRARY, libraries.words_of(&library).join(" "), file.source.clone())
            }));
        }
        for (from, name, source) in &self.includes {
            let from = files.iter().find(|file| file.source.path == *from);
            let key = include_key(from.map_or("", |file| &file.source.label), name);
            entries.push((INCLUDE, key, source.clone()));
        }
        entries.sort_by(|a, b| (a.0, &a.1).cmp(&(b.0, &b.1)));

        let mut rows: Vec<[String; 3]> = Vec::new();
        for (kind, key, Source { label, text, .. }) in entries {
            let file = [FILE.to_owned(), label, text];
            let number = rows.iter().position(|row| *row == file).unwrap_or_else(|| {
                rows.push(file);
                rows.len() - 1
            });
            rows.push([kind.to_owned(), key, number.to_string()]);
        }
        for Module { library, fingerprint, contents, .. } in modules {
            let Some(key) = fingerprint.map(|it| it.to_string()) else { continue };
            rows.push([MODULE.into(), key.clone(), library.name.to_string()]);
            rows.extend(library.built_in.then(|| [CONTENTS.into(), key, contents.join(" ")]));
        }
        rows.extend(has_eval.then(|| [EVAL, "", ""].map(str::to_owned)));
        let fields = rows.iter().flatten().map(|field| format!("{}:{field}\n", field.len()));
        heading(release) + &fields.collect::<String>()
    }
}

/// Looks in packages and then on a path, and keeps a log.
pub struct Recorder {
    pub packages: Vec<Package>,
    pub path: SearchPath,
    pub log: Arc<Mutex<Log>>,
}

impl Recorder {
    fn note(&self, change: impl FnOnce(&mut Log)) {
        let mut log = Log::open(&self.log);
        log.files.extend(self.path.take_files_read());
        change(&mut log);
    }
}

impl Loader for Recorder {
    fn library(&self, name: &[&str]) -> Result<Option<Source>, Diagnostic> {
        let packaged =
            self.packages.iter().find_map(|other| other.source(LIBRARY, &name.join(" ")));
        let found = packaged.map_or_else(|| self.path.library(name), |source| Ok(Some(source)));
        found.inspect(|_| self.note(|_| {}))
    }

    fn installed_library(&self, name: &[&str]) -> Result<Option<Source>, Diagnostic> {
        self.path.installed_library(name).inspect(|_| self.note(|_| {}))
    }

    fn stray_library(&self, name: &[&str]) -> Result<Option<Source>, Diagnostic> {
        self.path.stray_library(name).inspect(|_| self.note(|_| {}))
    }

    fn describe_search(&self, name: &[&str]) -> Option<String> {
        self.path.describe_search(name)
    }

    fn include(&self, from: &Path, name: &str) -> Result<Source, Diagnostic> {
        let packaged = self.packages.iter().find_map(|package| {
            let label = from.to_str()?.strip_prefix(package.path_of("").to_str()?)?;
            package.source(INCLUDE, &include_key(label, name))
        });
        let source = packaged.map_or_else(|| self.path.include(from, name), Ok)?;
        self.note(|log| log.includes.push((from.to_owned(), name.to_owned(), source.clone())));
        Ok(source)
    }
}
