//! The record types that are defined at a top level, and the procedures that belong to them.

use super::code::{primitive_call, symbol};
use crate::collections::Map;
use crate::ir::tree::{Clause, Expr, Operator};
use crate::ir::{Constant, Global};
use schemite_runtime::primitives::Intrinsic;
use schemite_runtime::syntax::{Datum, Name, Syntax};
use std::iter::successors;
use std::ops::Index;

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct RecordId(usize);

pub struct RecordType {
    /// The variable that holds its descriptor.
    pub descriptor: Global,
    pub name: Name,
    pub parent: Option<RecordId>,
    pub is_condition: bool,
    /// How many fields come before its own.
    inherited: usize,
    fields: Vec<Name>,
}

#[derive(Default)]
pub struct Records {
    types: Vec<RecordType>,
    by_descriptor: Map<Global, RecordId>,
}

/// What a procedure does with a record type, if that is all it does.
pub enum Role {
    /// It makes a record. Each parameter has the name of the field that it fills, if that is known.
    Constructor(RecordId, Vec<Option<Name>>),
    Predicate(RecordId),
    Accessor(RecordId, Name),
    Mutator(RecordId, Name),
}

impl Records {
    /// Notes the type that `global` is defined as, if it is one.
    pub(super) fn note(&mut self, global: &Global, value: &Expr) -> Option<()> {
        if let Some(same) = self.named_by(value) {
            return self.by_descriptor.insert(global.clone(), same).map(drop);
        }
        let (Intrinsic::MakeRecordType, _, [name, base, _, _, _, own]) = value.intrinsic()? else {
            return None;
        };
        let field = |field: &Syntax| match field.datum() {
            Datum::List(parts, None) => Some(parts.get(1)?.as_identifier()?.name.clone()),
            _ => None,
        };
        let fields = match own {
            Expr::Constant(Constant::Datum(own)) if let Datum::Vector(own) = own.datum() => {
                own.iter().map(field).collect::<Option<_>>()?
            }
            _ => return None,
        };
        let parent = self.named_by(base);
        let is_standard_condition = primitive_call(base, "%condition-type").is_some();
        self.by_descriptor.insert(global.clone(), RecordId(self.types.len()));
        self.types.push(RecordType {
            descriptor: global.clone(),
            name: symbol(name).unwrap_or(global.name.clone()),
            parent,
            is_condition: is_standard_condition || parent.is_some_and(|it| self[it].is_condition),
            inherited: parent.map_or(0, |parent| self.field_count(parent)),
            fields,
        });
        Some(())
    }

    /// Learns from a constructor how many fields a type inherits from a parent that is not known.
    pub(super) fn note_construction(&mut self, expression: &Expr) {
        if let Some((Intrinsic::MakeRecord, _, [descriptor, fields @ ..])) = expression.intrinsic()
            && let Some(id) = self.named_by(descriptor)
        {
            self.types[id.0].inherited = fields.len().saturating_sub(self[id].fields.len());
        }
    }

    pub fn all(&self) -> impl Iterator<Item = RecordId> + use<> {
        (0..self.types.len()).map(RecordId)
    }

    /// The type whose descriptor `expression` gives.
    pub(super) fn named_by(&self, expression: &Expr) -> Option<RecordId> {
        match expression {
            Expr::Global(global) => self.by_descriptor.get(global).copied(),
            Expr::Operation(Operator::CheckDefined(_), checked, _) => self.named_by(&checked[0]),
            _ => None,
        }
    }

    /// `id`, its parent, and so on.
    pub fn lineage(&self, id: RecordId) -> impl Iterator<Item = RecordId> {
        successors(Some(id), |&id| self[id].parent)
    }

    pub fn extends(&self, id: RecordId, ancestor: RecordId) -> bool {
        self.lineage(id).any(|other| other == ancestor)
    }

    pub fn common_ancestor(&self, a: RecordId, b: RecordId) -> Option<RecordId> {
        self.lineage(a).find(|&ancestor| self.extends(b, ancestor))
    }

