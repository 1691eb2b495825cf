//! What can be said of an operation before it runs.

use super::evaluate::evaluate;
use crate::ir::tree::{Expr, Operator, Site, Statement};
use crate::ir::{Constant, Var};
use schemite_runtime::primitives::{Effect, Intrinsic, Primitive, lists, objects, pairs};
use schemite_runtime::value::Value;

/// A longer list or sum is left to the primitive's own loop.
const UNROLLED_OPERANDS: usize = 8;

/// Whether leaving `expression` out changes nothing but the result.
pub fn is_pure(expression: &Expr) -> bool {
    match expression {
        Expr::Constant(_)
        | Expr::Primitive(_)
        | Expr::Local(_)
        | Expr::Global(_)
        | Expr::Lambda(_) => true,
        Expr::If(parts) => parts.iter().all(is_pure),
        Expr::Operation(operator, operands, _) => {
            is_pure_operator(operator) && operands.iter().all(is_pure)
        }
        Expr::Block(statements, result) => {
            let is_pure_statement = |statement: &Statement| match statement {
                Statement::Let(_, value) | Statement::Effect(value) => is_pure(value),
                Statement::Fix(_) => true,
                Statement::Receive(..) => false,
            };
            statements.iter().all(is_pure_statement) && is_pure(result)
        }
        Expr::Call(..) => false,
    }
}

pub fn is_pure_operator(operator: &Operator) -> bool {
    match operator {
        Operator::Primitive(primitive) => primitive.signature.effect == Effect::Pure,
        Operator::MakeBox | Operator::Unbox => true,
        _ => false,
    }
}

/// Whether a conditional takes `expression` as true, if that is evident and it has no effect.
pub fn truth(expression: &Expr) -> Option<bool> {
    match expression {
        Expr::Constant(Constant::Immediate(value)) => Some(value.is_true()),
        Expr::Constant(_) | Expr::Primitive(_) | Expr::Lambda(_) => Some(true),
        _ => None,
    }
}

fn immediate(expression: &Expr) -> Option<Value> {
    if let Expr::Constant(Constant::Immediate(value)) = expression { Some(*value) } else { None }
}

fn canonical(expression: &Expr) -> Option<&Constant> {
    if let Expr::Constant(constant) = expression {
        constant.is_canonical().then_some(constant)
    } else {
        None
    }
}

/// The result of the operation, if its operands decide that.
fn constant_result(operator: &Primitive, operands: &[Expr]) -> Option<Value> {
    match operands {
        [Expr::Constant(Constant::Datum(a)), Expr::Constant(Constant::Datum(b))]
            if operator.is(Intrinsic::Eq) =>
        {
            Some(Value::boolean(a.as_identifier()?.name == b.as_identifier()?.name))
        }
        _ => evaluate(operator, &operands.iter().map(immediate).collect::<Option<Vec<_>>>()?),
    }
}

/// The simplest form of a call of `operator` on operands that are already simple.
pub fn apply(operator: &'static Primitive, mut operands: Vec<Expr>, site: &Site) -> Expr {
    if let Some(value) = constant_result(operator, &operands) {
        return Expr::immediate(value);
    }
    let call = |primitive, operands| apply(primitive, operands, site);
    let is_short = operands.len() <= UNROLLED_OPERANDS;
    let is_atomic = |operand: &Expr| matches!(operand, Expr::Local(_) | Expr::Constant(_));
    match (operator.signature.intrinsic, &operands[..]) {
        (Some(Intrinsic::Void), []) => Expr::VOID,
        (Some(Intrinsic::Values), [only])
            if !matches!(only, Expr::Call(..) | Expr::If(_) | Expr::Block(..)) =>
        {
            operands.remove(0)
        }
        (Some(Intrinsic::Equivalent), [a, b]) if canonical(a).or(canonical(b)).is_some() => {
            call(&objects::is_eq::PRIMITIVE, operands)
        }
        (Some(Intrinsic::Member), [key, _]) if canonical(key).is_some() => {
            call(&lists::memq::PRIMITIVE, operands)
        }
        (Some(maker @ (Intrinsic::List | Intrinsic::ConsStar)), _) if is_short => {
            let last = if maker == Intrinsic::List { None } else { operands.pop() };
            let cons = |rest, first| call(&pairs::cons::PRIMITIVE, vec![first, rest]);
            operands.into_iter().rev().fold(last.unwrap_or(Expr::immediate(Value::NULL)), cons)
        }
        (_, [_, _, _, ..]) if is_short && operator.signature.folds => {
            operands.into_iter().reduce(|a, b| call(operator, vec![a, b])).unwrap_or(Expr::VOID)
        }
        (Some(Intrinsic::Compare(_)), [a, b, c]) if operands.iter().all(is_atomic) => {
            // The second comparison is made in any case, since it checks the last operand.
            let first = call(operator, vec![a.clone(), b.clone()]);
            let second = call(operator, vec![b.clone(), c.clone()]);
            let refuse =
                Expr::block(vec![Statement::Effect(second.clone())], Expr::immediate(Value::FALSE));
            Expr::If(Box::new([first, second, refuse]))
        }
        (Some(Intrinsic::Compare(_)), [_, _, _]) => {
            let mut statements = Vec::new();
            for operand in operands.iter_mut().filter(|operand| !is_atomic(operand)) {
                let var = Var::temporary();
                statements.push(Statement::Let(
                    var.clone(),
                    std::mem::replace(operand, Expr::Local(var)),
                ));
            }
            Expr::block(statements, call(operator, operands))
        }
        _ => Expr::Operation(Operator::Primitive(operator), operands, site.clone()),
    }
}
