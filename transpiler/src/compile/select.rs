//! Chooses the libraries to compile, and how much of each.
//!
//! A closed program keeps only what it reaches. An open one may be imported by code that is
//! expanded later, so it keeps every library, with all that an importer could name.

use super::prune::{Body, prune};
use crate::collections::{Map, Set};
use crate::ir::Global;
use crate::ir::program::{ExpandedLibrary, ExpandedProgram};
use crate::ir::tree::{Expr, TopLevel};
use crate::source::LibraryId;
use schemite_runtime::primitives::Intrinsic;

pub struct Selection<'a> {
    /// Each comes after those that it needs.
    pub libraries: Vec<(&'a ExpandedLibrary, Vec<TopLevel>)>,
    pub uses_eval: bool,
    pub is_open: bool,
    /// The variables that the roots export.
    exported: Set<Global>,
}

impl Selection<'_> {
    pub fn steps(&self) -> impl Iterator<Item = &TopLevel> {
        self.libraries.iter().flat_map(|(_, steps)| steps)
    }

    /// Whether code that is not compiled here may use `global`.
    pub fn is_exposed(&self, global: &Global) -> bool {
        self.is_open || self.exported.contains(global)
    }
}

/// `convert` is called once for each library that may be needed, after those that it uses.
pub fn select<'a>(
    program: &'a ExpandedProgram,
    roots: &[LibraryId],
    may_be_closed: bool,
    mut convert: impl FnMut(&ExpandedLibrary) -> Vec<TopLevel>,
) -> Selection<'a> {
    let mut body = |library: &ExpandedLibrary| {
        (library.id.clone(), Body { steps: convert(library), invoked: library.invoked.clone() })
    };
    let needed = needed_by(program, roots);
    let (first, rest): (Vec<_>, Vec<_>) =
        program.libraries.iter().partition(|library| needed.contains(&library.id));
    let mut bodies = Map::from_iter(first.into_iter().map(&mut body));
    let exported = roots
        .iter()
        .filter_map(|root| program.library(root))
        .flat_map(ExpandedLibrary::exported_globals);
    let exported = Vec::from_iter(exported.cloned());
    let mut kept = prune(&bodies, roots, &exported);

    let uses_eval = kept.values().flatten().any(uses_eval);
    let is_open = uses_eval || !may_be_closed;
    if is_open {
        bodies.extend(rest.into_iter().map(body));
        let all = Vec::from_iter(program.libraries.iter().map(|library| library.id.clone()));
        kept = prune(&bodies, &all, &Vec::from_iter(program.libraries.iter().flat_map(visible)));
    }
    let libraries = program.libraries.iter().filter_map(|it| Some((it, kept.remove(&it.id)?)));
    let exported = exported.into_iter().collect();
    Selection { libraries: libraries.collect(), uses_eval, is_open, exported }
}

fn needed_by<'a>(program: &'a ExpandedProgram, roots: &'a [LibraryId]) -> Set<&'a LibraryId> {
    let mut needed = Set::from_iter(roots);
    for library in program.libraries.iter().rev() {
        if needed.contains(&library.id) {
            needed.extend(library.used_globals().into_iter().map(|global| &global.library));
            needed.extend(&library.invoked);
        }
    }
    needed
}

/// The variables that an importer could reach.
fn visible(library: &ExpandedLibrary) -> Vec<Global> {
    if library.has_syntax {
        library.summary.globals(&library.id).collect()
    } else {
        library.exported_globals().cloned().collect()
    }
}

fn uses_eval(step: &TopLevel) -> bool {
    let mut found = false;
    step.walk(&mut |expression| {
        found |= matches!(expression, Expr::Primitive(primitive) if primitive.is(Intrinsic::Eval))
    });
    found
}
