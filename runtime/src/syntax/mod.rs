//! Syntax objects: the trees that the expander works on, and their form on the heap.

mod closed;
mod deferred;
mod frozen;
mod identifier;
mod name;
pub(crate) mod pattern;
mod rebuild;
pub(crate) mod template;

pub use closed::{Closed, TooDeep, strip};
pub use frozen::{FrozenScope, freeze, thaw};
pub use identifier::{Context, Identifier, Marker, Owner, Scope, fresh_mark, seed_marks};
pub use name::{Name, mix};
pub use pattern::MAX_NESTING;

use crate::heap::{Root, limit};
use crate::machine::Vm;
use crate::reader::Atom;
use crate::value::Value;
use deferred::Deferred;
use rebuild::{Shape, Visit, rebuild};
use std::cell::Cell;
use std::convert::Infallible;
use std::rc::Rc;

/// The greatest [size](Syntax::size) of a form that is read, made by a macro or given to `eval`.
pub const MAX_SIZE: usize = 10_000_000;

/// About what one part of a tree takes, with its name if it has one.
const PART_BYTES: usize = 160;

/// Whether a tree of this [size](Syntax::size) may be made or walked, within the heap's limit.
pub fn allows_size(size: usize) -> bool {
    size <= MAX_SIZE && limit::allows_object(size * PART_BYTES)
}

thread_local!(static ITEMS_MADE: Cell<u64> = const { Cell::new(0) });

/// How many items this thread has put in lists and vectors of syntax: a measure of its work.
pub fn items_made() -> u64 {
    ITEMS_MADE.get()
}

/// A range of bytes in one of the transpiler's files.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug, Default)]
pub struct Position {
    /// The file, from 1. Zero stands for no position.
    pub file: u32,
    /// The first byte.
    pub start: u32,
    /// The byte after the last.
    pub end: u32,
}

impl Position {
    /// This position, or `fallback` if it is none.
    pub fn or(self, fallback: Position) -> Position {
        if self.file == 0 { fallback } else { self }
    }
}

/// A datum with a position, whose symbols are identifiers.
#[derive(Clone)]
pub struct Syntax(Rc<Node>);

struct Node {
    datum: Datum,
    position: Position,
    size: u32,
    /// The memory that it takes, without its children.
    bytes: u32,
    deferred: Option<Box<Deferred>>,
}

/// The outermost layer of a [`Syntax`].
pub enum Datum {
    /// An identifier.
    Identifier(Identifier),
    /// Items and, if the list is improper, a tail that is not a list.
    List(Vec<Syntax>, Option<Syntax>),
    /// A vector.
    Vector(Vec<Syntax>),
    /// Any other datum.
    Atom(Atom),
    /// An object with no written form, as `eval` can be given.
    Opaque(Root),
}

impl Datum {
    /// The memory that the text of a name or the content of an atom takes.
    fn content_bytes(&self) -> usize {
        match self {
            Datum::Identifier(identifier) => identifier.name.len(),
            Datum::Atom(atom) => atom.content_bytes(),
            _ => 0,
        }
    }
}

impl Syntax {
    /// Syntax for any datum. [`Syntax::list`] is the way to make improper lists.
    pub fn new(datum: Datum, position: Position) -> Syntax {
        Syntax(Rc::new(Node::new(datum, position)))
    }

    /// `items` in front of `tail`, or of the empty list.
    pub fn list(mut items: Vec<Syntax>, tail: Option<Syntax>, position: Position) -> Syntax {
        let tail = match tail {
            Some(tail) if items.is_empty() => return tail,
            Some(ref tail) if let Datum::List(more, end) = tail.datum() => {
                items.extend_from_slice(more);
                end.clone()
            }
            tail => tail,
        };
        Syntax::new(Datum::List(items, tail), position)
    }

    /// The outermost layer.
    pub fn datum(&self) -> &Datum {
        self.0.deferred.as_ref().map_or(&self.0.datum, |deferred| deferred.syntax().datum())
    }

    /// Where it was read, or where the macro that made it was used.
    pub fn position(&self) -> Position {
        self.0.position
    }

    /// How many nodes a walk would visit, so counting one that is shared at each use. A long text
    /// counts as many.
    pub fn size(&self) -> usize {
        self.0.size as usize
    }

    /// A number that only clones share, for as long as one lives.
    pub fn identity(&self) -> usize {
        Rc::as_ptr(&self.0).addr()
    }

    /// The identifier, if this is one.
    pub fn as_identifier(&self) -> Option<&Identifier> {
        if let Datum::Identifier(identifier) = &self.0.datum { Some(identifier) } else { None }
    }

    /// The items, if this is a proper list.
    pub fn as_list(&self) -> Option<&[Syntax]> {
        if let Datum::List(items, None) = self.datum_as_code() { Some(items) } else { None }
    }

