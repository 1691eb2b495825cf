//! The libraries that one run of the expander has met.

use super::grants::Grants;
use super::interface::Interface;
use super::renewal::Renewals;
use super::{Library, Variable};
use crate::Diagnostics;
use crate::collections::{Map, Set};
use crate::dialect::Rules;
use crate::expand::Evaluator;
use crate::expand::coverage::Coverage;
use crate::expand::keyword::Keyword;
use crate::expand::notes::Notes;
use crate::expand::scope::{Binding, Resolution, Scope};
use crate::ir::Global;
use crate::ir::tree::{self, Line};
use crate::normalize;
use crate::source::{LibraryId, Sources, declared_name};
use schemite_runtime::heap::Root;
use schemite_runtime::machine::{BuiltIns, CompiledLibrary, Unwind};
use schemite_runtime::primitives;
use schemite_runtime::syntax::{Identifier, Name, Position, Syntax};
use std::cell::{Cell, OnceCell, RefCell};
use std::rc::Rc;

pub(super) const KEYWORDS: &str = "(schemite syntax)";
pub(super) const PRIMITIVES: &str = "(schemite primitives)";

/// All the state of expansion. It belongs to one thread.
pub struct Libraries {
    pub sources: Sources,
    pub evaluator: Box<dyn Evaluator>,
    pub built_ins: BuiltIns,
    /// Why Scheme code last failed during expansion.
    pub failure: RefCell<Option<Unwind>>,
    /// Set only if the run is to be traced.
    pub coverage: OnceCell<Coverage>,
    /// Set only if the run is for an editor.
    pub notes: OnceCell<Notes>,
    /// The user's libraries that are compiled into the running program.
    linked: RefCell<Vec<&'static CompiledLibrary>>,
    pub(super) loaded: RefCell<Map<LibraryId, Rc<Library>>>,
    /// The forms of libraries that have been read.
    pub(super) declared: RefCell<Map<LibraryId, Syntax>>,
    /// The libraries that have been expanded, in order.
    pub(super) expanded: RefCell<Vec<LibraryId>>,
    /// The libraries that could not be expanded, each after those whose errors it has too.
    pub(super) failed: RefCell<Vec<(LibraryId, Diagnostics)>>,
    /// Those of them that were only stopped, and so may be tried again by a later request.
    pub(super) stopped: RefCell<Set<LibraryId>>,
    /// How many have been loaded, counting any that have been forgotten.
    pub(super) registered: Cell<usize>,
    pub(crate) renewals: Renewals,
    /// Set only if the code is a host's scripts.
    pub(super) grants: OnceCell<Grants>,
    /// Whether every error is wanted, however many there are.
    pub(super) is_surveyed: Cell<bool>,
    /// The libraries being expanded, each imported by the one before.
    pub(super) underway: RefCell<Vec<LibraryId>>,
    pub(super) late_imports: RefCell<Vec<super::cycles::LateImport>>,
    /// The name of the module in each file that Racket's `require` has named.
    pub(crate) required: RefCell<Map<std::path::PathBuf, String>>,
}

impl Libraries {
    pub fn new(built_ins: BuiltIns, sources: Sources, evaluator: Box<dyn Evaluator>) -> Libraries {
        Libraries {
            sources,
            evaluator,
            built_ins,
            failure: Default::default(),
            coverage: Default::default(),
            notes: Default::default(),
            linked: Default::default(),
            loaded: Default::default(),
            declared: Default::default(),
            expanded: Default::default(),
            failed: Default::default(),
            stopped: Default::default(),
            registered: Default::default(),
            renewals: Default::default(),
            grants: Default::default(),
            is_surveyed: Default::default(),
            underway: Default::default(),
            late_imports: Default::default(),
            required: Default::default(),
        }
    }

    /// Makes compiled libraries known, so that they are not looked for as source.
    pub fn link(&self, libraries: &'static [CompiledLibrary]) {
        let mut linked = self.linked.borrow_mut();
        if libraries
            .first()
            .is_some_and(|first| !linked.iter().any(|&known| std::ptr::eq(known, first)))
        {
            linked.extend(libraries);
        }
    }

    /// A library that some binding or import has led to.
    pub(crate) fn library(&self, id: &LibraryId) -> Rc<Library> {
        let library = self.ready(id).or_else(|| self.forgotten_library(id));
        library.expect("a library that is referred to is expanded or compiled")
    }

    pub(crate) fn expanded_libraries(&self) -> Vec<LibraryId> {
        self.expanded.borrow().clone()
    }

