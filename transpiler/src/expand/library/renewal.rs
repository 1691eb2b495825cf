//! Libraries that are defined at an interactive top level, where a name may be used again.

use super::{Libraries, Library};
use crate::Diagnostics;
use crate::collections::{Map, Set};
use crate::dialect::Rules;
use crate::source::{LibraryId, declared_name};
use schemite_runtime::syntax::{Name, Position, Syntax};
use std::cell::{Cell, RefCell};
use std::rc::Rc;

#[derive(Default)]
pub struct Renewals {
    /// The library that each name now stands for.
    pub latest: RefCell<Map<LibraryId, LibraryId>>,
    /// Every library that has been defined in this way, and not forgotten.
    all: RefCell<Set<LibraryId>>,
    count: Cell<u64>,
    has_forgotten: Cell<bool>,
}

impl Libraries {
    /// Takes the library forms out of `forms` and expands them. Each hides any other of its name
    /// from later imports.
    pub(crate) fn renew_libraries(&self, forms: &mut Vec<Syntax>) -> Result<(), Diagnostics> {
        let Renewals { latest, all, count, has_forgotten } = &self.renewals;
        for form in std::mem::take(forms) {
            let Some(name) = self.sources.check(declared_name(&form).transpose())? else {
                forms.push(form);
                continue;
            };
            let first = LibraryId { name: name.name(), built_in: false };
            let is_taken =
                self.declared.borrow().contains_key(&first) || self.ready(&first).is_some();
            let mut id = first.clone();
            if is_taken || has_forgotten.get() {
                count.update(|count| count + 1);
                id.name = Name::new(&format!("{} {}", first.name, count.get()));
            }
            self.declared.borrow_mut().insert(id.clone(), form);
            all.borrow_mut().insert(id.clone());
            self.expanded(&id, Position::default())?;
            latest.borrow_mut().insert(first, id);
        }
        Ok(())
    }

    /// Frees those that no name stands for, and that no other library or top level has bindings of.
    pub(crate) fn forget_superseded_libraries(&self) {
        while let Some(id) = self.superseded_library() {
            self.renewals.all.borrow_mut().remove(&id);
            self.renewals.has_forgotten.set(true);
            self.loaded.borrow_mut().remove(&id);
            self.declared.borrow_mut().remove(&id);
            self.stopped.borrow_mut().remove(&id);
            self.expanded.borrow_mut().retain(|other| *other != id);
            self.failed.borrow_mut().retain(|(other, _)| *other != id);
        }
    }

    fn superseded_library(&self) -> Option<LibraryId> {
        let (latest, loaded) = (self.renewals.latest.borrow(), self.loaded.borrow());
        let is_used = |id: &LibraryId| {
            let uses_it = |other: &Library| {
                other.invoked.borrow().contains(id)
                    || other.scope.entries().iter().any(|(.., it)| it.home() == Some(id))
            };
            latest.values().any(|other| other == id)
                || self.underway.borrow().contains(id)
                || loaded
                    .values()
                    .any(|other| !other.id.built_in && other.id != *id && uses_it(other))
        };
        self.renewals.all.borrow().iter().find(|id| !is_used(id)).cloned()
    }

    /// An empty library, for an identifier that has outlived the one that was called `id`.
    pub(super) fn forgotten_library(&self, id: &LibraryId) -> Option<Rc<Library>> {
        self.renewals
            .has_forgotten
            .get()
            .then(|| Rc::new(Library::new(id.clone(), Vec::new(), Rules::Strict)))
    }
}
