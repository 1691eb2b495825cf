//! From files to a program, a crate, or the expansion of a macro.
//!
//! The compiler's output becomes a private module, the *implementation*. This adds the functions
//! that users call, the way for one crate to import another's libraries, and the files of a cargo
//! project.

mod api;
pub(crate) mod comments;
mod description;
mod file_names;
mod files;
mod implementation;
mod inline;
mod manifest;
mod release;
mod shards;
mod signature;
mod standard;
mod testing;
mod typed;
mod writing;

pub use crate::compile::emit::spelling::{scheme_name, written_symbol};
pub use crate::fingerprint::Fingerprint;
pub use description::Package;
pub use file_names::is_reserved_on_windows;
pub use files::{CRATE_ROOT, Crate, Dependency, Files};
pub use manifest::{FACADE, INSIDE, LAID_FOLDER, LINKS_PREFIX, Origin, check_package_name};
pub use release::RUST_FOLDERS;
pub use shards::{Program, Shard};
pub use standard::standard_library;
pub use typed::SignatureFile;
pub use writing::{io_failure, replace_file};

use crate::compile::{Options, Stage};
use crate::lint;
use crate::source::{SearchPath, Source, is_descriptor, library_files};
use crate::{BuiltIns, Diagnostic, Diagnostics, Dialect, Session, Unit};
use description::{Log, Recorder};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard};

/// The name of the Rust module that holds the implementation.
pub const IMPLEMENTATION: &str = "__scheme";

/// The file in cargo's `OUT_DIR` that a build script leaves its modules in.
pub const BUILT_FILE: &str = "schemite-libraries.rs";

/// Source files, and where their imports come from.
pub struct Project {
    built_ins: BuiltIns,
    release: &'static str,
    /// Where libraries are looked for, after the packages.
    pub path: SearchPath,
    /// The libraries, and at most one program.
    pub sources: Vec<Source>,
    /// The language of the program or block.
    pub dialect: Dialect,
    /// The libraries of other crates.
    pub packages: Vec<Package>,
}

/// A project whose macros have been expanded.
pub struct Loaded<'a> {
    session: &'a Session,
    unit: Unit,
    release: &'a str,
    packages: &'a [Package],
    log: &'a Mutex<Log>,
}

impl Project {
    /// A project with no files yet, for the standard library with these `built_ins` and `release`.
    pub fn new(built_ins: BuiltIns, release: &'static str, path: SearchPath) -> Project {
        Project {
            built_ins,
            release,
            path,
            sources: Vec::new(),
            dialect: Dialect::default(),
            packages: Vec::new(),
        }
    }

    /// Adds a file, unless the project has it.
    pub fn add_file(&mut self, path: &Path) -> Result<(), Diagnostic> {
        if !self.sources.iter().any(|source| source.path == path) {
            self.sources.push(self.path.read(path)?);
        }
        Ok(())
    }

    /// Adds a file, or the libraries under a folder.
    pub fn add(&mut self, path: &Path) -> Result<(), Diagnostic> {
        let files = if path.is_dir() { library_files(path)? } else { vec![path.to_owned()] };
        if files.is_empty() {
            return Err(Diagnostic::general(format!("{} holds no library", path.display())));
        }
        files.iter().try_for_each(|file| self.add_file(file))
    }

    /// Where the imports of what is at `path` are likely to be: in a folder itself, beside a
    /// program, or for the library `(a b)` in `lib/a/b.sls`, in `lib`. What comes through a pipe
    /// has the current folder.
    pub fn root_of(path: &Path) -> PathBuf {
        if path.is_dir() {
            return path.to_owned();
        } else if is_descriptor(path) {
            return PathBuf::new();
        }
        let name = crate::source::library_names(path).into_iter().next().unwrap_or_default();
        Project::root_of_library(path, &name)
    }

    /// The same for a file whose first library has these words in its `name`.
    pub(crate) fn root_of_library(path: &Path, name: &[String]) -> PathBuf {
        let folder = path.parent().unwrap_or(Path::new(""));
        let within = PathBuf::from_iter(name.iter().take(name.len().saturating_sub(1)));
        let root =
            folder.ancestors().nth(within.iter().count()).filter(|_| folder.ends_with(&within));
        root.unwrap_or(folder).to_owned()
    }

