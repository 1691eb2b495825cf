//! The open files, whose text counts in place of what is on disk.

use super::text::Text;
use crate::package::Project;
use crate::source::{Encoding, Loader, SearchPath, Source, read_file};
use crate::{Diagnostic, Dialect};
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

/// What an editor has open, and how source is found and read.
#[derive(Default)]
pub struct Workspace {
    /// Where libraries are looked for, after the folder that a file's own place suggests.
    pub folders: Vec<PathBuf>,
    /// The language of the programs that do not name their own.
    pub dialect: Dialect,
    /// How to read the files that are not Unicode.
    pub encoding: Encoding,
    /// Each open file, with its text.
    pub open: Vec<(PathBuf, String)>,
}

pub(super) struct Buffers {
    pub folders: Vec<PathBuf>,
    pub dialect: Dialect,
    encoding: Encoding,
    open: Vec<Buffer>,
}

struct Buffer {
    source: Source,
    identity: PathBuf,
    text: OnceLock<Arc<Text>>,
}

impl Buffers {
    pub fn new(Workspace { folders, dialect, encoding, open }: Workspace) -> Buffers {
        let buffer = |(path, mut text): (PathBuf, String)| {
            if text.contains('\r') {
                text = text.replace("\r\n", "\n").replace('\r', "\n");
            }
            let source = Source { label: path.display().to_string(), path, text };
            Buffer { identity: source.identity(), source, text: OnceLock::new() }
        };
        Buffers { folders, dialect, encoding, open: open.into_iter().map(buffer).collect() }
    }

    pub fn paths(&self) -> impl Iterator<Item = &PathBuf> {
        self.open.iter().map(|buffer| &buffer.source.path)
    }

    /// The text of the file at `path`, if it is open.
    pub fn text(&self, path: &Path) -> Option<Arc<Text>> {
        let identity = path.canonicalize().unwrap_or_else(|_| path.to_owned());
        let Buffer { source, text, .. } = self.open.iter().find(|it| it.identity == identity)?;
        Some(text.get_or_init(|| Arc::new(Text::mended(source.clone(), self.dialect))).clone())
    }

    /// The text of the file at `path`, open or not.
    pub fn read(&self, path: &Path) -> Option<Arc<Text>> {
        let saved = || read_file(path, path).ok().map(|source| Arc::new(Text::sound(source)));
        self.text(path).or_else(|| path.is_file().then(saved)?)
    }

    /// The folders in which the imports of `text` are looked for.
    pub fn folders_for(&self, text: &Text) -> Vec<PathBuf> {
        let root = Project::root_of_library(&text.mended.path, &text.library_name());
        let others = self.folders.iter().filter(|folder| **folder != root).cloned();
        Vec::from_iter(std::iter::once(root.clone()).chain(others))
    }

    pub fn loader(self: &Arc<Self>, text: &Text) -> Overlay {
        let path = SearchPath::new(self.folders_for(text)).with_encoding(self.encoding);
        Overlay { buffers: self.clone(), path }
    }
}

/// A search path with the open files laid over it.
pub(super) struct Overlay {
    buffers: Arc<Buffers>,
    path: SearchPath,
}

type Found = Result<Option<Source>, Diagnostic>;

impl Overlay {
    fn latest(&self, saved: Source) -> Source {
        self.buffers.text(&saved.path).map_or(saved, |text| text.mended.clone())
    }
}

impl Loader for Overlay {
    fn library(&self, name: &[&str]) -> Found {
        Ok(self.path.library(name)?.map(|source| self.latest(source)))
    }

    fn installed_library(&self, name: &[&str]) -> Found {
        Ok(self.path.installed_library(name)?.map(|source| self.latest(source)))
    }

    /// An open file may not have been saved yet, or not under this name.
    fn stray_library(&self, name: &[&str]) -> Found {
        let mut open = self.buffers.paths().filter_map(|path| self.buffers.text(path));
        match open.find(|text| text.library_name() == name) {
            Some(text) => Ok(Some(text.mended.clone())),
            None => Ok(self.path.stray_library(name)?.map(|source| self.latest(source))),
        }
    }

    fn describe_search(&self, name: &[&str]) -> Option<String> {
        self.path.describe_search(name)
    }

    fn include(&self, from: &Path, name: &str) -> Result<Source, Diagnostic> {
        let beside = from.parent().unwrap_or(Path::new("")).join(name);
        if let Some(text) = self.buffers.text(&beside) {
            return Ok(text.mended.clone());
        } else if beside.exists() && !beside.is_file() {
            return Err(Diagnostic::general(format!("{name} is not a regular file")));
        }
        self.path.include(from, name).map(|source| self.latest(source))
    }
}
