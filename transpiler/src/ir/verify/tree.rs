//! The tree language is well scoped, its operations have fitting operands, and a global has at
//! most one definition.

use super::{Scopes, Verdict, require};
use crate::collections::Set;
use crate::ir::tree::{Expr, Operator, Statement, TopLevel};
use crate::ir::{Constant, Global, Var};

pub fn steps(steps: &[TopLevel]) -> Verdict {
    let (scopes, mut defined) = (&mut Scopes::default(), Set::default());
    let mut define = |global: &Global| {
        require(defined.insert(global.clone()), || format!("`{}` is defined twice", global.name))
    };
    steps.iter().try_for_each(|step| match step {
        TopLevel::Procedures(group) => group.iter().try_for_each(|(global, lambda)| {
            define(global).and_then(|()| scopes.lambda(lambda, expression))
        }),
        TopLevel::Constant(global, value) => {
            define(global).and_then(|()| expression(scopes, value))
        }
        TopLevel::Effect(effect) => expression(scopes, effect),
    })
}

fn all(scopes: &mut Scopes, expressions: &[Expr]) -> Verdict {
    expressions.iter().try_for_each(|each| expression(scopes, each))
}

fn expression(scopes: &mut Scopes, code: &Expr) -> Verdict {
    match code {
        Expr::Constant(Constant::Syntax(_)) => Err("a syntax object has not been frozen".into()),
        Expr::Constant(_) | Expr::Primitive(_) | Expr::Global(_) => Ok(()),
        Expr::Local(var) => scopes.refer(var),
        Expr::If(parts) => all(scopes, &parts[..]),
        Expr::Lambda(lambda) => scopes.lambda(lambda, expression),
        Expr::Call(callee, arguments, _) => {
            expression(scopes, callee).and_then(|()| all(scopes, arguments))
        }
        Expr::Operation(operator, operands, _) => {
            let fits = match operator {
                Operator::Primitive(primitive) => primitive.case(operands.len()).is_some(),
                Operator::SetBox => operands.len() == 2,
                _ => operands.len() == 1,
            };
            require(fits, || format!("an operation has {} operands", operands.len()))?;
            all(scopes, operands)
        }
        Expr::Block(statements, result) => {
            let mut bound = Vec::new();
            statements.iter().try_for_each(|each| statement(scopes, each, &mut bound))?;
            expression(scopes, result).map(|()| scopes.unbind(bound))
        }
    }
}

fn statement<'a>(scopes: &mut Scopes, code: &'a Statement, bound: &mut Vec<&'a Var>) -> Verdict {
    let (vars, value) = match code {
        Statement::Let(var, value) => (std::slice::from_ref(var), value),
        Statement::Receive(vars, value, _) => (&vars[..], value),
        Statement::Effect(effect) => (&[][..], effect),
        Statement::Fix(group) => {
            bound.extend(group.iter().map(|(var, _)| var));
            group.iter().try_for_each(|(var, _)| scopes.bind(var))?;
            return group.iter().try_for_each(|(_, lambda)| scopes.lambda(lambda, expression));
        }
    };
    expression(scopes, value)?;
    bound.extend(vars);
    vars.iter().try_for_each(|var| scopes.bind(var))
}
