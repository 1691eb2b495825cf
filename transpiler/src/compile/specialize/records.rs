//! The record types that are defined at a top level, whose fields can be counted in advance.

use super::types::Type;
use crate::collections::Map;
use crate::ir::cfg::Atom;
use crate::ir::tree::{Expr, Operator, TopLevel};
use crate::ir::{Constant, Global};
use schemite_runtime::primitives::Intrinsic;
use schemite_runtime::syntax::Datum;

/// Each type, with the fewest fields that its records have.
#[derive(Default)]
pub struct RecordTypes(Map<Global, (Type, usize)>);

impl RecordTypes {
    /// Notes the type that `step` defines, if any.
    pub fn of<'a>(steps: impl Iterator<Item = &'a TopLevel>) -> RecordTypes {
        let mut types = RecordTypes::default();
        steps.for_each(|step| types.note(step));
        types
    }

    fn note(&mut self, step: &TopLevel) {
        if let TopLevel::Constant(global, Expr::Operation(Operator::Primitive(make), operands, _)) =
            step
            && make.is(Intrinsic::MakeRecordType)
            && let [_, parent, _, _, _, Expr::Constant(Constant::Datum(fields))] = &operands[..]
            && let Datum::Vector(fields) = fields.datum()
        {
            let parent = if let Expr::Global(parent) = parent { self.0.get(parent) } else { None };
            let count = parent.map_or(0, |&(_, inherited)| inherited) + fields.len();
            self.0.insert(global.clone(), (Type::Record(self.0.len()), count));
        }
    }

    pub(super) fn find(&self, descriptor: &Atom) -> Option<(Type, usize)> {
        if let Atom::Global(global) = descriptor { self.0.get(global).copied() } else { None }
    }
}
