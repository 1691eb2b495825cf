//! Which script each name of the top level comes from, so that a new version can replace them.

use crate::collections::{Map, Set};
use crate::expand::Libraries;
use crate::expand::library::Library;
use crate::expand::scope::{Binding, Entry};
use crate::ir::core::{Letrec, Variable};
use crate::source::LibraryId;
use schemite_runtime::heap::Root;
use schemite_runtime::syntax::Name;

#[derive(Default)]
pub struct Definitions {
    /// The number of each script's file.
    files: Map<String, u32>,
    owners: Map<Name, Ownership>,
}

struct Ownership {
    file: u32,
    /// The import that the definition hides.
    hidden: Option<Binding>,
}

/// An attempt to expand a file. Unless it is recorded, dropping it puts the top level back as it was.
pub struct Attempt<'a> {
    libraries: &'a Libraries,
    top_level: &'a Library,
    /// The file that is forgotten at the end.
    spent_file: Option<u32>,
    before: Option<(Vec<Entry>, Map<LibraryId, LibraryId>)>,
    /// The boxes of the old version's variables, which other code may hold.
    cells: Map<Name, Root>,
}

impl<'a> Attempt<'a> {
    pub fn new(libraries: &'a Libraries, top_level: &'a Library, file: u32) -> Self {
        let before = Some((top_level.scope.entries(), libraries.renewals.latest.borrow().clone()));
        Attempt { libraries, top_level, spent_file: Some(file), before, cells: Map::default() }
    }
}

impl Drop for Attempt<'_> {
    fn drop(&mut self) {
        if let Some((entries, latest)) = self.before.take() {
            self.top_level.scope.restore(entries);
            self.top_level.invoked.take();
            self.libraries.renewals.latest.replace(latest);
        }
        self.spent_file.inspect(|&file| self.libraries.sources.map.forget(file));
        self.libraries.forget_superseded_libraries();
    }
}

impl Definitions {
    /// Keeps `name` from being taken away with the script that defined it.
    pub fn disown(&mut self, name: &Name) {
        self.owners.remove(name);
    }

    /// Takes out of the top level all that the `script` has defined.
    pub fn withdraw(&self, script: Option<&str>, attempt: &mut Attempt) {
        let (file, top_level) = (script.and_then(|name| self.files.get(name)), attempt.top_level);
        let mut unbound = Set::default();
        for (name, Ownership { hidden, .. }) in
            self.owners.iter().filter(|it| Some(&it.1.file) == file)
        {
            match top_level.scope.get(name, 0).filter(|binding| top_level.is_home_of(binding)) {
                Some(Binding::Global(global)) => {
                    _ = attempt.cells.insert(name.clone(), attempt.libraries.cell(&global))
                }
                Some(_) => {}
                None => continue,
            }
            match hidden {
                Some(import) => _ = top_level.scope.insert((name.clone(), 0, import.clone())),
                None => _ = unbound.insert((name.clone(), 0)),
            }
        }
        top_level.scope.remove(&unbound);
    }

    /// Makes an attempt stand that has given `body`. What is no `script` leaves the owners as they are.
    pub fn record(&mut self, script: Option<&str>, body: &Letrec, attempt: &mut Attempt) {
        let (before, _) = attempt.before.take().unwrap_or_default();
        let Some((script, file)) = script.zip(attempt.spent_file) else { return };
        attempt.spent_file = self.files.insert(script.to_owned(), file);

        let top_level = attempt.top_level;
        let before = Map::from_iter(
            before.into_iter().filter(|it| it.1 == 0).map(|(name, _, it)| (name, it)),
        );
        let variables = Set::from_iter(body.bindings.iter().map(|(variable, _)| variable));
        for (name, _, binding) in top_level.scope.entries().into_iter().filter(|it| it.1 == 0) {
            let is_defined = match &binding {
                _ if !top_level.is_home_of(&binding) => false,
                Binding::Global(global) => variables.contains(&Variable::Global(global.clone())),
                _ => before.get(&name).is_none_or(|old| old.label() != binding.label()),
            };
            if !is_defined {
                continue;
            } else if let (Binding::Global(global), Some(cell)) =
                (&binding, attempt.cells.remove(&name))
            {
                top_level.variable(global.index).cell.get_or_init(|| cell);
            }
            let import = before.get(&name).filter(|old| !top_level.is_home_of(old)).cloned();
            let hidden = import.or_else(|| self.owners.remove(&name)?.hidden);
            self.owners.insert(name, Ownership { file, hidden });
        }
        self.owners.retain(|_, owner| Some(owner.file) != attempt.spent_file);
    }
}
