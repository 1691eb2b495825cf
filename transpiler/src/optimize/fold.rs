//! What can be said of an operation before it runs.

use crate::ir::Constant;
use crate::ir::plain::{Expr, Operator, Site, Statement};
use crate::session::primitive;
use schemite_runtime::machine::Vm;
use schemite_runtime::primitives::Primitive;
use schemite_runtime::primitives::{Property, Success};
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
        Operator::Primitive(primitive) => primitive.property == Property::Pure,
        Operator::MakeBox | Operator::Unbox => true,
        _ => false,
    }
}

/// Whether a conditional takes `expression` as true, if that is plain and it has no effect.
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

fn evaluate(vm: Vm, operator: &Primitive, operands: &[Expr]) -> Option<Value> {
    let case = operator.case(operands.len()).filter(|_| !operands.is_empty())?;
    if let ("eq?", [Expr::Constant(Constant::Datum(a)), Expr::Constant(Constant::Datum(b))]) =
        (operator.name, operands)
    {
        return Some(Value::boolean(a.as_identifier()?.name == b.as_identifier()?.name));
    }
    let is_function =
        operator.property != Property::None || case.returns.success == Success::Boolean;
    let values =
        operands.iter().map(immediate).collect::<Option<Vec<_>>>().filter(|_| is_function)?;
    (case.call)(vm, &values).ok().filter(|result| !result.is_pointer())
}

/// The simplest form of a call of `operator` on operands that are already simple.
pub fn apply(vm: Vm, operator: &'static Primitive, mut operands: Vec<Expr>, site: &Site) -> Expr {
    if let Some(value) = evaluate(vm, operator, &operands) {
        return Expr::immediate(value);
    }
    let call = |name, operands| apply(vm, primitive(name), operands, site);
    let is_short = operands.len() <= UNROLLED_OPERANDS;
    match (operator.name, &operands[..]) {
        ("void", []) => Expr::VOID,
        ("values", [_])
            if !matches!(operands[0], Expr::Call(..) | Expr::If(_) | Expr::Block(..)) =>
        {
            operands.remove(0)
        }
        ("eqv?" | "equal?", [a, b]) if canonical(a).or(canonical(b)).is_some() => {
            call("eq?", operands)
        }
        ("memv" | "member", [key, _]) if canonical(key).is_some() => call("memq", operands),
        ("list" | "cons*", _) if is_short => {
            let last = if operator.name == "list" { None } else { operands.pop() };
            let cons = |rest, first| call("cons", vec![first, rest]);
            operands.into_iter().rev().fold(last.unwrap_or(Expr::immediate(Value::NULL)), cons)
        }
        (name, [_, _, _, ..]) if is_short && operator.property == Property::Fold => {
            operands.into_iter().reduce(|a, b| call(name, vec![a, b])).unwrap_or(Expr::VOID)
        }
        (name @ ("<" | ">" | "<=" | ">=" | "=" | "fx<?" | "fx<=?" | "char<=?"), [a, b, c])
            if [a, b, c]
                .iter()
                .all(|operand| matches!(operand, Expr::Local(_) | Expr::Constant(_))) =>
        {
            // The second comparison is made in any case, since it checks the last operand.
            let first = call(name, vec![a.clone(), b.clone()]);
            let second = call(name, vec![b.clone(), c.clone()]);
            let refuse =
                Expr::block(vec![Statement::Effect(second.clone())], Expr::immediate(Value::FALSE));
            Expr::If(Box::new([first, second, refuse]))
        }
        _ => Expr::Operation(Operator::Primitive(operator), operands, site.clone()),
    }
}
