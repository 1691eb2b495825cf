//! How a test program is loaded, whether to be compiled or interpreted.
#![allow(dead_code, reason = "the build script and each test use a part of it")]

use schemite_transpiler::source::{SearchPath, read_file};
use schemite_transpiler::{Diagnostics, Dialect, Session, Unit};
use std::path::{Path, PathBuf};

/// Every program in these folders is a test, and so is each `main.sps` one folder down.
pub const FOLDERS: [&str; 5] = ["cases", "dialects", "language", "libraries", "wild"];

/// A program, by its path in this package. Its libraries are in its folder, or in `libraries`.
pub struct Program(pub PathBuf);

impl Program {
    /// Every program, in order.
    pub fn all() -> Vec<Program> {
        let package = Path::new(env!("CARGO_MANIFEST_DIR"));
        let folders = FOLDERS.iter().flat_map(|folder| package.join(folder).read_dir());
        let paths = folders.flatten().flatten().map(|entry| {
            if entry.path().is_dir() { entry.path().join("main.sps") } else { entry.path() }
        });
        let is_program = |path: &PathBuf| {
            path.is_file() && path.extension().is_some_and(|e| e == "sps" || e == "scm")
        };
        let mut paths: Vec<PathBuf> = paths.filter(is_program).collect();
        paths.sort();
        paths
            .iter()
            .flat_map(|path| path.strip_prefix(package))
            .map(|p| Program(p.into()))
            .collect()
    }

    pub fn path(&self) -> PathBuf {
        Path::new(env!("CARGO_MANIFEST_DIR")).join(&self.0)
    }

    /// A program in `dialects` is in the one that its name starts with, if that is a dialect.
    fn dialect(&self) -> Dialect {
        let name = self.0.strip_prefix("dialects").map(Path::to_string_lossy).unwrap_or_default();
        name.split(['-', '.']).next().and_then(|word| word.parse().ok()).unwrap_or_default()
    }

    /// Whether it runs for millions of steps, to show that space or depth is no obstacle.
    pub fn is_long(&self) -> bool {
        let name = self.0.file_name().unwrap_or_default().to_string_lossy();
        name.starts_with("tail-") || name.starts_with("deep-")
    }

    pub fn folder(&self) -> PathBuf {
        self.path().with_file_name("")
    }

    pub fn in_session<R: Send>(&self, job: impl FnOnce(&Session) -> R + Send) -> R {
        let shared = Path::new(env!("CARGO_MANIFEST_DIR")).join("libraries");
        let path = SearchPath::new(vec![self.folder(), shared]);
        Session::run(schemite_stdlib::BUILT_INS, path, |session| job(session))
    }

    pub fn load(&self, session: &Session) -> Result<Unit, Diagnostics> {
        let label = Path::new(self.0.file_name().unwrap_or_default());
        session.set_dialect(self.dialect());
        session.load(vec![read_file(&self.path(), label)?])
    }
}
