//! What is known of the values that an expression may have.

use super::Kinds;
use super::records::{RecordId, Records};
use super::standard::Model;
use crate::ir::tree::Lambda;
use crate::ir::{Constant, Global, Var};
use schemite_runtime::primitives::Primitive;
use schemite_runtime::syntax::Datum;
use std::rc::Rc;

/// How deeply lists of lists are followed.
const MAX_DEPTH: usize = 2;

/// A set of values. The default is the empty one, of an expression that never returns.
#[derive(Clone, Default, PartialEq)]
pub struct Shape<'a> {
    pub kinds: Kinds,
    /// The type of the records among them.
    pub record: Option<RecordId>,
    /// The items of the proper lists and the vectors, if they are known. Those of a vector are only
    /// if Rust gives it and nothing changes it.
    item: Option<Rc<Shape<'a>>>,
    /// Each of the multiple values.
    pub values: Option<Rc<[Shape<'a>]>>,
    /// Which procedure, if it can be only one.
    pub callee: Option<Callee<'a>>,
    /// For an export that is computed, its variable, whose definition makes the closure.
    pub(super) variable: Option<&'a Global>,
}

#[derive(Clone)]
pub enum Callee<'a> {
    Lambda(&'a Lambda),
    /// A closure whose variables are those of the whole program, not of the call being followed.
    Outer(&'a Lambda),
    Primitive(&'static Primitive),
    /// A procedure of the standard library.
    Standard(Model),
    /// The argument at this index of the call that is being followed, and what it gives.
    Callback(usize, Kinds),
    /// The continuation that this variable receives.
    Continuation(&'a Var),
    /// A parameter object, with the kinds of its first value.
    Parameter(Kinds),
}

impl PartialEq for Callee<'_> {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Callee::Lambda(a), Callee::Lambda(b)) => std::ptr::eq(*a, *b),
            (Callee::Outer(a), Callee::Outer(b)) => std::ptr::eq(*a, *b),
            (Callee::Primitive(a), Callee::Primitive(b)) => std::ptr::eq(*a, *b),
            (Callee::Standard(a), Callee::Standard(b)) => a == b,
            (Callee::Callback(a, _), Callee::Callback(b, _)) => a == b,
            (Callee::Continuation(a), Callee::Continuation(b)) => a == b,
            (Callee::Parameter(a), Callee::Parameter(b)) => a == b,
            _ => false,
        }
    }
}

impl<'a> From<Kinds> for Shape<'a> {
    fn from(kinds: Kinds) -> Shape<'a> {
        Shape { kinds, ..Shape::default() }
    }
}

impl<'a> From<Callee<'a>> for Shape<'a> {
    fn from(callee: Callee<'a>) -> Shape<'a> {
        Shape { callee: Some(callee), ..Kinds::PROCEDURE.into() }
    }
}

