//! Chooses the libraries to compile, and how much of each.
//!
//! A closed program keeps only what it reaches. An open one may be imported by code that is
//! expanded later, so it keeps all that an importer could name. Its built-in libraries are
//! analysed whole too, but are then cut down to [partial copies](super::partial).

use super::prune::{Body, Reach};
use crate::collections::{Map, Set};
use crate::ir::Global;
use crate::ir::program::{ExpandedLibrary, ExpandedProgram};
use crate::ir::tree::{Expr, TopLevel};
use crate::source::LibraryId;
use schemite_runtime::primitives::Intrinsic;

pub struct Selection<'a> {
    /// Each comes after those that it needs.
    pub libraries: Vec<Body<'a>>,
    pub uses_eval: bool,
    pub is_open: bool,
    /// The variables that the roots export, or that any library does if the program is open.
    pub exported: Set<Global>,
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
    let mut body = |library: &'a ExpandedLibrary| (library, convert(library));
    let needed = needed_by(program, roots);
    let (first, rest): (Vec<_>, Vec<_>) =
        program.libraries.iter().partition(|library| needed.contains(&library.id));
    let mut libraries = Vec::from_iter(first.into_iter().map(&mut body));
    let exports = |all: &mut dyn Iterator<Item = &ExpandedLibrary>| {
        Set::from_iter(all.flat_map(ExpandedLibrary::exported_globals).cloned())
    };
    let mut exported = exports(&mut roots.iter().filter_map(|root| program.library(root)));
    let mut reach = Reach::of(&libraries, roots, &exported);

    let is_eval = |code: &Expr| matches!(code, Expr::Primitive(it) if it.is(Intrinsic::Eval));
    let uses_eval = reach.any(&libraries, &is_eval);
    let is_open = uses_eval || !may_be_closed;
    if is_open {
        libraries.extend(rest.into_iter().map(body));
        let places = Map::from_iter(program.libraries.iter().map(|it| &it.id).zip(0..));
        libraries.sort_by_key(|(library, _)| places[&library.id]);
        exported = exports(&mut program.libraries.iter());
        let visible = Vec::from_iter(program.libraries.iter().flat_map(visible));
        reach = Reach::of(&libraries, program.libraries.iter().map(|it| &it.id), &visible);
    }
    reach.prune(&mut libraries);
    Selection { libraries, uses_eval, is_open, exported }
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
pub fn visible(library: &ExpandedLibrary) -> Vec<Global> {
    let private = library.summary.globals(&library.id).filter(|_| library.has_syntax);
    library.exported_globals().cloned().chain(private).collect()
}
