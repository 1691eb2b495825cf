//! What is known of every global, which grows as the libraries are compiled in turn.

use super::raising;
use crate::collections::Map;
use crate::ir::Global;
use crate::ir::program::{ExpandedProgram, Facts, Summary};
use crate::ir::tree::{Clause, Expr, Lambda, Site, TopLevel};
use crate::normalize;
use crate::source::LibraryId;
use schemite_runtime::syntax::{Name, Position};
use std::ops::{Index, IndexMut};

pub struct Summaries {
    by_library: Map<LibraryId, Summary>,
}

impl Summaries {
    pub fn of(program: &ExpandedProgram) -> Summaries {
        let mut by_library = program.precompiled.clone();
        by_library
            .extend(program.libraries.iter().map(|own| (own.id.clone(), own.summary.clone())));
        Summaries { by_library }
    }

    pub fn all(&self) -> impl Iterator<Item = (&LibraryId, &Summary)> {
        self.by_library.iter()
    }

    pub fn of_library(&self, id: &LibraryId) -> &Summary {
        &self.by_library[id]
    }

    pub fn replace(&mut self, id: &LibraryId, summary: Summary) {
        self.by_library.insert(id.clone(), summary);
    }

    pub fn add_global(&mut self, id: &LibraryId, name: Name) -> Global {
        self.by_library.entry(id.clone()).or_default().add(id, name)
    }

    /// Notes that `global` is compiled to a static procedure.
    pub fn note_procedure(&mut self, global: &Global, lambda: &Lambda) {
        self[global].arities = Some(lambda.clauses.iter().map(Clause::arity).collect());
        self[global].always_raises = raising::always_raises(lambda, &|it| self.is_raising(it));
    }

    /// Whether `callee` is a global that is sure to raise when it is called.
    pub fn is_raising(&self, callee: &Expr) -> bool {
        matches!(callee, Expr::Global(global) if self[global].always_raises)
    }

    pub fn note_procedures(&mut self, steps: &[TopLevel]) {
        for (global, lambda) in steps.iter().flat_map(TopLevel::procedures) {
            self.note_procedure(global, lambda);
        }
    }

    /// The variable that `global` is another name for, or else itself.
    pub fn original<'g>(&'g self, global: &'g Global) -> &'g Global {
        if let Some(Expr::Global(other)) = self[global].stand_in.as_deref() {
            other
        } else {
            global
        }
    }
}

impl Index<&Global> for Summaries {
    type Output = Facts;

    fn index(&self, global: &Global) -> &Facts {
        &self.by_library[&global.library].0[global.index]
    }
}

impl IndexMut<&Global> for Summaries {
    fn index_mut(&mut self, global: &Global) -> &mut Facts {
        &mut self.by_library.entry(global.library.clone()).or_default().0[global.index]
    }
}

/// What normalising a library needs to know.
pub struct Surroundings<'a> {
    pub program: &'a ExpandedProgram,
    pub summaries: &'a Summaries,
}

impl normalize::Context for Surroundings<'_> {
    fn is_assigned(&self, global: &Global) -> bool {
        self.summaries[global].is_assigned
    }

    /// Compiled code is checked at the way into a library instead.
    fn is_always_checked(&self, _: &Global) -> bool {
        false
    }

    fn site(&self, position: Position) -> Site {
        self.program.site(position)
    }
}
