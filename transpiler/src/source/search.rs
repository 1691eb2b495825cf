//! Finding the file that holds a library.

use super::files::{Contents, read_as, with_libraries};
use super::{Encoding, Loader, Source, layout};
use crate::Diagnostic;
use std::cell::{OnceCell, RefCell};
use std::path::{Path, PathBuf};

/// How many entries of one folder's tree are looked through for files not named after their
/// libraries. A program may be run from a folder as large as a home.
const INDEXED_ENTRIES: usize = 20_000;

/// Finds libraries in folders: `(a b)` is `a/b.sls`, or else wherever a file defines it.
#[derive(Default)]
pub struct SearchPath {
    folders: Vec<PathBuf>,
    encoding: Encoding,
    read: RefCell<Vec<PathBuf>>,
    akku_trees: OnceCell<Vec<PathBuf>>,
    /// For each folder, the files under it that hold libraries.
    index: OnceCell<Vec<Vec<(PathBuf, Contents)>>>,
}

impl SearchPath {
    /// Searches `folders` in order.
    pub fn new(folders: Vec<PathBuf>) -> SearchPath {
        SearchPath { folders, ..SearchPath::default() }
    }

    /// Reads the files that are not Unicode in this `encoding`.
    pub fn with_encoding(self, encoding: Encoding) -> SearchPath {
        SearchPath { encoding, ..self }
    }

    /// The files that have been read through this path since the last call.
    pub fn take_files_read(&self) -> Vec<PathBuf> {
        self.read.take()
    }

    /// Reads the file at `path`, labelled by its place under the folder that holds it.
    pub fn read(&self, path: &Path) -> Result<Source, Diagnostic> {
        let roots = self.folders.iter().chain(self.akku_trees.get().into_iter().flatten());
        let within = roots.filter_map(|folder| path.strip_prefix(folder).ok());
        let relative = within.filter(|relative| relative.is_relative());
        let relative = relative.min_by_key(|relative| relative.as_os_str().len());
        let label = relative.or(path.file_name().map(Path::new)).unwrap_or(path);
        let source = read_as(path, label, self.encoding)?;
        self.read.borrow_mut().push(path.to_owned());
        Ok(source)
    }

    /// The working folder, unless the path is empty: then no file is to be read at all.
    fn working_folder(&self) -> impl Iterator<Item = &Path> {
        self.folders.first().map(|_| Path::new("")).into_iter()
    }

    fn akku_trees(&self) -> &[PathBuf] {
        let find = || self.folders.iter().filter_map(|folder| layout::akku_tree(folder)).collect();
        self.akku_trees.get_or_init(find)
    }

    fn index(&self) -> &[Vec<(PathBuf, Contents)>] {
        // A folder that cannot be listed holds nothing for us.
        let files = |folder| layout::source_files(folder, INDEXED_ENTRIES, |_, _| {});
        self.index.get_or_init(|| {
            self.folders.iter().map(|folder| with_libraries(files(folder), self.encoding)).collect()
        })
    }

    /// The first file in `folders` that is named after the library, and may define it.
    fn named_file(&self, folders: &[PathBuf], name: &[&str]) -> Option<PathBuf> {
        self.defining(folders.iter().flat_map(|folder| layout::named_files(folder, name)), name)
    }

    /// The first of `files` that may define the library.
    fn defining(&self, mut files: impl Iterator<Item = PathBuf>, name: &[&str]) -> Option<PathBuf> {
        files.find(|path| {
            let contents = Contents::of(path, self.encoding);
            matches!(contents, Contents::Faulty) || contents.defines(name)
        })
    }

    /// The file that defines the library, in the first folder that has one.
    fn indexed_file(&self, name: &[&str]) -> Result<Option<PathBuf>, Diagnostic> {
        for files in self.index() {
            let mut paths = files.iter().filter(|file| file.1.defines(name)).map(|file| &file.0);
            let Some(first) = paths.next() else { continue };
            let Some(second) = paths.next() else { return Ok(Some(first.clone())) };
            let (first, second, name) = (first.display(), second.display(), name.join(" "));
            let message = format!("both {first} and {second} define the library ({name})");
            let help = Some("put the folder of the one you mean first on the library path".into());
            return Err(Diagnostic { help, ..Diagnostic::general(message) });
        }
        Ok(None)
    }
}

impl Loader for SearchPath {
    fn library(&self, name: &[&str]) -> Result<Option<Source>, Diagnostic> {
        self.named_file(&self.folders, name).map(|path| self.read(&path)).transpose()
    }

    /// Akku installs its own SRFIs and `(scheme base)`, which need variants for each
    /// implementation. So its trees come after the built-in libraries.
    fn installed_library(&self, name: &[&str]) -> Result<Option<Source>, Diagnostic> {
        self.named_file(self.akku_trees(), name).map(|path| self.read(&path)).transpose()
    }

    /// After any file on the path come the variants for Chez Scheme, and then the working folder,
    /// which is where that looks first.
    fn stray_library(&self, name: &[&str]) -> Result<Option<Source>, Diagnostic> {
        let roots = self.folders.iter().chain(self.akku_trees());
        let for_chez = roots.flat_map(|folder| layout::chez_files(folder, name));
        let at_hand = self.working_folder().flat_map(|here| layout::named_files(here, name));
        let found =
            self.indexed_file(name)?.or_else(|| self.defining(for_chez.chain(at_hand), name));
        found.map(|path| self.read(&path)).transpose()
    }

    fn describe_search(&self, name: &[&str]) -> Option<String> {
        let roots = || self.folders.iter().chain(self.akku_trees());
        let stem = layout::stems(name).into_iter().next()?;
        if let Some(path) = roots().flat_map(|root| layout::named_files(root, name)).next() {
            let contents = Contents::of(&path, self.encoding);
            let other = contents.names().first().map(|name| format!("({})", name.join(" ")));
            return Some(format!("{} defines {}", path.display(), other.unwrap_or("none".into())));
        }
        if let Some(path) = roots().flat_map(|root| layout::foreign_files(root, name)).next() {
            let path = path.display();
            return Some(format!("{path} is for another Scheme; write {stem}.schemite.sls"));
        }
        let show = |folder: &PathBuf| layout::or_current(folder).display().to_string();
        let folders = roots().map(show).collect::<Vec<_>>().join(", ");
        (!folders.is_empty()).then(|| format!("looked for {stem}.sls and the like in {folders}"))
    }

    fn include(&self, from: &Path, name: &str) -> Result<Source, Diagnostic> {
        let beside = from.parent().unwrap_or(Path::new("")).join(name);
        let on_path = self.folders.iter().chain(self.akku_trees()).map(|folder| folder.join(name));
        let at_hand = self.working_folder().map(|here| here.join(name));
        let found =
            [beside.clone()].into_iter().chain(on_path).chain(at_hand).find(|it| it.is_file());
        self.read(&found.unwrap_or(beside))
    }
}