    /// The libraries whose forms have been read, and where those are.
    pub(crate) fn declared_libraries(&self) -> Vec<(LibraryId, Position)> {
        let declared = self.declared.borrow();
        declared.iter().map(|(id, form)| (id.clone(), form.position())).collect()
    }

    /// The words of a library's name, with no escapes.
    pub(crate) fn words_of(&self, id: &LibraryId) -> Vec<String> {
        let declared = self.declared.borrow().get(id).and_then(|form| declared_name(form)?.ok());
        declared
            .map_or_else(|| id.parts().into_iter().map(str::to_owned).collect(), |name| name.parts)
    }

    /// Where the form of a library is, if it has been read.
    pub(crate) fn declaration_of(&self, id: &LibraryId) -> Position {
        self.declared.borrow().get(id).map(Syntax::position).unwrap_or_default()
    }

    /// The library, if it is to be had without expanding anything.
    pub(crate) fn ready(&self, id: &LibraryId) -> Option<Rc<Library>> {
        if let Some(library) = self.loaded.borrow().get(id) {
            return Some(library.clone());
        }
        let native = |exports: Vec<(Name, Binding)>| Library {
            exports: exports.into(),
            ..Library::new(id.clone(), Vec::new(), Rules::Strict)
        };
        let library = match (id.built_in, &*id.name) {
            (true, KEYWORDS) => {
                native(Keyword::all().map(|k| (Name::new(k.name()), Binding::Keyword(k))).collect())
            }
            (true, PRIMITIVES) => native(
                primitives::all().map(|p| (Name::new(p.name), Binding::Primitive(p))).collect(),
            ),
            _ => Interface::open(id, self.compiled(id)?),
        };
        Some(self.register(library))
    }

    /// A scope in which the expander's own forms have their names.
    pub(crate) fn keyword_scope(&self) -> Scope {
        let library = self.library(&LibraryId { name: Name::new(KEYWORDS), built_in: true });
        for (name, binding) in library.exports() {
            library.scope.insert((name.clone(), 0, binding.clone()));
        }
        library.scope.clone()
    }

    pub(super) fn register(&self, library: Library) -> Rc<Library> {
        let library = Rc::new(library);
        self.registered.update(|count| count + 1);
        self.loaded.borrow_mut().insert(library.id.clone(), library.clone());
        library
    }

    fn compiled(&self, id: &LibraryId) -> Option<&'static CompiledLibrary> {
        let linked = self.linked.borrow();
        let built_ins = if id.built_in { self.built_ins.compiled } else { &[] };
        linked.iter().copied().chain(built_ins).find(|library| {
            library.name == &*id.name && Interface::is_built_in(library) == id.built_in
        })
    }

    pub(crate) fn compiled_library_named(&self, name: &Name) -> Option<Rc<Library>> {
        let ids = [false, true].map(|built_in| LibraryId { name: name.clone(), built_in });
        ids.iter().find_map(|id| self.ready(id).filter(|library| library.interface.is_some()))
    }

    pub fn variable(&self, global: &Global) -> Rc<Variable> {
        self.library(&global.library).variable(global.index)
    }

    /// The box in which the interpreter keeps `global`, made on first use.
    pub fn cell(&self, global: &Global) -> Root {
        self.variable(global).cell.get_or_init(|| self.evaluator.new_cell()).clone()
    }

    pub fn resolve(&self, identifier: &Identifier, scope: &Scope) -> Option<Binding> {
        let binding = match scope.resolve(identifier) {
            Resolution::Bound(binding) => binding,
            Resolution::Free => return None,
            Resolution::Frozen(library) => {
                self.compiled_library_named(&library)?.scope.get(&identifier.name, 0)?
            }
        };
        self.coverage.get().inspect(|coverage| coverage.note_syntax(&binding));
        Some(binding)
    }

    pub fn evaluate(&self, code: &tree::Expr) -> Result<Root, Unwind> {
        self.evaluator.evaluate(self, code)
    }

    /// Whether the expansion at hand has reached a limit, or been interrupted.
    pub(crate) fn is_stopped(&self) -> bool {
        matches!(*self.failure.borrow(), Some(Unwind::Stopped(_)))
    }
}

/// For code that the interpreter is to run.
impl normalize::Context for Libraries {
    fn is_assigned(&self, global: &Global) -> bool {
        self.library(&global.library).is_interactive() || self.variable(global).is_assigned()
    }

    /// `eval` and Rust can call into a user's library while its body runs.
    fn is_always_checked(&self, global: &Global) -> bool {
        !global.library.built_in
    }

    fn site(&self, position: Position) -> tree::Site {
        let file = self.sources.map.file(position.file).filter(|file| !file.is_built_in)?;
        Line::at(position, &file.lines)
    }
}
