//! Counts how each local variable is used.

use crate::collections::Map;
use crate::ir::Var;
use crate::ir::tree::{Expr, Operator, Statement};
use schemite_runtime::primitives::{Intrinsic, Type};

#[derive(Clone, Copy, Default)]
pub struct Uses {
    /// All references, but for those in the procedure group that binds it.
    pub outside: u32,
    /// How many of those are calls of it.
    pub calls: u32,
    /// How many of those only ask whether it is a procedure.
    pub queries: u32,
    /// Whether the procedure group that binds it refers to it.
    pub is_recursive: bool,
}

#[derive(Default)]
pub struct Census(Map<Var, Uses>);

impl Census {
    pub fn of(&self, var: &Var) -> Uses {
        self.0.get(var).copied().unwrap_or_default()
    }

    fn entry(&mut self, var: &Var) -> &mut Uses {
        self.0.entry(var.clone()).or_default()
    }

    pub fn add(&mut self, expression: &Expr) {
        match expression {
            Expr::Local(var) => self.entry(var).outside += 1,
            Expr::Call(callee, ..) if let Expr::Local(var) = &**callee => {
                self.entry(var).calls += 1
            }
            Expr::Operation(Operator::Primitive(primitive), operands, _)
                if (primitive.is(Intrinsic::Is(Type::Procedure))
                    || primitive.is(Intrinsic::Applying))
                    && let Some(Expr::Local(var)) = operands.last() =>
            {
                self.entry(var).queries += 1;
            }
            Expr::Block(statements, result) => {
                statements.iter().for_each(|statement| self.add_statement(statement));
                return self.add(result);
            }
            _ => {}
        }
        expression.for_each_child(&mut |child| self.add(child));
    }

    fn add_statement(&mut self, statement: &Statement) {
        statement.for_each_child(&mut |child| self.add(child));
        if let Statement::Fix(group) = statement {
            for (var, _) in group {
                let uses = self.entry(var);
                *uses = Uses { is_recursive: uses.outside > 0, ..Uses::default() };
            }
        }
    }
}
