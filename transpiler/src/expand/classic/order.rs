//! Evaluates the operands of calls from the last to the first.

use crate::ir::Var;
use crate::ir::core::{Expr, Variable};

/// Whether it is the same whenever it is evaluated.
fn is_settled(operand: &Expr) -> bool {
    match operand {
        Expr::Constant(_) | Expr::Primitive(_) | Expr::Lambda(_) => true,
        Expr::Reference(Variable::Local(var), _) => !var.is_assigned(),
        _ => false,
    }
}

/// Has each call in `expression` name its later operands before it evaluates the earlier ones.
pub(super) fn reverse_operands(expression: &mut Expr) {
    expression.for_each_child_mut(&mut reverse_operands);
    let Expr::Call(_, operands, _) = expression else { return };
    let unsettled = Vec::from_iter(operands.iter_mut().filter(|operand| !is_settled(operand)));
    if unsettled.len() < 2 || unsettled.iter().all(|it| matches!(it, Expr::Reference(..))) {
        return;
    }
    // The first stays, since a primitive on variables finds its cell there.
    let name = |operand: &mut Expr| {
        let var = Var::temporary();
        (var.clone(), std::mem::replace(operand, Expr::local(&var)))
    };
    let bindings = unsettled.into_iter().skip(1).rev().map(name).collect();
    *expression = Expr::Let(bindings, Box::new(std::mem::replace(expression, Expr::VOID)));
}
