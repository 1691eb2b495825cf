//! What the expander hands to the compiler, and what one library tells another.

use super::tree::{self, Line, Site};
use super::{Arity, Global, core};
use crate::collections::Map;
use crate::source::{LibraryId, Lines};
use schemite_runtime::primitives::Primitive;
use schemite_runtime::syntax::{Name, Position};
use std::rc::Rc;

/// Everything that compiling needs. It is never changed, and leads to no file, scope or machine:
/// its constants are plain data.
pub struct ExpandedProgram {
    /// Each comes after those that it uses.
    pub libraries: Vec<ExpandedLibrary>,
    /// The libraries of the standard library's crate that they use.
    pub precompiled: Map<LibraryId, Summary>,
    /// By their numbers, from 1.
    pub files: Vec<File>,
    /// The names of all the libraries that come with schemite.
    pub built_in_names: Vec<&'static str>,
}

/// A library or a program in the core language.
pub struct ExpandedLibrary {
    pub id: LibraryId,
    /// Its variables, of which no more is known yet than whether they are assigned.
    pub summary: Summary,
    pub body: core::Letrec,
    /// The libraries that run before this one, even if it uses none of their variables.
    pub invoked: Vec<LibraryId>,
    /// The exports that are not syntax.
    pub exports: Vec<(Name, Exported)>,
    /// Whether it has macros or syntax objects, through which an importer can reach any variable.
    pub has_syntax: bool,
}

pub enum Exported {
    Global(Global),
    Primitive(&'static Primitive),
}

/// What is known of the variables of a library, in the order of their indices.
#[derive(Clone, Default)]
pub struct Summary(pub Vec<Facts>);

/// What is known of one global.
#[derive(Clone)]
pub struct Facts {
    pub name: Name,
    pub is_assigned: bool,
    /// The clauses of the static procedure that it is compiled to, if it is.
    pub arities: Option<Vec<Arity>>,
    /// Whether that procedure is sure to raise, if it ends at all.
    pub always_raises: bool,
    /// A constant, another variable or a small procedure that may stand in for it.
    pub stand_in: Option<Rc<tree::Expr>>,
}

/// A source file, as backtraces need it.
pub struct File {
    pub label: String,
    /// Whether it is part of the standard library, which backtraces leave out.
    pub is_built_in: bool,
    pub lines: Lines,
    /// The lines of each procedure in it.
    pub procedure_table: String,
}

impl Facts {
    pub fn new(name: Name, is_assigned: bool) -> Facts {
        Facts { name, is_assigned, arities: None, always_raises: false, stand_in: None }
    }
}

impl Summary {
    /// Gives the library `id`, whose summary this is, one more variable.
    pub fn add(&mut self, id: &LibraryId, name: Name) -> Global {
        self.0.push(Facts::new(name.clone(), false));
        Global { library: id.clone(), index: self.0.len() - 1, name }
    }

    /// The variables of the library `id`, whose summary this is.
    pub fn globals(&self, id: &LibraryId) -> impl Iterator<Item = Global> {
        let names = self.0.iter().map(|facts| facts.name.clone());
        names.enumerate().map(|(index, name)| Global { library: id.clone(), index, name })
    }
}

impl ExpandedLibrary {
    pub fn exported_globals(&self) -> impl Iterator<Item = &Global> {
        self.exports.iter().filter_map(|(_, exported)| match exported {
            Exported::Global(global) => Some(global),
            Exported::Primitive(_) => None,
        })
    }

    /// The globals that it exports, reads or assigns, with repeats.
    pub fn used_globals(&self) -> Vec<&Global> {
        let mut globals = Vec::from_iter(self.exported_globals());
        for (_, value) in &self.body.bindings {
            value.walk(&mut |expression| globals.extend(expression.global()));
        }
        globals
    }
}

impl ExpandedProgram {
    pub fn library(&self, id: &LibraryId) -> Option<&ExpandedLibrary> {
        self.libraries.iter().find(|library| library.id == *id)
    }

    pub fn file(&self, number: u32) -> Option<&File> {
        self.files.get((number as usize).checked_sub(1)?)
    }

    /// The label of the file and the line of `site`.
    pub fn place(&self, site: &Site) -> Option<(String, u32)> {
        let line = site.as_ref()?;
        Some((self.file(line.file)?.label.clone(), line.number))
    }

    pub fn site(&self, position: Position) -> Site {
        let file = self.file(position.file).filter(|file| !file.is_built_in)?;
        Line::at(position, &file.lines)
    }
}
