//! Expressions whose value only decides a jump.

use super::Compiler;
use crate::interpret::assembly::Label;
use crate::interpret::instruction::{Action, Slot, Who, inlined_test};
use crate::ir::Constant;
use crate::ir::tree::{Expr, Operator, Statement};
use schemite_runtime::primitives::{Intrinsic, objects};

fn truth_of(expression: &Expr) -> Option<bool> {
    match expression {
        Expr::Constant(Constant::Immediate(value)) => Some(value.is_true()),
        _ => None,
    }
}

impl Compiler<'_> {
    /// Jumps to `label` if the truth of `test` is `when`.
    pub(super) fn branch(&mut self, test: &Expr, when: bool, label: Label, free: Slot) {
        if let Some((first, decisive, second)) = self.connective(test) {
            let undecided = self.assembly.label();
            self.branch(first, decisive, if decisive == when { label } else { undecided }, free);
            self.branch(second, when, label, free);
            self.assembly.place(undecided);
        } else if let Some((Intrinsic::Not, _, [operand])) = test.intrinsic() {
            self.trace(test, free);
            self.branch(operand, !when, label, free);
        } else if truth_of(test) == Some(when) {
            self.assembly.jump(label);
        } else if truth_of(test).is_none() {
            self.simple_branch(test, when, label, free);
        }
    }

    /// The halves of an `and` or an `or`, and between them the truth of the first that decides it.
    fn connective<'e>(&self, test: &'e Expr) -> Option<(&'e Expr, bool, &'e Expr)> {
        match test {
            Expr::If(parts) if truth_of(&parts[2]) == Some(false) => {
                Some((&parts[0], false, &parts[1]))
            }
            Expr::If(parts) if truth_of(&parts[1]) == Some(true) => {
                Some((&parts[0], true, &parts[2]))
            }
            Expr::Block(statements, result)
                if let ([Statement::Let(var, first)], Expr::If(parts)) =
                    (&statements[..], &**result)
                    && let [Expr::Local(tested), Expr::Local(given), second] = &**parts
                    && [tested, given] == [var; 2]
                    && self.survey.references(var) == 2 =>
            {
                Some((first, true, second))
            }
            _ => None,
        }
    }

    fn simple_branch(&mut self, test: &Expr, when: bool, label: Label, mut free: Slot) {
        if let Expr::Operation(Operator::Primitive(primitive), operands, site) = test {
            let is_canonical =
                |operand: &Expr| matches!(operand, Expr::Constant(it) if it.is_canonical());
            let is_eq = primitive.signature.intrinsic == Some(Intrinsic::Equivalent)
                && operands.iter().any(is_canonical);
            if let Some(action) = inlined_test(
                if is_eq { &objects::is_eq::PRIMITIVE } else { primitive },
                operands.len(),
            ) {
                self.trace(test, free);
                let operands = self.inlined_operands(operands, free);
                let origin = self.origin(Who::Primitive(primitive.name), site);
                let draft = self.assembly.draft(action(when, operands));
                return draft
                    .reading([operands.first(), operands.last()])
                    .at(origin)
                    .to(label)
                    .add();
            }
        }
        let a = self.operand(test, &mut free);
        self.assembly.draft(Action::IfTrue { a, when }).reading([a]).to(label).add();
    }
}