    /// Expands the project for `job`. What its macros print goes to standard error.
    pub fn load<R: Send>(
        self,
        job: impl FnOnce(&Loaded) -> Result<R, Diagnostics> + Send,
    ) -> Result<R, Diagnostics> {
        self.load_with(Session::load, job)
    }

    /// Like [`load`](Self::load), but the program ends by calling its `main`, as a script does.
    pub fn load_script<R: Send>(
        self,
        job: impl FnOnce(&Loaded) -> Result<R, Diagnostics> + Send,
    ) -> Result<R, Diagnostics> {
        self.load_with(Session::load_script, job)
    }

    /// Like [`load`](Self::load), but a plain file in a classic dialect becomes a library that
    /// exports its definitions.
    pub fn load_libraries<R: Send>(
        self,
        job: impl FnOnce(&Loaded) -> Result<R, Diagnostics> + Send,
    ) -> Result<R, Diagnostics> {
        self.load_with(|session, sources| session.libraries.load_libraries(sources), job)
    }

    fn load_with<R: Send>(
        self,
        expand: impl FnOnce(&Session, Vec<Source>) -> Result<Unit, Diagnostics> + Send,
        job: impl FnOnce(&Loaded) -> Result<R, Diagnostics> + Send,
    ) -> Result<R, Diagnostics> {
        let Project { built_ins, release, path, sources, dialect, packages } = self;
        let log = Arc::new(Mutex::new(Log::starting_with(path.take_files_read())));
        let recorder = Recorder { packages: packages.clone(), path, log: log.clone() };
        Session::run(built_ins, recorder, |session| {
            session.set_dialect(dialect);
            session.divert_output();
            job(&Loaded {
                session,
                unit: expand(session, sources)?,
                release,
                packages: &packages,
                log: &log,
            })
        })
    }
}

/// The signature file that a first conversion of `library` with `--typed` would write.
#[cfg(feature = "editor")]
pub(crate) fn proposed_signatures(session: &Session, library: &crate::LibraryId) -> Option<String> {
    let unit = Unit { libraries: vec![library.clone()], program: None };
    let log = Mutex::new(Log::starting_with(Vec::new()));
    let loaded = Loaded { session, unit, release: "", packages: &[], log: &log };
    let linkage = implementation::Linkage::Direct;
    let implementation =
        loaded.implementation(&loaded.unit.libraries, linkage, false, None).ok()?;
    loaded.api(&implementation, Some(&SignatureFile::read(Path::new("")).ok()?)).ok()?.signatures
}

impl Loaded<'_> {
    /// What is suspect in the code, though it is valid.
    pub fn warnings(&self) -> Vec<Diagnostic> {
        self.session.warnings(&self.unit)
    }

    /// What is suspect unless the code makes it good while it runs.
    pub fn doubts(&self) -> Vec<Diagnostic> {
        lint::doubts(&self.session.libraries, &self.unit)
    }

    /// The code with all its macros expanded.
    pub fn core(&self) -> String {
        self.session.print_core(&self.unit)
    }

    /// Which procedures have plain functions, and why the others have none.
    pub fn explanation(&self) -> String {
        self.session.explanation(&Vec::from_iter(self.unit.all().cloned()), &Options::default())
    }

    /// The code as it is at one `stage` of the compiler.
    pub fn listing(&self, stage: Stage) -> String {
        self.session.listing(&Vec::from_iter(self.unit.all().cloned()), &Options::default(), stage)
    }

    /// The files that the code was read from, and those that its macros read.
    pub fn files_read(&self) -> Vec<PathBuf> {
        let mut files = self.session.files_read_by_macros();
        files.extend_from_slice(&self.log().files);
        files.sort();
        files.dedup();
        files
    }

    fn log(&self) -> MutexGuard<'_, Log> {
        Log::open(self.log)
    }
}
