//! Syntax on the heap: pairs and vectors whose leaves may be [`Closed`] trees.

use super::rebuild::{Shape, Visit, rebuild};
use super::{Datum, Identifier, Position, Scope, Syntax, allows_size};
use crate::heap::{Root, limit};
use crate::machine::Vm;
use crate::object::Vector;
use crate::reader::Atom;
use crate::value::Value;
use std::rc::Rc;

/// Data that nests deeper than this is taken to be circular.
const MAX_DEPTH: usize = 100_000;

/// A wrapped syntax object: a tree, and the scope that its identifiers are in.
#[derive(Clone)]
pub struct Closed {
    /// The tree.
    pub syntax: Syntax,
    /// The scope.
    pub scope: Rc<dyn Scope>,
    /// Whether it is part of a macro's input, and so takes no mark in the output.
    pub is_input: bool,
}

/// The data is circular, or as good as.
#[derive(Debug)]
pub struct TooDeep;

impl Closed {
    /// Another tree from the same place.
    pub fn with(&self, syntax: Syntax) -> Closed {
        Closed { syntax, scope: self.scope.clone(), is_input: self.is_input }
    }

    /// This syntax on the heap. Only what may hold an identifier is wrapped.
    pub fn into_value(self, vm: Vm) -> Value {
        match self.syntax.known_datum() {
            Datum::Opaque(object)
                if self.syntax.object().is_some() && has_parts(object.get(vm)) =>
            {
                vm.native(self)
            }
            Datum::Atom(_) | Datum::Opaque(_) => self.syntax.to_literal(vm),
            Datum::List(items, None) if items.is_empty() => Value::NULL,
            _ => vm.native(self),
        }
    }

    /// The wrapped identifier in `value`.
    pub fn identifier_in(value: &Value) -> Option<(&Identifier, &Closed)> {
        let closed = value.as_native::<Closed>()?;
        Some((closed.syntax.as_identifier()?, closed))
    }
}

fn has_parts(value: Value) -> bool {
    value.as_pair().is_some() || Vector::of(value).is_some()
}

/// The items of a chain of pairs, and what ends it.
pub(super) fn pairs_of(list: Value) -> Result<(Vec<Value>, Value), TooDeep> {
    let (mut items, mut rest, mut landmark) = (Vec::new(), list, list);
    while let Some(pair) = rest.as_pair() {
        items.push(pair.car());
        rest = pair.cdr();
        if rest == landmark {
            return Err(TooDeep);
        }
        if items.len().is_power_of_two() {
            landmark = rest;
        }
    }
    Ok((items, rest))
}

/// `whole` may give the result for a pair or a vector, which is then not entered.
fn fold_value<T>(
    value: Value,
    mut whole: impl FnMut(Value) -> Option<T>,
    mut leaf: impl FnMut(Value) -> T,
    size_of_leaf: impl Fn(&T) -> usize,
    mut combine: impl FnMut(Shape<T>) -> T,
) -> Result<T, TooDeep> {
    let mut size = 0;
    let visit = |&value: &Value, depth| {
        size += value.as_native::<Closed>().map_or(0, |closed| closed.syntax.size() - 1);
        let shape = if depth > MAX_DEPTH || !allows_size(size) {
            return Err(TooDeep);
        } else if let Some(result) = whole(value) {
            return Ok(Visit::Done(result));
        } else if let Some(vector) = Vector::of(value) {
            Shape::Vector(vector.as_slice().to_vec())
        } else if value == Value::NULL || value.as_pair().is_some() {
            let (items, end) = pairs_of(value)?;
            Shape::List(items, Some(end).filter(|&end| end != Value::NULL))
        } else {
            let result = leaf(value);
            size +=
                if value.as_native::<Closed>().is_some() { 0 } else { size_of_leaf(&result) - 1 };
            return Ok(Visit::Done(result));
        };
        let (Shape::List(items, _) | Shape::Vector(items)) = &shape;
        size += items.len();
        Ok(Visit::Enter(shape, Position::default()))
    };
    rebuild(value, visit, |shape, _| combine(shape))
}

/// `syntax->datum`.
pub fn strip(vm: Vm, value: Value) -> Result<Value, TooDeep> {
    let leaf = |leaf: Value| leaf.as_native::<Closed>().map_or(leaf, |c| c.syntax.to_value(vm));
    fold_value(value, |_| None, leaf, |_| 1, |shape| shape.into_value(vm))
}

/// [`Syntax::from_value`], where `whole` may give the tree for any part.
pub(super) fn fold_into_syntax(
    vm: Vm,
    value: Value,
    position: Position,
    mut symbol: impl FnMut(&str) -> Identifier,
    mut unwrap: impl FnMut(&Closed) -> Syntax,
    whole: impl FnMut(Value) -> Option<Syntax>,
) -> Result<Syntax, TooDeep> {
    let leaf = |leaf: Value| {
        let datum = if let Some(closed) = leaf.as_native::<Closed>() {
            return unwrap(closed);
        } else if let Some(name) = leaf.as_symbol() {
            Datum::Identifier(symbol(&name.to_string()))
        } else {
            Atom::from_value(leaf).map_or_else(|| Datum::Opaque(Root::new(vm, leaf)), Datum::Atom)
        };
        Syntax::new(datum, position)
    };
    let before = limit::bytes_outside();
    let syntax =
        fold_value(value, whole, leaf, Syntax::size, |shape| Syntax::from_shape(shape, position));
    vm.heap.add_pressure(limit::bytes_outside().saturating_sub(before) / size_of::<Value>());
    syntax
}

impl Syntax {
    /// The tree for `value`, at `position`. `symbol` gives the identifier for each symbol, and
    /// `unwrap` the tree for each wrapped syntax object.
    pub fn from_value(
        vm: Vm,
        value: Value,
        position: Position,
        symbol: impl FnMut(&str) -> Identifier,
        unwrap: impl FnMut(&Closed) -> Syntax,
    ) -> Result<Syntax, TooDeep> {
        fold_into_syntax(vm, value, position, symbol, unwrap, |_| None)
    }

    /// The tree for `value`, whose symbols have no marks.
    pub fn from_datum(vm: Vm, value: Value) -> Result<Syntax, TooDeep> {
        let unwrap = |closed: &Closed| closed.syntax.clone();
        Syntax::from_value(vm, value, Position::default(), Identifier::new, unwrap)
    }
}