    /// Replaces each leaf, and combines the results from the inside out.
    fn fold<T>(
        &self,
        mut leaf: impl FnMut(&Syntax) -> T,
        combine: impl FnMut(Shape<T>, Position) -> T,
    ) -> T {
        let visit = |syntax: &'_ Syntax, _| {
            let shape = match syntax.known_datum() {
                Datum::List(items, tail) => Shape::List(items.clone(), tail.clone()),
                Datum::Vector(items) => Shape::Vector(items.clone()),
                _ => return Ok::<_, Infallible>(Visit::Done(leaf(syntax))),
            };
            Ok(Visit::Enter(shape, syntax.position()))
        };
        let Ok(result) = rebuild(self.clone(), visit, combine);
        result
    }

    fn from_shape(shape: Shape<Syntax>, position: Position) -> Syntax {
        match shape {
            Shape::List(items, tail) => Syntax::list(items, tail, position),
            Shape::Vector(items) => Syntax::new(Datum::Vector(items), position),
        }
    }

    /// A copy with each identifier changed, and with its lists placed by `place`.
    pub fn map_identifiers(
        &self,
        mut change: impl FnMut(&Identifier) -> Identifier,
        place: impl Fn(Position) -> Position,
    ) -> Syntax {
        let leaf = |leaf: &Syntax| match leaf.as_identifier() {
            Some(identifier) => Syntax::new(Datum::Identifier(change(identifier)), leaf.position()),
            None => leaf.clone(),
        };
        self.fold(leaf, |shape, position| Syntax::from_shape(shape, place(position)))
    }

    /// The plain datum, freshly made.
    pub fn to_value(&self, vm: Vm) -> Value {
        self.fold(|leaf| leaf.leaf_value(vm), |shape, _| shape.into_value(vm))
    }

    /// The plain datum, as a literal that programs may not change, or else its own [`object`](Self::object).
    pub fn to_literal(&self, vm: Vm) -> Value {
        if let Some(object) = self.object() {
            return object.get(vm);
        }
        let leaf = |leaf: &Syntax| {
            let value = leaf.leaf_value(vm);
            if let Datum::Atom(_) = leaf.0.datum {
                crate::object::Str::of(value).map(|string| string.freeze());
                crate::object::Bytevector::of(value).map(|bytes| bytes.freeze());
            }
            value
        };
        self.fold(leaf, |shape, _| shape.into_literal(vm))
    }

    /// Whether [`to_text`](Self::to_text) gives a text that reads back as the same datum.
    pub fn is_writable(&self) -> bool {
        // The labels of two circular parts could clash.
        let leaf = |leaf: &Syntax| {
            !matches!(leaf.0.datum, Datum::Opaque(_) | Datum::Atom(Atom::Circular(_)))
        };
        self.fold(leaf, |shape, _| match shape {
            Shape::List(items, tail) => items.into_iter().chain(tail).all(|is_so| is_so),
            Shape::Vector(items) => items.into_iter().all(|is_so| is_so),
        })
    }

    /// The datum as text that reads back, if it holds nothing opaque.
    pub fn to_text(&self) -> String {
        let leaf = |leaf: &Syntax| match leaf.datum() {
            Datum::Identifier(identifier) => {
                let mut text = String::new();
                crate::printer::write_symbol(&identifier.name, &mut text);
                text
            }
            Datum::Atom(atom) => atom.to_string(),
            Datum::List(..) | Datum::Vector(_) => leaf.to_text(),
            Datum::Opaque(_) => "#<object>".to_owned(),
        };
        self.fold(leaf, |shape, _| match shape {
            Shape::List(items, None) => format!("({})", items.join(" ")),
            Shape::List(items, Some(tail)) => format!("({} . {tail})", items.join(" ")),
            Shape::Vector(items) => format!("#({})", items.join(" ")),
        })
    }

    fn leaf_value(&self, vm: Vm) -> Value {
        match &self.0.datum {
            Datum::Identifier(identifier) => vm.symbol(&identifier.name),
            Datum::Atom(atom) => atom.to_value(vm),
            Datum::Opaque(root) => root.get(vm),
            Datum::List(..) | Datum::Vector(_) => self.to_value(vm),
        }
    }
}

impl Node {
    fn new(datum: Datum, position: Position) -> Node {
        let (items, tail) = match &datum {
            Datum::List(items, tail) => (&items[..], tail.as_ref()),
            Datum::Vector(items) => (&items[..], None),
            _ => (&[][..], None),
        };
        ITEMS_MADE.set(items_made() + items.len() as u64);
        let clamp = |n: usize| u32::try_from(n).unwrap_or(u32::MAX);
        let own_size = clamp(1 + datum.content_bytes() / PART_BYTES);
        let size =
            items.iter().chain(tail).fold(own_size, |sum, part| sum.saturating_add(part.0.size));
        let bytes = clamp(size_of::<Node>() + size_of_val(items) + datum.content_bytes());
        limit::note_outside(bytes as isize);
        Node { datum, position, size, bytes, deferred: None }
    }

    fn take_children(&mut self) -> Vec<Syntax> {
        match &mut self.datum {
            Datum::List(items, tail) => {
                items.extend(tail.take());
                std::mem::take(items)
            }
            Datum::Vector(items) => std::mem::take(items),
            _ => Vec::new(),
        }
    }
}

/// Drops without recursion, since a tree can be as deep as memory allows.
impl Drop for Node {
    fn drop(&mut self) {
        limit::note_outside(-(self.bytes as isize));
        let mut pending = self.take_children();
        while let Some(child) = pending.pop() {
            if let Some(mut node) = Rc::into_inner(child.0) {
                pending.append(&mut node.take_children());
            }
        }
    }
}
