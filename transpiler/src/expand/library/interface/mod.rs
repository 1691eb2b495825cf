//! The interface of a compiled library: all that expanding and compiling its importers needs.
//!
//! It is a run of sections, each after its length, that are decoded only when needed: a header,
//! the exports, the top-level scope, the variables, then one for each macro, and one for each
//! variable's stand-in. Only the release that wrote an interface reads it.

mod read;
#[cfg(feature = "emit")]
pub mod write;

use super::{Library, Variable};
use crate::dialect::Rules;
use crate::expand::Libraries;
use crate::expand::scope::Binding;
use crate::expand::transformer::Macro;
use crate::source::LibraryId;
use read::Reader;
use schemite_runtime::machine::CompiledLibrary;
use schemite_runtime::syntax::Name;
use std::cell::RefCell;
use std::rc::Rc;

const HEADER: usize = 0;
const EXPORTS: usize = 1;
const SCOPE: usize = 2;
const VARIABLES: usize = 3;
const MACROS: usize = 4;

pub struct Interface {
    pub compiled: &'static CompiledLibrary,
    sections: Vec<&'static [u8]>,
    macro_count: usize,
}

impl Interface {
    pub fn is_built_in(compiled: &CompiledLibrary) -> bool {
        Reader::new(Reader::new(compiled.interface).bytes()).flag()
    }

    pub fn open(id: &LibraryId, compiled: &'static CompiledLibrary) -> Library {
        let mut whole = Reader::new(compiled.interface);
        let sections: Vec<_> =
            std::iter::from_fn(|| (!whole.is_at_end()).then(|| whole.bytes())).collect();
        let mut header = Reader::new(sections[HEADER]);
        let (_built_in, is_strict, macro_count) = (header.flag(), header.flag(), header.index());
        let rules = if is_strict { Rules::Strict } else { Rules::Relaxed };
        let library = Library::new(id.clone(), header.many(Reader::number), rules);
        let scope = sections[SCOPE];
        library.scope.load_on_demand(move || {
            Reader::new(scope).many(|reader| (reader.name(), reader.number(), reader.binding(None)))
        });
        let macros = RefCell::new(vec![None; macro_count]);
        let interface = Interface { compiled, sections, macro_count };
        Library { macros, interface: Some(interface), ..library }
    }

    pub(super) fn exports(&self) -> Vec<(Name, Binding)> {
        Reader::new(self.sections[EXPORTS]).many(|reader| (reader.name(), reader.binding(None)))
    }

    pub(super) fn variables(&self) -> Vec<Variable> {
        Reader::new(self.sections[VARIABLES]).many(Reader::variable)
    }

    pub(super) fn macro_at(&self, index: usize, libraries: &Libraries) -> Rc<Macro> {
        Reader::new(self.sections[MACROS + index]).transformer(libraries)
    }

    /// What may stand in for the variable at `index`.
    pub fn stand_in(&self, index: usize, libraries: &Libraries) -> Option<crate::ir::tree::Expr> {
        let mut reader = Reader::new(self.sections[MACROS + self.macro_count + index]);
        (!reader.is_at_end()).then(|| reader.expression(libraries))
    }
}
