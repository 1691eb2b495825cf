//! Libraries: their forms, how they are found and imported, and their stored interfaces.

mod cycles;
mod declaration;
mod define;
mod find;
mod grants;
pub(super) mod import;
pub mod interface;
mod reclaim;
mod registry;
mod renewal;
mod scripts;
mod survey;

pub(super) use declaration::Declaration;
pub use define::{Purpose, Unit};
pub use registry::Libraries;
pub use survey::Finding;

use crate::Dialect;
use crate::diagnostic::Problem;
use crate::dialect::Rules;
use crate::expand::scope::{Binding, Rib, Scope};
use crate::expand::transformer::Macro;
use crate::ir::core::Letrec;
use crate::ir::{Arity, Global};
use crate::source::LibraryId;
use interface::Interface;
use schemite_runtime::heap::Root;
use schemite_runtime::syntax::{Name, Position, Syntax};
use std::cell::{Cell, OnceCell, RefCell};
use std::rc::{Rc, Weak};

/// A library, a program or an environment.
pub struct Library {
    pub id: LibraryId,
    pub version: Vec<u64>,
    pub rules: Rules,
    pub dialect: Dialect,
    pub scope: Scope,
    /// The libraries that run before this one, even if it uses none of their variables.
    pub invoked: RefCell<Vec<LibraryId>>,
    /// Its definitions and expressions, if it was expanded in this run.
    pub body: OnceCell<Letrec>,
    /// The uses of names that it does not define, where those are no errors.
    pub undefined: RefCell<Vec<Problem>>,
    /// Whether it may use such a name where that might never be reached, as code for R7RS or Chez
    /// Scheme may.
    pub excuses_unbound: bool,
    /// The specs of the `export` forms in its body.
    pub body_exports: RefCell<Vec<Syntax>>,
    /// Whether `load` or `eval` can define more in it while it runs.
    pub is_open: Cell<bool>,
    /// Its interface, if it was compiled before.
    pub interface: Option<Interface>,
    /// Whether the interpreter has run its body.
    pub is_instantiated: Cell<bool>,
    pub ribs_with_macros: RibsWithMacros,
    exports: OnceCell<Vec<(Name, Binding)>>,
    variables: OnceCell<RefCell<Vec<Rc<Variable>>>>,
    macros: RefCell<Vec<Option<Rc<Macro>>>>,
    reclaimed: reclaim::Reclaimed,
}

/// The local ribs that hold a macro, which in turn holds them. They are let go with their library.
#[derive(Default)]
pub struct RibsWithMacros(RefCell<Vec<Weak<Rib>>>);

impl RibsWithMacros {
    pub fn add(&self, rib: &Scope) {
        let mut ribs = self.0.borrow_mut();
        if ribs.len() == ribs.capacity() {
            ribs.retain(|rib| rib.strong_count() > 0);
            let kept = ribs.len();
            ribs.reserve(kept);
        }
        ribs.push(Rc::downgrade(rib));
    }
}

impl Drop for RibsWithMacros {
    fn drop(&mut self) {
        self.0.get_mut().iter().filter_map(Weak::upgrade).for_each(|rib| rib.release_macros());
    }
}

/// What is known of a global.
pub struct Variable {
    pub name: Name,
    /// Where its name is in its definition, if that was expanded in this run.
    pub definition: Cell<Position>,
    /// Where it is first assigned, if anywhere.
    pub assignment: Cell<Option<Position>>,
    /// The box in which the interpreter keeps it.
    pub cell: OnceCell<Root>,
    /// The clauses of the static procedure that it has been compiled to, if it has.
    pub arities: Option<Vec<Arity>>,
    /// Whether that procedure is sure to raise.
    pub always_raises: bool,
}

impl Variable {
    fn new(name: Name) -> Variable {
        let (definition, assignment, cell, arities) = Default::default();
        Variable { name, definition, assignment, cell, arities, always_raises: false }
    }

    pub fn is_assigned(&self) -> bool {
        self.assignment.get().is_some()
    }
}

/// Puts `item` at one of the `free` indices of `items`, or else at their end, and gives its index.
fn place<T>(item: T, items: &RefCell<Vec<T>>, free: &RefCell<Vec<usize>>) -> usize {
    let mut items = items.borrow_mut();
    let Some(index) = free.borrow_mut().pop() else {
        items.push(item);
        return items.len() - 1;
    };
    items[index] = item;
    index
}

