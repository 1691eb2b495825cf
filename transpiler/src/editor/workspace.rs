//! The files around the one at hand.

use super::Analysis;
use super::buffers::Buffers;
use super::text::Text;
use crate::collections::Set;
use crate::expand::library::Purpose;
use crate::source::{files_under, is_scheme};
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// How many entries of one folder's tree are looked through.
const SEARCHED_ENTRIES: usize = 20_000;

/// How many folders up from a file the one that includes it may be.
const INCLUDER_LEVELS: usize = 3;

/// The file that has `part` in an `include` form, if `part` is no library or program itself.
pub(super) fn includer(buffers: &Buffers, part: &Text) -> Option<Arc<Text>> {
    if matches!(part.opening().0, "library" | "define-library" | "define-module" | "import") {
        return None;
    }
    let name = part.identity.file_name()?.to_str()?;
    let includes_it = |text: &Arc<Text>| {
        let folder = text.identity.parent().unwrap_or(Path::new(""));
        let forms = text.mended.text.split("(include").skip(1);
        let operands = forms.flat_map(|rest| rest.split(')').next());
        let mut names = operands.flat_map(|operands| operands.split('"').skip(1).step_by(2));
        let is_it = |path: PathBuf| path.canonicalize().unwrap_or(path) == part.identity;
        names.any(|it| it.ends_with(name) && is_it(folder.join(it)))
    };
    let folders = part.identity.ancestors().skip(1).take(INCLUDER_LEVELS);
    let near = folders.flat_map(|folder| files_under(folder, 1, |_, _| {}));
    let mut texts = near.filter(|path| is_scheme(path)).filter_map(|path| buffers.read(&path));
    texts.find(|text| text.identity != part.identity && includes_it(text))
}

impl Analysis<'_> {
    /// Expands each file of the workspace that has one of `names` in its text, and `is_wanted`.
    pub(super) fn search(&self, names: &Set<String>, is_wanted: impl Fn(&Text) -> bool) {
        let folders = self.buffers.folders_for(&self.text);
        let saved = folders.iter().flat_map(|it| files_under(it, SEARCHED_ENTRIES, |_, _| {}));
        let paths = self.buffers.paths().cloned().chain(saved.filter(|path| is_scheme(path)));
        for text in paths.filter_map(|path| self.buffers.read(&path)) {
            let folded = text.mended.text.to_lowercase();
            if !names.iter().any(|name| folded.contains(&name.to_lowercase())) || !is_wanted(&text)
            {
                continue;
            }
            let whole = includer(&self.buffers, &text).unwrap_or(text);
            self.searched.borrow_mut().extend(self.files_read());
            if self.searched.borrow_mut().insert(whole.identity.clone()) {
                // Its errors are no concern of this file, and what is sound in it has been noted.
                let _ = self.libraries().load(vec![whole.mended.clone()], Purpose::Conversion);
            }
        }
    }
}
