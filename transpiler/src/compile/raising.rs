//! Finds the code that is sure to raise, such as a call of a program's own error procedure.
//!
//! Nothing follows such code, so the paths that go round it need not meet it at a return point.

use crate::ir::tree::{Expr, Lambda, Operator, Statement};
use schemite_runtime::primitives::{Case, Intrinsic, Primitive, Success};

/// Whether `expression` is an operation that always raises.
pub fn is_raise(expression: &Expr) -> bool {
    matches!(expression, Expr::Operation(operator, operands, _) if operator_raises(operator, operands.len()))
}

/// Whether `operator` always raises when it is given `count` operands.
pub fn operator_raises(operator: &Operator, count: usize) -> bool {
    matches!(operator, Operator::Primitive(it) if it.case(count).is_some_and(never_succeeds))
}

/// Whether `expression` is sure to raise, if it ends at all. `is_raising` says whether a call of a
/// variable is.
pub fn raises(expression: &Expr, is_raising: &dyn Fn(&Expr) -> bool) -> bool {
    match expression {
        Expr::If(parts) => raises(&parts[1], is_raising) && raises(&parts[2], is_raising),
        Expr::Call(callee, arguments, _) => match (&**callee, arguments.first()) {
            (Expr::Primitive(apply), Some(applied)) if apply.is(Intrinsic::Apply) => {
                matches!(applied, Expr::Primitive(it) if only_raises(it)) || is_raising(applied)
            }
            _ => is_raising(callee),
        },
        Expr::Block(statements, result) => {
            let stops =
                |it: &_| matches!(it, Statement::Effect(effect) if raises(effect, is_raising));
            statements.iter().any(stops) || raises(result, is_raising)
        }
        _ => is_raise(expression),
    }
}

/// The same for every call of `lambda`.
pub fn always_raises(lambda: &Lambda, is_raising: &dyn Fn(&Expr) -> bool) -> bool {
    lambda.bodies().all(|body| raises(body, is_raising))
}

fn only_raises(primitive: &Primitive) -> bool {
    !primitive.cases.is_empty() && primitive.cases.iter().all(never_succeeds)
}

fn never_succeeds(case: &Case) -> bool {
    case.returns.success == Success::Never
}