    pub(super) fn field_count(&self, id: RecordId) -> usize {
        self[id].inherited + self[id].fields.len()
    }

    /// Where a record has the field that its type lists at `index`.
    pub(super) fn position(&self, id: RecordId, index: usize) -> usize {
        self[id].inherited + index
    }

    /// The type that declares the field at `position`, or else the last known ancestor.
    pub(super) fn owner(&self, id: RecordId, position: usize) -> RecordId {
        let declares =
            |id: &RecordId| self[*id].inherited <= position || self[*id].parent.is_none();
        self.lineage(id).find(declares).unwrap_or(id)
    }

    fn field_name(&self, id: RecordId, position: usize) -> Option<Name> {
        let owner = &self[self.owner(id, position)];
        owner.fields.get(position.checked_sub(owner.inherited)?).cloned()
    }

    /// The type and the position of the field that an access with these `operands` is to.
    pub(super) fn field(&self, operands: &[Expr]) -> Option<(RecordId, usize)> {
        let id = self.named_by(operands.get(1)?)?;
        let number = |expression: &Expr| match expression {
            Expr::Constant(Constant::Immediate(number)) => number.as_index(),
            _ => None,
        };
        let position = match primitive_call(operands.get(3)?, "%record-index") {
            Some([_, index]) => self.position(id, number(index)?),
            _ => number(&operands[3])?,
        };
        Some((id, position))
    }

    /// What `clause` does. `resolve` gives the clause that a call with some arguments runs.
    pub(super) fn role<'a>(
        &self,
        clause: &'a Clause,
        resolve: &dyn Fn(&'a Expr, usize) -> Option<&'a Clause>,
    ) -> Option<Role> {
        let is_parameter =
            |operand: &Expr, index: usize| match primitive_call(operand, "%condition-part")
                .map_or(operand, |it| &it[0])
            {
                Expr::Local(var) => clause.parameters.get(index) == Some(var),
                _ => false,
            };
        let (count, mut body) = (clause.parameters.len(), &clause.body);
        // A partial constructor and the accessor of a condition call the procedures that do the work.
        let mut given = None;
        if let Expr::Call(callee, arguments, _) = body {
            (given, body) = (Some(&arguments[..]), &resolve(callee, arguments.len())?.body);
        }
        if let Some([object, descriptor]) = primitive_call(body, "%condition-has?") {
            let is_direct = given.is_none() && is_parameter(object, 0);
            return Some(Role::Predicate(self.named_by(descriptor).filter(|_| is_direct)?));
        }
        let (intrinsic, _, operands) = body.intrinsic()?;
        let is_through_part = |given: &[Expr]| matches!(given, [part] if primitive_call(part, "%condition-part").is_some() && is_parameter(part, 0));
        match intrinsic {
            _ if clause.has_rest => None,
            Intrinsic::MakeRecord => {
                let id = self.named_by(&operands[0])?;
                let values = given.unwrap_or(&operands[1..]);
                let position = |index| values.iter().position(|it| is_parameter(it, index));
                let names = (0..count).map(|index| Some(self.field_name(id, position(index)?)));
                let is_whole = values.len() + 1 == operands.len();
                Some(Role::Constructor(id, names.collect::<Option<_>>().filter(|_| is_whole)?))
            }
            _ if !given.map_or_else(|| is_parameter(&operands[0], 0), is_through_part) => None,
            Intrinsic::IsRecord if count == 1 => {
                Some(Role::Predicate(self.named_by(&operands[1])?))
            }
            Intrinsic::RecordRef if count == 1 => {
                let (id, position) = self.field(operands)?;
                Some(Role::Accessor(id, self.field_name(id, position)?))
            }
            Intrinsic::RecordSet if count == 2 && is_parameter(&operands[4], 1) => {
                let (id, position) = self.field(operands)?;
                Some(Role::Mutator(id, self.field_name(id, position)?))
            }
            _ => None,
        }
    }
}

impl Index<RecordId> for Records {
    type Output = RecordType;

    fn index(&self, id: RecordId) -> &RecordType {
        &self.types[id.0]
    }
}
