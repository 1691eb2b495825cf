//! Which bindings a run has used, for the test that every built-in one is.

use super::Libraries;
use super::scope::Binding;
use crate::collections::{Map, Set};
use schemite_runtime::heap::Root;
use std::cell::RefCell;

/// Each binding is named by its [label](Binding::label).
#[derive(Default)]
pub struct Coverage {
    /// The keywords and macros that the expander has met.
    pub syntax: RefCell<Set<u64>>,
    /// For each variable in the interpreter's code, a box that is set when that reads it.
    pub flags: RefCell<Map<u64, Root>>,
}

impl Coverage {
    pub fn note_syntax(&self, binding: &Binding) {
        if let Binding::Keyword(_) | Binding::GlobalMacro(..) = binding {
            self.syntax.borrow_mut().insert(binding.label());
        }
    }

    pub fn flag(&self, libraries: &Libraries, variable: &Binding) -> Root {
        let mut flags = self.flags.borrow_mut();
        flags.entry(variable.label()).or_insert_with(|| libraries.evaluator.new_cell()).clone()
    }
}
