//! The types at the places where values meet. Each only grows, and only so often, so inference ends.

use crate::collections::{Map, Set};
use crate::ir::plain::{Range, Type};
use crate::ir::{Global, Var};

/// The rounds in which a range may grow exactly, before it is widened.
const EXACT_GROWTHS: usize = 2;

/// A place where values meet.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Meeting {
    /// A parameter of a loop, or a variable that is assigned.
    Variable(Var),
    /// The expression at this address.
    Expression(usize),
    Result(Global),
}

#[derive(Default)]
pub struct Table {
    /// The type at each meeting, and how often it has grown.
    types: Map<Meeting, (Type, usize)>,
    /// Where only integers from 0 to 2^64 - 1 are let in.
    words: Set<Meeting>,
    pub has_grown: bool,
}

impl Table {
    pub(super) fn get(&self, meeting: &Meeting) -> Type {
        self.types.get(meeting).map_or(Type::Never, |(known, _)| known.clone())
    }

    pub fn result(&self, global: &Global) -> Type {
        self.get(&Meeting::Result(global.clone()))
    }

    /// Adds `arriving` to the type at `meeting`, and gives that. It is widened if it `is_cyclic`.
    pub(super) fn join(&mut self, meeting: Meeting, arriving: &Type, is_cyclic: bool) -> Type {
        let (old, growths) = self.types.entry(meeting).or_insert((Type::Never, 0));
        let new = old.join(arriving);
        if new != *old {
            *old = if is_cyclic && *growths >= EXACT_GROWTHS { old.widen(&new) } else { new };
            (*growths, self.has_grown) = (*growths + 1, true);
        }
        old.clone()
    }

    /// Whether integers that are `arriving` at a variable must fit a `u64`. No variable has 128 bits:
    /// once one may be beyond an `i64`, it is taken never to be negative.
    pub(super) fn is_word(&mut self, meeting: &Meeting, arriving: Range) -> bool {
        let known = self.get(meeting).range();
        let all = known.map_or(arriving, |known| known.hull(arriving));
        if !Range::I64.holds(all) && self.words.insert(meeting.clone()) {
            self.has_grown = true;
            if let Some(known) = known {
                self.types.insert(meeting.clone(), (Type::integer(known.within(Range::U64)), 0));
            }
        }
        self.words.contains(meeting)
    }
}
