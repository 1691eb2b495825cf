//! Frees the definitions of an interactive top level that no name leads to any more: those that
//! were defined again, and those that a macro use defined under names of its own.
//!
//! Code that has been prepared holds the cells of its variables itself, so it is not affected.

use super::Library;
use crate::collections::Set;
use crate::expand::scope::Binding;
use schemite_runtime::syntax::{Identifier, Name};
use std::cell::{Cell, RefCell};
use std::rc::Weak;

/// How many definitions there are before the first sweep.
const FIRST_SWEEP: usize = 256;

#[derive(Default)]
pub(super) struct Reclaimed {
    /// The names with marks, each with what lives as long as an identifier could refer to it.
    marked: RefCell<Vec<(Name, u64, Weak<()>)>>,
    /// The indices that can be given out again.
    pub variables: RefCell<Vec<usize>>,
    pub macros: RefCell<Vec<usize>>,
    in_use_after_sweep: Cell<usize>,
    /// Expanded code that has not been prepared yet still names its variables by index.
    open_entries: Cell<usize>,
}

/// Keeps the indices of a top level as they are, for as long as it lives.
pub struct OpenEntry<'a>(&'a Library);

impl Drop for OpenEntry<'_> {
    fn drop(&mut self) {
        self.0.reclaimed.open_entries.update(|open| open - 1);
    }
}

impl Library {
    /// Binds a name at the top level, and gives the binding that it replaces.
    pub fn bind(&self, identifier: &Identifier, binding: Binding) -> Option<Binding> {
        let replaced = self.scope.bind(identifier, binding);
        if let Some(witness) =
            identifier.witness().filter(|_| self.is_interactive() && replaced.is_none())
        {
            let marked = (identifier.name.clone(), identifier.marks(), witness);
            self.reclaimed.marked.borrow_mut().push(marked);
        }
        replaced
    }

    /// Begins the expanding and preparing of some forms, after a sweep if one is due.
    pub fn open_entry(&self) -> OpenEntry<'_> {
        let Reclaimed { open_entries, in_use_after_sweep, .. } = &self.reclaimed;
        if open_entries.get() == 0 && self.in_use() > 2 * in_use_after_sweep.get() + FIRST_SWEEP {
            self.sweep();
            in_use_after_sweep.set(self.in_use());
        }
        open_entries.update(|open| open + 1);
        OpenEntry(self)
    }

    fn in_use(&self) -> usize {
        let free = self.reclaimed.variables.borrow().len() + self.reclaimed.macros.borrow().len();
        self.variables().borrow().len() + self.macro_count() - free
    }

    fn sweep(&self) {
        // A macro's templates keep marks alive, so macros go first.
        let named = self.named(|binding| match binding {
            Binding::GlobalMacro(home, index) if *home == self.id => Some(*index),
            _ => None,
        });
        let unnamed =
            Vec::from_iter((0..self.macro_count()).filter(|index| !named.contains(index)));
        unnamed.iter().for_each(|&index| self.macros.borrow_mut()[index] = None);
        self.reclaimed.macros.replace(unnamed);

        let mut marked = self.reclaimed.marked.borrow_mut();
        let dead = marked.extract_if(.., |(.., witness)| witness.strong_count() == 0);
        self.scope.remove(&dead.map(|(name, marks, _)| (name, marks)).collect());

        let named = self.named(|binding| match binding {
            Binding::Global(global) if global.library == self.id => Some(global.index),
            _ => None,
        });
        let mut variables = self.variables().borrow_mut();
        let unnamed = Vec::from_iter((0..variables.len()).filter(|index| !named.contains(index)));
        for &index in &unnamed {
            variables[index] = super::Variable::new(variables[index].name.clone()).into();
        }
        self.reclaimed.variables.replace(unnamed);
    }

    fn named(&self, index_of: impl Fn(&Binding) -> Option<usize>) -> Set<usize> {
        self.scope.entries().iter().filter_map(|(.., binding)| index_of(binding)).collect()
    }
}