impl Library {
    fn new(id: LibraryId, version: Vec<u64>, rules: Rules) -> Library {
        Library {
            scope: Rib::top_level(id.clone()),
            id,
            version,
            rules,
            dialect: Dialect::default(),
            invoked: RefCell::default(),
            body: OnceCell::new(),
            undefined: RefCell::default(),
            excuses_unbound: false,
            body_exports: RefCell::default(),
            is_open: Cell::new(false),
            interface: None,
            is_instantiated: Cell::new(false),
            ribs_with_macros: RibsWithMacros::default(),
            exports: OnceCell::new(),
            variables: OnceCell::new(),
            macros: RefCell::default(),
            reclaimed: Default::default(),
        }
    }

    pub fn is_interactive(&self) -> bool {
        self.rules == Rules::Interactive
    }

    /// Whether a library of R7RS would fit in better than one of R6RS.
    pub fn prefers_r7rs(&self) -> bool {
        // A block has relaxed rules too, but it has R6RS's names.
        self.rules == Rules::Relaxed
            && self.scope.get(&Name::new("assertion-violation"), 0).is_none()
    }

    /// Whether `#:name` is a constant in its code, even in a pattern.
    pub fn has_keywords(&self) -> bool {
        self.dialect.has_keywords() || self.id.built_in
    }

    /// Whether `binding` is one of its own variables or macros.
    pub fn is_home_of(&self, binding: &Binding) -> bool {
        binding.home() == Some(&self.id)
    }

    /// Whether it is a Guile module, or a program in Guile. Any code may assign its variables.
    pub fn is_guile_module(&self) -> bool {
        self.dialect == Dialect::Guile && self.rules == Rules::Mutable
    }

    pub fn exports(&self) -> &[(Name, Binding)] {
        self.exports.get_or_init(|| self.interface.iter().flat_map(Interface::exports).collect())
    }

    pub fn variables(&self) -> &RefCell<Vec<Rc<Variable>>> {
        let stored = || self.interface.iter().flat_map(Interface::variables).map(Rc::new).collect();
        self.variables.get_or_init(|| RefCell::new(stored()))
    }

    /// Only a library that has been forgotten lacks a variable that is asked for.
    pub fn variable(&self, index: usize) -> Rc<Variable> {
        let variable = self.variables().borrow().get(index).cloned();
        variable.unwrap_or_else(|| Rc::new(Variable::new(Name::new(""))))
    }

    pub fn add_global(&self, name: Name) -> Global {
        let variable = Rc::new(Variable::new(name.clone()));
        let index = place(variable, self.variables(), &self.reclaimed.variables);
        Global { library: self.id.clone(), index, name }
    }

    pub fn globals(&self) -> Vec<Global> {
        let global = |(index, variable): (usize, &Rc<Variable>)| Global {
            library: self.id.clone(),
            index,
            name: variable.name.clone(),
        };
        self.variables().borrow().iter().enumerate().map(global).collect()
    }

    pub fn note_assignment(&self, global: &Global, position: Position) {
        let assignment = &self.variable(global.index).assignment;
        assignment.set(assignment.get().or(Some(position)));
    }

    /// Whether one of this library's macros may assign `global` from elsewhere.
    pub fn lends(&self, global: &Global) -> bool {
        let is_it =
            |export: &(Name, Binding)| matches!(&export.1, Binding::Global(g) if g == global);
        match self.interface {
            _ if self.variable(global.index).is_assigned() => self.rules != Rules::Strict,
            None => self.rules != Rules::Strict && !self.exports().iter().any(is_it),
            Some(_) => false,
        }
    }

    pub fn add_macro(&self, transformer: Rc<Macro>) -> Binding {
        let index = place(Some(transformer), &self.macros, &self.reclaimed.macros);
        Binding::GlobalMacro(self.id.clone(), index)
    }

    pub fn macro_count(&self) -> usize {
        self.macros.borrow().len()
    }

    pub fn macro_at(&self, index: usize, libraries: &Libraries) -> Option<Rc<Macro>> {
        if self.macros.borrow().get(index)?.is_none() {
            let stored = self.interface.as_ref()?.macro_at(index, libraries);
            self.macros.borrow_mut()[index] = Some(stored);
        }
        self.macros.borrow()[index].clone()
    }
}
