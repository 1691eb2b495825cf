//! Names for the values that have none in the source.

use crate::ir::tree::{Expr, Operator};
use schemite_runtime::syntax::Name;

pub fn description(expression: &Expr) -> Option<Name> {
    match expression {
        Expr::Operation(Operator::Primitive(primitive), operands, _) => {
            Some(Name::new(primitive.case(operands.len())?.function))
        }
        Expr::Operation(Operator::Unbox, operands, _) if let Expr::Local(var) = &operands[0] => {
            Some(var.name().clone())
        }
        Expr::Call(callee, ..) => result_name(callee),
        Expr::If(_) => Some(Name::new("choice")),
        _ => None,
    }
}

pub fn result_name(callee: &Expr) -> Option<Name> {
    let name = if let Expr::Local(var) = callee { var.name() } else { &callee.global()?.name };
    Some(Name::new(&format!("{name}-result")))
}
