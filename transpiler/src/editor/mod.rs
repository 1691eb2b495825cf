//! What an editor asks about a file: its errors, what its names mean, and how it could go on.
//!
//! An [`Analysis`] is one run of the expander over the text as it stands in the editor. It is never
//! updated: an edit calls for a new one.

mod buffers;
mod completion;
mod hover;
mod imports;
mod mending;
mod navigation;
mod remarks;
mod text;
mod workspace;

pub use buffers::Workspace;
pub use completion::Name;
pub use imports::Fix;
pub use remarks::Remark;
pub use text::{Location, Point};

use crate::collections::{Map, Set};
use crate::expand::library::Library;
use crate::expand::notes::Notes;
use crate::expand::{Libraries, scope::Scope};
use crate::{BuiltIns, Session, Unit};
use buffers::Buffers;
use schemite_runtime::syntax::Position;
use std::cell::RefCell;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;
use text::Text;

/// What a name stands for.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Kind {
    /// A variable that is known to hold a procedure.
    Procedure,
    /// Any other variable.
    Variable,
    /// A macro, or one of the expander's own forms.
    Syntax,
    /// A library.
    Library,
}

/// One file, expanded with all that it imports.
pub struct Analysis<'a> {
    session: &'a Session,
    buffers: Arc<Buffers>,
    /// The file's own text.
    text: Arc<Text>,
    /// What the file defines, or else the file that includes it does.
    unit: Unit,
    /// Whether it is included by another file.
    is_part: bool,
    /// The text of each file that has been looked at, by its number.
    texts: RefCell<Map<u32, Arc<Text>>>,
    /// The identities of the files that a search of the workspace has expanded.
    searched: RefCell<Set<PathBuf>>,
    /// For each library that has been asked about, what it would be in Rust.
    signatures: RefCell<Map<crate::LibraryId, Option<String>>>,
}

impl Analysis<'_> {
    /// Expands the open file at `path` for `job`. Gives nothing if it is not open.
    ///
    /// This confines the whole process, for good: no Scheme code in it can act on the system.
    pub fn run<R: Send>(
        built_ins: BuiltIns,
        workspace: Workspace,
        path: &Path,
        job: impl FnOnce(&Analysis) -> R + Send,
    ) -> Option<R> {
        let silent = schemite_runtime::Platform::new().output(|_| Ok(())).errors(|_| Ok(()));
        silent.input(|_| Ok(0)).install();
        schemite_runtime::machine::confine_process();
        let buffers = Arc::new(Buffers::new(workspace));
        let text = buffers.text(path)?;
        let includer = workspace::includer(&buffers, &text);
        let is_part = includer.is_some();
        let whole = includer.unwrap_or_else(|| text.clone());
        Some(Session::run(built_ins, Buffers::loader(&buffers, &whole), |session| {
            session.set_dialect(buffers.dialect);
            let notes = session.libraries.notes.get_or_init(Notes::default);
            let unit = session.load(vec![whole.mended.clone()]);
            let unit = unit.map_err(|errors| notes.add_errors(errors)).unwrap_or_default();
            let (texts, searched, signatures) = Default::default();
            let buffers = buffers.clone();
            job(&Analysis { session, buffers, text, unit, is_part, texts, searched, signatures })
        }))
    }

    /// The files whose text has had a part in the analysis.
    pub fn files_read(&self) -> Vec<PathBuf> {
        let files = self.libraries().sources.map.files();
        files.iter().filter(|file| !file.is_built_in).map(|file| file.source.identity()).collect()
    }

    fn libraries(&self) -> &Libraries {
        &self.session.libraries
    }

    fn notes(&self) -> &Notes {
        self.libraries().notes.get_or_init(Notes::default)
    }

    /// The text of the file with this `number`, unless it is built in.
    fn text_of(&self, number: u32) -> Option<Arc<Text>> {
        if let Some(text) = self.texts.borrow().get(&number) {
            return Some(text.clone());
        }
        let file = self.libraries().sources.map.file(number).filter(|file| !file.is_built_in)?;
        let text = self.buffers.text(&file.source.path);
        let text = text.unwrap_or_else(|| Arc::new(Text::sound(file.source.clone())));
        self.texts.borrow_mut().insert(number, text.clone());
        Some(text)
    }

    fn is_here(&self, position: Position) -> bool {
        self.text_of(position.file).is_some_and(|text| Arc::ptr_eq(&text, &self.text))
    }

    /// Whether `position` is in this file, and has `offset` inside it or at an end.
    fn surrounds(&self, position: Position, offset: usize) -> bool {
        (position.start as usize..=position.end as usize).contains(&offset)
            && self.is_here(position)
    }

    fn location(&self, position: Position) -> Option<Location> {
        let text = self.text_of(position.file)?;
        Some(Location { path: text.mended.path.clone(), range: text.range(bytes(position)) })
    }

    /// The library or the program that `offset` is in.
    fn library_at(&self, offset: usize) -> Option<Rc<Library>> {
        let is_around = |id: &_| self.surrounds(self.libraries().declaration_of(id), offset);
        let id = self.unit.libraries.iter().find(|id| is_around(id)).or(self.unit.all().last())?;
        self.libraries().ready(id)
    }

    /// The scope of the innermost body around `offset`.
    fn scope_at(&self, offset: usize) -> Option<Scope> {
        let bodies = self.notes().bodies.borrow();
        let is_inside =
            |form: Position| form.start as usize != offset && form.end as usize != offset;
        let around = bodies.iter().filter(|(it, _)| self.surrounds(*it, offset) && is_inside(*it));
        let innermost = around.rev().min_by_key(|(form, _)| form.end - form.start);
        let scope = innermost.map(|(_, scope)| scope.clone());
        scope.or_else(|| Some(self.library_at(offset)?.scope.clone()))
    }
}

fn bytes(position: Position) -> Range<usize> {
    position.start as usize..position.end as usize
}
