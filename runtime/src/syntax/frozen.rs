//! Syntax constants in compiled code, which has no expander to ask what identifiers mean.
//!
//! A frozen tree is a datum in which each identifier has become `#(name marks label)` and each
//! vector `#((item ...))`.

use super::rebuild::Shape;
use super::{Closed, Context, Datum, Identifier, Name, Owner, Position, Scope, Syntax};
use crate::machine::Vm;
use crate::number::Number;
use crate::reader::Atom;
use crate::value::Value;
use std::rc::Rc;

/// Where a thawed identifier came from.
pub struct FrozenScope {
    /// The library in whose scope an expander can look the name up.
    pub library: Name,
    /// The label of the binding that it had there.
    pub label: Option<u64>,
}

impl FrozenScope {
    /// A scope that binds nothing.
    pub fn empty() -> Rc<dyn Scope> {
        Rc::new(FrozenScope { library: Name::new(""), label: None })
    }
}

impl Scope for FrozenScope {
    fn label(&self, identifier: &Identifier) -> Option<u64> {
        match &identifier.context {
            Some(context) => {
                let name = identifier.name.clone();
                context.scope.label(&Identifier { name, context: context.parent.clone() })
            }
            None => self.label,
        }
    }

    fn owner(&self) -> Owner {
        Owner::Sealed
    }
}

/// The frozen form of `closed`.
pub fn freeze(closed: &Closed) -> Syntax {
    let new = |datum| Syntax::new(datum, Position::default());
    let number = |n: u64| new(Datum::Atom(Atom::Number(Number::from(n as i64))));
    let leaf = |leaf: &Syntax| match leaf.as_identifier() {
        Some(identifier) => {
            let label = closed.scope.label(identifier).unwrap_or(0);
            new(Datum::Vector(vec![leaf.clone(), number(identifier.marks()), number(label)]))
        }
        None => leaf.clone(),
    };
    closed.syntax.fold(leaf, |shape, position| match shape {
        Shape::Vector(items) => new(Datum::Vector(vec![Syntax::list(items, None, position)])),
        list => Syntax::from_shape(list, position),
    })
}

/// The syntax object that `frozen`, from `library`, stands for.
pub fn thaw(vm: Vm, frozen: Value, library: &str) -> Option<Value> {
    let frozen = Syntax::from_datum(vm, frozen).ok()?;
    let library = Name::new(library);
    let number = |syntax: &Syntax| match syntax.datum() {
        Datum::Atom(Atom::Number(n)) => n.as_i64().unwrap_or(0) as u64,
        _ => 0,
    };
    let syntax = frozen.fold(Syntax::clone, |shape, position| match &shape {
        Shape::Vector(parts)
            if let [name, marks, label] = &parts[..]
                && let Some(Identifier { name, .. }) = name.as_identifier() =>
        {
            let label = Some(number(label)).filter(|&label| label != 0);
            let scope = Rc::new(FrozenScope { library: library.clone(), label });
            let (marks, witness) = (number(marks), Rc::default());
            let context = Some(Rc::new(Context { marks, scope, parent: None, witness }));
            Syntax::new(Datum::Identifier(Identifier { name: name.clone(), context }), position)
        }
        Shape::Vector(parts) if let Some(items) = parts.first().and_then(Syntax::as_list) => {
            Syntax::new(Datum::Vector(items.to_vec()), position)
        }
        _ => Syntax::from_shape(shape, position),
    });
    Some(Closed { syntax, scope: FrozenScope::empty(), is_input: false }.into_value(vm))
}
