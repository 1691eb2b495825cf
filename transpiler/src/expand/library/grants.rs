//! What a host lets its scripts import.

use super::import::Names;
use super::{Libraries, Library};
use crate::collections::Set;
use crate::diagnostic::{Problem, Result};
use crate::dialect::Rules;
use crate::expand::scope::Binding;
use crate::source::LibraryId;
use schemite_runtime::heap::Root;
use schemite_runtime::syntax::{Name, Position};
use std::cell::{Cell, RefCell};

/// The built-in bindings that scripts may have.
#[derive(Default)]
pub(super) struct Grants {
    /// The libraries that the host has imported, in whole or in part.
    libraries: RefCell<Set<LibraryId>>,
    labels: RefCell<Set<u64>>,
    /// Whether the host has made all its imports.
    is_complete: Cell<bool>,
}

impl Libraries {
    /// Keeps all later imports of built-in libraries to what `host` imports.
    pub(crate) fn confine_to<R>(&self, host: impl FnOnce() -> R) -> R {
        let grants = self.grants.get_or_init(Grants::default);
        let result = host();
        grants.is_complete.set(true);
        result
    }

    pub(super) fn is_confining(&self, importer: &Library) -> bool {
        self.grants.get().is_some() && !importer.id.built_in
    }

    /// The exports of `library` that `importer` may have. A library that the host has not named must
    /// have nothing more than those that it has.
    pub(super) fn granted_exports(
        &self,
        importer: &Library,
        library: &Library,
        position: Position,
    ) -> Result<Names> {
        let mut names = library.exports().to_vec();
        let grants = self.grants.get().filter(|grants| grants.is_complete.get());
        if let Some(grants) = grants.filter(|_| library.id.built_in && self.is_confining(importer))
        {
            names.retain(|(_, binding)| grants.labels.borrow().contains(&binding.label()));
            if names.len() < library.exports().len()
                && !grants.libraries.borrow().contains(&library.id)
            {
                let message = format!("the host has not let scripts import {}", library.id.name);
                return Err(Problem::new(position, message));
            }
        }
        Ok(names)
    }

    /// Grants these `names` of `library`, if it is the host that imports them.
    pub(super) fn note_import(&self, importer: &Library, library: &Library, names: &Names) {
        if let Some(grants) =
            self.grants.get().filter(|it| !it.is_complete.get() && self.is_confining(importer))
        {
            grants.libraries.borrow_mut().insert(library.id.clone());
            grants.labels.borrow_mut().extend(names.iter().map(|(_, binding)| binding.label()));
        }
    }

    /// Adds a library that exports variables, which are in these boxes.
    pub(crate) fn add_library_of_variables(&self, name: &str, variables: Vec<(Name, Root)>) {
        let id = LibraryId { name: Name::new(name), built_in: false };
        let library = self.register(Library::new(id, Vec::new(), Rules::Strict));
        let export = |(name, cell): (Name, Root)| {
            let global = library.add_global(name.clone());
            library.variable(global.index).cell.get_or_init(|| cell);
            (name, Binding::Global(global))
        };
        library.exports.get_or_init(|| variables.into_iter().map(export).collect());
    }
}
