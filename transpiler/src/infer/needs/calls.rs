//! What a call needs of its operands, and what the fields of records are needed for.

use super::{Analysis, Calls, Demand, Need, Needs, Uses, returned};
use crate::infer::code::primitive_call;
use crate::infer::{Callee, Kinds};
use crate::ir::Var;
use crate::ir::tree::{Clause, Expr, Operator};
use schemite_runtime::primitives::Intrinsic;

impl<'a> Analysis<'a, '_> {
    /// The one procedure that `expression` can be.
    pub(super) fn callee(&self, expression: &'a Expr) -> Option<Callee<'a>> {
        let shape = match expression {
            Expr::Primitive(primitive) => return Some(Callee::Primitive(primitive)),
            Expr::Lambda(lambda) => return Some(Callee::Lambda(lambda)),
            Expr::Local(var) => self.flow.variable(var),
            Expr::Global(global) => self.flow.global(global),
            Expr::Operation(Operator::CheckDefined(_), checked, _) => {
                return self.callee(&checked[0]);
            }
            _ => return None,
        };
        shape.callee.filter(|_| shape.kinds == Kinds::PROCEDURE)
    }

    pub(super) fn call(
        &mut self,
        callee: &'a Expr,
        operands: &'a [Expr],
        wanted: Need,
    ) -> Needs<'a> {
        let arguments = match self.callee(callee) {
            Some(Callee::Primitive(primitive)) => self.primitive(primitive, operands, wanted),
            Some(Callee::Standard(model)) => {
                let name = callee.global().map_or("", |global| &global.name);
                self.standard(name, model, operands, wanted)
            }
            Some(Callee::Lambda(lambda)) if let Some(index) = lambda.clause_for(operands.len()) => {
                let clause = &lambda.clauses[index];
                self.note_read(&clause.body, wanted);
                let needs = self.operands(operands, |this, index| {
                    let need = this.parameter(clause, index);
                    if is_rest_of(&operands[index], clause.parameters.get(index)) {
                        need.with(Uses::WALKED)
                    } else {
                        need
                    }
                });
                let raises = callee.global().is_some() && self.flow.result(clause).is_never();
                Needs { raises: raises || needs.raises, ..needs }
            }
            _ => self.operands(operands, |_, _| returned()),
        };
        let own = self.expression(callee, Need::called(Calls::With(operands.len()), wanted.whole));
        self.merge(own, arguments, |_| Demand::and)
    }

    /// Notes what is `wanted` of a field, if a procedure with this `body` is its accessor.
    fn note_read(&mut self, body: &Expr, wanted: Need) {
        let records = &self.code.records;
        if let Some((Intrinsic::RecordRef, _, operands)) = body.intrinsic()
            && let Some((id, position)) = records.field(operands)
        {
            let known = self.fields.entry((records.owner(id, position), position)).or_default();
            let (calls, uses) = (known.whole.calls, known.whole.uses);
            *known = known.merge(wanted, Demand::preferably_and, records);
            self.has_changed |= (calls, uses) != (known.whole.calls, known.whole.uses);
        }
    }

    /// What is needed of the value for a field. Any will do, unless what is there is just called.
    pub(super) fn field(&self, descriptor: &Expr, position: usize) -> Need {
        let records = &self.code.records;
        let need = records
            .named_by(descriptor)
            .and_then(|id| self.fields.get(&(records.owner(id, position), position)));
        let is_called = |need: &&Need| {
            need.whole.calls != Calls::Never && !need.whole.uses.has(Uses::DISPATCHED | Uses::TRUTH)
        };
        let called = need.filter(is_called).map(|need| Need::called(need.whole.calls, need.result));
        called.unwrap_or_default().with(Uses::KEPT)
    }

    /// What `clause` needs of the argument at `index`.
    pub(super) fn parameter(&self, clause: &'a Clause, index: usize) -> Need {
        let required = clause.arity().required;
        let parameter = clause.parameters.get(index.min(required));
        let need = parameter.and_then(|it| self.parameters.get(it)).copied().unwrap_or_default();
        match need.whole.uses {
            _ if index < required => need,
            uses if uses.has(Uses::WALKED) => Need::from(need.item).with(Uses::PASSED),
            _ => returned(),
        }
    }
}

/// Whether `operand` is the `cdr` of `parameter`, as in a call that goes on down a list.
fn is_rest_of(operand: &Expr, parameter: Option<&Var>) -> bool {
    let operands = primitive_call(operand, "cdr");
    matches!(operands, Some([Expr::Local(var)]) if Some(var) == parameter)
}
