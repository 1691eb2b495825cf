//! Procedures that are used as values, and so may be called from anywhere, at any time.

use super::Flow;
use crate::collections::Set;
use crate::infer::{Callee, Shape};
use crate::ir::tree::{Expr, Lambda, Operator, Statement};

impl<'a> Flow<'a, '_> {
    /// Allows for any call of a procedure that is used as a value.
    pub(super) fn escape(&mut self, shape: &Shape<'a>) {
        let (None, Some(Callee::Lambda(lambda))) = (self.whole, &shape.callee) else { return };
        for clause in &lambda.clauses {
            let arguments = vec![Shape::unknown(); clause.arity().required];
            self.enter(clause, &arguments, Some(&Shape::unknown()), false);
        }
        if self.escaped.insert(*lambda) {
            self.note_assignments(lambda);
        }
    }

    /// Notes the boxes from outside `escaped` that it assigns, or has a local procedure assign.
    fn note_assignments(&mut self, escaped: &'a Lambda) {
        let (mut pending, mut seen) = (vec![escaped], Set::default());
        let (mut assigned, mut own) = (Vec::new(), Set::default());
        while let Some(lambda) = pending.pop() {
            let mut visit = |expression: &'a Expr| match expression {
                Expr::Operation(Operator::SetBox, operands, _)
                    if let Expr::Local(var) = &operands[0] =>
                {
                    assigned.push(var)
                }
                Expr::Block(statements, _) => {
                    own.extend(statements.iter().flat_map(Statement::bound))
                }
                Expr::Local(var) if seen.insert(var) => {
                    if let Some(Callee::Lambda(other)) = self.variable(var).callee {
                        pending.push(other);
                    }
                }
                _ => {}
            };
            lambda.bodies().for_each(|body| body.walk(&mut visit));
        }
        self.shared_boxes.extend(assigned.into_iter().filter(|var| !own.contains(var)));
    }
}
