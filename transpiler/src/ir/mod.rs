//! The intermediate languages, and the parts that they share. Each has a printer and a verifier.
//!
//! | Language | Shape |
//! | --- | --- |
//! | [`core`] | Expressions, with assignments and recursive bindings |
//! | [`tree`] | Expressions, with neither |
//! | [`plain`] | Typed statements and loops, for the procedures that become safe Rust |
//! | [`cfg`] | A control-flow graph of basic blocks for each procedure, in A-normal form |
//! | [`lir`] | The low-level form: Rust functions, with explicit registers and stack frames |

#[cfg(feature = "emit")]
pub mod analysis;
#[cfg(feature = "emit")]
pub mod cfg;
pub mod core;
#[cfg(feature = "emit")]
pub mod inline;
#[cfg(feature = "emit")]
pub mod lir;
#[cfg(feature = "emit")]
pub mod plain;
pub mod print;
#[cfg(feature = "emit")]
pub mod program;
#[cfg(feature = "emit")]
pub mod temp_set;
pub mod tree;
#[cfg(feature = "emit")]
pub mod verify;

use crate::collections::Map;
use crate::source::LibraryId;
use schemite_runtime::number::Number;
use schemite_runtime::primitives::{self, Primitive};
use schemite_runtime::reader::Atom;
use schemite_runtime::syntax::{Closed, Datum, Name, Position, Syntax};
use schemite_runtime::value::Value;
use std::cell::Cell;
use std::hash::{Hash, Hasher};
use std::rc::Rc;

/// The primitive called `name`.
pub fn primitive(name: &str) -> &'static Primitive {
    thread_local! {
        static BY_NAME: Map<&'static str, &'static Primitive> =
            primitives::all().map(|primitive| (primitive.name, primitive)).collect();
    }
    BY_NAME.with(|table| table[name])
}

/// A local variable. Each is bound in exactly one place.
#[derive(Clone)]
pub struct Var(Rc<Binding>);

struct Binding {
    name: Name,
    is_assigned: Cell<bool>,
    #[cfg_attr(not(feature = "emit"), expect(dead_code))]
    is_introduced: bool,
}

impl Var {
    pub fn new(name: Name) -> Var {
        Var(Rc::new(Binding { name, is_assigned: Cell::new(false), is_introduced: false }))
    }

    /// A variable that the source does not have at this place.
    pub fn introduced(name: Name) -> Var {
        Var(Rc::new(Binding { name, is_assigned: Cell::new(false), is_introduced: true }))
    }

    /// One that has no name either.
    pub fn temporary() -> Var {
        Var::introduced(Name::new("t"))
    }

    pub fn name(&self) -> &Name {
        &self.0.name
    }

    #[cfg(feature = "emit")]
    pub fn is_introduced(&self) -> bool {
        self.0.is_introduced
    }

    /// Whether the core language has a `set!` of it.
    pub fn is_assigned(&self) -> bool {
        self.0.is_assigned.get()
    }

    pub fn note_assignment(&self) {
        self.0.is_assigned.set(true);
    }
}

impl PartialEq for Var {
    fn eq(&self, other: &Var) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

impl Eq for Var {}

impl Hash for Var {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_usize(Rc::as_ptr(&self.0).addr());
    }
}

/// A variable at the top level of a library or program.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Global {
    pub library: LibraryId,
    pub index: usize,
    pub name: Name,
}

impl Global {
    /// Whether it is one of the built-in procedures, written in Scheme, that never return.
    pub fn is_error(&self) -> bool {
        self.library.built_in && *self.name == *"error"
    }
}

/// The value of a literal.
#[derive(Clone)]
pub enum Constant {
    /// A value that needs no heap.
    Immediate(Value),
    /// Any other datum. Clones stand for the same object.
    Datum(Syntax),
    /// A syntax object.
    Syntax(Closed),
    /// An object that a macro made and that compiled code cannot hold, as it prints.
    Unwritable(Rc<str>, Position),
}

impl Constant {
    /// The constant that `(quote syntax)` gives.
    pub fn of(syntax: &Syntax) -> Constant {
        let immediate = match syntax.known_datum() {
            Datum::Atom(Atom::Boolean(b)) => Some(Value::boolean(*b)),
            Datum::Atom(Atom::Eof) => Some(Value::EOF),
            Datum::Atom(Atom::Char(c)) => Some(Value::char(*c)),
            Datum::Atom(Atom::Number(n)) => immediate_number(n),
            Datum::List(items, None) if items.is_empty() => Some(Value::NULL),
            Datum::Opaque(root) => root.immediate(),
            _ => None,
        };
        immediate.map_or_else(|| Constant::Datum(syntax.clone()), Constant::Immediate)
    }

    /// The number, if it is one that needs the heap.
    pub fn number(&self) -> Option<&Number> {
        match self {
            Constant::Datum(datum) if let Datum::Atom(Atom::Number(n)) = datum.datum() => Some(n),
            _ => None,
        }
    }

    pub fn flonum(&self) -> Option<f64> {
        match self {
            Constant::Immediate(value) => value.as_immediate_flonum(),
            _ => self.number()?.as_f64(),
        }
    }

    /// Whether `eq?` tells this from other values as well as `eqv?` does, whichever library
    /// holds a copy.
    pub fn is_canonical(&self) -> bool {
        match self {
            // NaNs differ in their bits, but are all `eqv?`.
            Constant::Immediate(value) => !value.as_immediate_flonum().is_some_and(f64::is_nan),
            Constant::Datum(syntax) => syntax.as_identifier().is_some(),
            Constant::Syntax(_) | Constant::Unwritable(..) => false,
        }
    }
}

fn immediate_number(n: &Number) -> Option<Value> {
    n.as_i64().and_then(Value::checked_fixnum).or_else(|| Value::immediate_flonum(n.as_f64()?))
}

/// A `lambda` or `case-lambda`, over expressions `E` and positions `P`.
#[derive(Clone)]
pub struct Lambda<E, P> {
    pub name: Option<Name>,
    pub clauses: Vec<Clause<E>>,
    pub position: P,
}

/// One parameter list and its body.
#[derive(Clone)]
pub struct Clause<E> {
    pub parameters: Vec<Var>,
    /// Whether the last parameter takes a list of the remaining arguments.
    pub has_rest: bool,
    pub body: E,
}

/// The argument counts that a clause takes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Arity {
    pub required: usize,
    pub has_rest: bool,
}

impl Arity {
    pub fn accepts(self, count: usize) -> bool {
        count == self.required || self.has_rest && count > self.required
    }
}

impl<E> Clause<E> {
    pub fn arity(&self) -> Arity {
        Arity {
            required: self.parameters.len() - usize::from(self.has_rest),
            has_rest: self.has_rest,
        }
    }
}

impl<E, P> Lambda<E, P> {
    /// The index of the clause that a call with `count` arguments runs.
    pub fn clause_for(&self, count: usize) -> Option<usize> {
        self.clauses.iter().position(|clause| clause.arity().accepts(count))
    }
}
