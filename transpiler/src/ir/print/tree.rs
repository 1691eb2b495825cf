//! Prints the tree language as S-expressions. An operation that is done in place has a `%` or the
//! name of its primitive first, and any other call has `call`.

use super::{Doc, Names, constant, symbol};
use crate::ir::Global;
use crate::ir::core::Variable;
use crate::ir::tree::{Expr, Operator, Statement, TopLevel};

/// The body of a library or program.
pub fn steps(steps: &[TopLevel]) -> String {
    let (names, mut text) = (&mut Names::default(), String::new());
    for step in steps {
        let definitions = match step {
            TopLevel::Procedures(group) => group
                .iter()
                .map(|(name, lambda)| [global(names, name), names.lambda(lambda, expression)])
                .collect(),
            TopLevel::Constant(name, value) => {
                vec![[global(names, name), expression(names, value)]]
            }
            TopLevel::Effect(effect) => {
                expression(names, effect).print_to(&mut text);
                continue;
            }
        };
        definitions
            .into_iter()
            .for_each(|parts| Doc::special("define", 1, parts).print_to(&mut text));
    }
    text
}

/// What an operation is called, with any operand that is part of the operator.
pub(super) fn operator(operator: &Operator) -> String {
    match operator {
        Operator::Primitive(primitive) => primitive.name.into(),
        Operator::MakeBox => "%box".into(),
        Operator::Unbox => "%unbox".into(),
        Operator::SetBox => "%set-box!".into(),
        Operator::SetGlobal(global) => format!("%set-global! {}", symbol(&global.name)),
        Operator::CheckDefined(_) => "%check-defined".into(),
    }
}

fn global(names: &mut Names, global: &Global) -> Doc {
    names.variable(&Variable::Global(global.clone()))
}

fn all(names: &mut Names, expressions: &[Expr]) -> Vec<Doc> {
    expressions.iter().map(|each| expression(names, each)).collect()
}

fn expression(names: &mut Names, code: &Expr) -> Doc {
    match code {
        Expr::Constant(value) => Doc::Word(constant(value)),
        Expr::Primitive(primitive) => names.primitive(primitive.name),
        Expr::Local(var) => names.local(var),
        Expr::Global(name) => global(names, name),
        Expr::If(parts) => Doc::special("if", 1, all(names, &parts[..])),
        Expr::Lambda(lambda) => names.lambda(lambda, expression),
        Expr::Call(callee, arguments, _) => Doc::special(
            "call",
            1,
            [expression(names, callee)].into_iter().chain(all(names, arguments)),
        ),
        Expr::Operation(name, operands, _) => {
            Doc::special(&operator(name), 0, all(names, operands))
        }
        Expr::Block(statements, result) => {
            let statements: Vec<Doc> =
                statements.iter().map(|each| statement(names, each)).collect();
            Doc::special("block", 0, statements.into_iter().chain([expression(names, result)]))
        }
    }
}

fn statement(names: &mut Names, code: &Statement) -> Doc {
    match code {
        Statement::Let(var, value) => {
            Doc::special("let", 1, [names.local(var), expression(names, value)])
        }
        Statement::Receive(vars, value, _) => {
            let vars = Doc::list(vars.iter().map(|var| names.local(var)), usize::MAX);
            Doc::special("receive", 1, [vars, expression(names, value)])
        }
        Statement::Fix(group) => {
            let binding =
                |(var, lambda)| Doc::list([names.local(var), names.lambda(lambda, expression)], 0);
            Doc::special("fix", 0, group.iter().map(|(var, lambda)| (var, lambda)).map(binding))
        }
        Statement::Effect(effect) => expression(names, effect),
    }
}
