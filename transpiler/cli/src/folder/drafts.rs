//! Replacing many files at once.

use schemite_transpiler::Diagnostic;
use schemite_transpiler::package::io_failure;
use std::fs;
use std::path::{Path, PathBuf};

const DRAFTS: &str = ".schemite-drafts";

/// New contents for files, all written before any is used, so that a full disk changes nothing.
pub struct Drafts {
    folder: PathBuf,
    /// Each draft, and the file that it is to become.
    moves: Vec<(PathBuf, PathBuf)>,
}

impl Drafts {
    pub fn write<'a>(
        home: &Path,
        files: impl IntoIterator<Item = (&'a String, &'a Vec<u8>)>,
    ) -> Result<Drafts, Diagnostic> {
        let mut drafts = Drafts { folder: home.join(DRAFTS), moves: Vec::new() };
        drafts.discard();
        for (path, content) in files {
            let draft = drafts.folder.join(drafts.moves.len().to_string());
            let file = home.join(path);
            let written =
                fs::create_dir_all(&drafts.folder).and_then(|()| fs::write(&draft, content));
            written.map_err(|error| io_failure("write", &file, error))?;
            drafts.moves.push((draft, file));
        }
        Ok(drafts)
    }

    pub fn put_in_place(self) -> Result<(), Diagnostic> {
        self.moves.iter().try_for_each(|(draft, file)| {
            let made = file.parent().map_or(Ok(()), fs::create_dir_all);
            made.and_then(|()| fs::rename(draft, file)).map_err(|e| io_failure("write", file, e))
        })
    }

    /// Removes what this run or a killed one has left. Usually there is nothing.
    fn discard(&self) {
        let _ = fs::remove_dir_all(&self.folder);
    }
}

impl Drop for Drafts {
    fn drop(&mut self) {
        self.discard();
    }
}