impl<'a> Shape<'a> {
    pub fn unknown() -> Shape<'a> {
        Kinds::UNKNOWN.into()
    }

    pub fn of_record(record: RecordId) -> Shape<'a> {
        Shape { record: Some(record), ..Kinds::RECORD.into() }
    }

    /// Lists of these `kinds`, whose items are `item`.
    pub fn list(kinds: Kinds, item: &Shape<'a>) -> Shape<'a> {
        match item.is_never() {
            true => (kinds & Kinds::NULL).into(),
            false => Shape { item: item.as_item(MAX_DEPTH), ..kinds.into() },
        }
    }

    pub(super) fn of_values(values: &[Shape<'a>]) -> Shape<'a> {
        let single = |shape: &Shape<'a>| match shape.values {
            Some(_) => Shape::unknown(),
            None => shape.clone(),
        };
        match values {
            [] => Kinds::UNSPECIFIED.into(),
            [only] => only.clone(),
            _ => {
                Shape { values: Some(values.iter().map(single).collect()), ..Kinds::VALUES.into() }
            }
        }
    }

    pub(super) fn of_constant(constant: &Constant) -> Shape<'a> {
        match constant {
            Constant::Datum(datum) if let Datum::List(items, None) = datum.datum() => {
                let kinds = items.iter().map(Kinds::of_datum).fold(Kinds::NONE, Kinds::or);
                Shape::list(Kinds::of_datum(datum), &kinds.into())
            }
            _ => Kinds::of_constant(constant).into(),
        }
    }

    fn as_item(&self, depth: usize) -> Option<Rc<Shape<'a>>> {
        let is_followed = depth > 0 && !self.kinds.meets(Kinds::UNKNOWN | Kinds::VALUES);
        is_followed.then(|| {
            let item = self.item.as_ref().and_then(|item| item.as_item(depth - 1));
            Rc::new(Shape { item, callee: None, ..self.clone() })
        })
    }

    pub fn is_never(&self) -> bool {
        self.kinds.is_empty()
    }

    /// What the items of a list, or the `car` of a pair, may be.
    pub fn item(&self) -> Shape<'a> {
        match &self.item {
            _ if self.kinds.meets(Kinds::UNKNOWN | Kinds::DOTTED) => Shape::unknown(),
            _ if !self.kinds.meets(Kinds::PROPER) => Shape::default(),
            Some(item) => (**item).clone(),
            None => Shape::unknown(),
        }
    }

    /// A vector with the items of this list.
    pub fn as_vector(&self) -> Shape<'a> {
        Shape { item: self.item.clone(), ..Kinds::VECTOR.into() }
    }

    /// What the elements of a vector may be, if that is known.
    pub(super) fn element(&self) -> Option<Shape<'a>> {
        self.item.as_deref().filter(|_| self.kinds == Kinds::VECTOR).cloned()
    }

    /// The part that is of these `kinds`.
    pub fn narrowed(&self, kinds: Kinds) -> Shape<'a> {
        let kinds = self.kinds.narrowed(kinds);
        let keeps = |kind| kinds.meets(kind) && self.kinds.meets(kind);
        let is_exact = !self.kinds.meets(Kinds::UNKNOWN) || kinds.meets(Kinds::UNKNOWN);
        let is_loose = self.kinds.meets(Kinds::DOTTED) && !kinds.meets(Kinds::DOTTED);
        Shape {
            kinds,
            record: self.record.filter(|_| keeps(Kinds::RECORD) && is_exact),
            item: self
                .item
                .clone()
                .filter(|_| keeps(Kinds::PROPER | Kinds::VECTOR) && is_exact && !is_loose),
            values: self.values.clone().filter(|_| keeps(Kinds::VALUES) && is_exact),
            callee: self.callee.clone().filter(|_| keeps(Kinds::PROCEDURE) && is_exact),
            variable: None,
        }
    }

    /// The values, which the whole program may make, as one call sees them.
    pub(super) fn as_outer(&self) -> Shape<'a> {
        let values = self.values.as_ref().map(|all| all.iter().map(Shape::as_outer).collect());
        let callee = match self.callee {
            Some(Callee::Lambda(lambda)) => Some(Callee::Outer(lambda)),
            _ => self.callee.clone(),
        };
        Shape { callee, values, ..self.clone() }
    }

    pub fn join(&self, other: &Shape<'a>, records: &Records) -> Shape<'a> {
        /// The detail of one kind: that of the side that has the kind, or else what both share.
        fn detail<T: Clone>(
            has: [bool; 2],
            (a, b): (&Option<T>, &Option<T>),
            shared: impl FnOnce(&T, &T) -> Option<T>,
        ) -> Option<T> {
            match has {
                [true, true] => shared(a.as_ref()?, b.as_ref()?),
                [true, false] => a.clone(),
                [false, _] => b.clone(),
            }
        }
        let has = |kind| [self.kinds.meets(kind), other.kinds.meets(kind)];
        Shape {
            kinds: self.kinds | other.kinds,
            record: detail(has(Kinds::RECORD), (&self.record, &other.record), |&a, &b| {
                records.common_ancestor(a, b)
            }),
            item: detail(has(Kinds::PROPER | Kinds::VECTOR), (&self.item, &other.item), |a, b| {
                Some(Rc::new(a.join(b, records)))
            }),
            values: detail(has(Kinds::VALUES), (&self.values, &other.values), |a, b| {
                let pairs = a.iter().zip(b.iter());
                (a.len() == b.len()).then(|| pairs.map(|(a, b)| a.join(b, records)).collect())
            }),
            callee: detail(has(Kinds::PROCEDURE), (&self.callee, &other.callee), |a, b| {
                (a == b).then(|| a.clone())
            }),
            variable: None,
        }
    }
}
