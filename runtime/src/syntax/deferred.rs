//! The data in code that is given to `eval`.
//!
//! What is quoted or evaluates to itself is nearly always a constant, which can be the object
//! itself. But a macro may take it apart, so it becomes a tree when something first looks inside.

use super::closed::fold_into_syntax;
use super::{Datum, Identifier, Node, Position, Syntax, TooDeep};
use crate::heap::{Kind, Root, limit};
use crate::machine::Vm;
use crate::value::Value;
use std::cell::OnceCell;
use std::rc::Rc;

pub(super) struct Deferred {
    vm: Vm,
    object: Root,
    tree: OnceCell<Syntax>,
}

impl Deferred {
    /// The object as a tree, or as an opaque one if it is circular or too large.
    pub fn syntax(&self) -> &Syntax {
        self.tree.get_or_init(|| {
            let has_room = limit::allows(limit::bytes_outside());
            let tree = has_room.then(|| Syntax::from_datum(self.vm, self.object.get(self.vm)).ok());
            let opaque = || Syntax::new(Datum::Opaque(self.object.clone()), Position::default());
            tree.flatten().unwrap_or_else(opaque)
        })
    }
}

fn defer(vm: Vm, value: Value) -> Syntax {
    let object = Root::new(vm, value);
    let mut node = Node::new(Datum::Opaque(object.clone()), Position::default());
    node.deferred = Some(Box::new(Deferred { vm, object, tree: OnceCell::new() }));
    Syntax(Rc::new(node))
}

/// The operand of `(quote pair)`.
fn quoted_pair(form: Value) -> Option<Value> {
    let form = form
        .as_pair()
        .filter(|form| form.car().as_symbol().is_some_and(|s| s.is_named("quote")))?;
    let operands = form.cdr().as_pair().filter(|operands| operands.cdr() == Value::NULL)?;
    operands.car().as_pair().map(|pair| pair.value())
}

impl Syntax {
    /// The tree for an expression, at a cost that does not depend on the size of its data.
    pub fn from_expression(vm: Vm, expression: Value) -> Result<Syntax, TooDeep> {
        let position = Position::default();
        let data = |value: Value| {
            if [Kind::String, Kind::Bytevector, Kind::Vector].into_iter().any(|kind| value.is(kind))
            {
                return Some(defer(vm, value));
            }
            let quote = || Syntax::new(Datum::Identifier(Identifier::new("quote")), position);
            quoted_pair(value)
                .map(|pair| Syntax::list(vec![quote(), defer(vm, pair)], None, position))
        };
        fold_into_syntax(
            vm,
            expression,
            position,
            Identifier::new,
            |closed| closed.syntax.clone(),
            data,
        )
    }

    /// The object that this stands for, if it is one of the data in such an expression.
    pub fn object(&self) -> Option<&Root> {
        self.0.deferred.as_ref().map(|deferred| &deferred.object)
    }

    /// Like [`datum`](Self::datum), but an object that evaluates to itself is opaque.
    pub fn datum_as_code(&self) -> &Datum {
        let is_pair = |deferred: &Deferred| deferred.object.get(deferred.vm).as_pair().is_some();
        if self.0.deferred.as_deref().is_some_and(is_pair) { self.datum() } else { &self.0.datum }
    }

    /// Like [`datum`](Self::datum), but an object that nothing has looked inside is opaque.
    pub fn known_datum(&self) -> &Datum {
        let tree = self.0.deferred.as_ref().and_then(|deferred| deferred.tree.get());
        &tree.unwrap_or(self).0.datum
    }
}
