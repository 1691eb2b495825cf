//! Prints the core language as Scheme.

use super::{Doc, Names, constant};
use crate::ir::core::{Expr, Letrec, Variable};

/// The body of a library or program.
pub fn body(body: &Letrec) -> String {
    let (mut names, mut text) = (Names::default(), String::new());
    for (variable, _) in body.bindings.iter().filter(|(v, _)| matches!(v, Variable::Global(_))) {
        names.variable(variable);
    }
    for (variable, value) in &body.bindings {
        let form = match variable {
            Variable::Local(_) => expression(&mut names, value),
            global => {
                Doc::special("define", 1, [names.variable(global), expression(&mut names, value)])
            }
        };
        form.print_to(&mut text);
    }
    text
}

fn all(names: &mut Names, expressions: &[Expr]) -> Vec<Doc> {
    expressions.iter().map(|each| expression(names, each)).collect()
}

fn expression(names: &mut Names, code: &Expr) -> Doc {
    match code {
        Expr::Constant(value) => Doc::Word(constant(value)),
        Expr::Primitive(primitive) => names.primitive(primitive.name),
        Expr::Reference(variable, _) => names.variable(variable),
        Expr::Assignment(variable, value, _) => {
            Doc::special("set!", 1, [names.variable(variable), expression(names, value)])
        }
        Expr::If(parts) => Doc::special("if", 1, all(names, &parts[..])),
        Expr::Lambda(lambda) => names.lambda(lambda, expression),
        Expr::Call(callee, arguments, _) => {
            Doc::list([expression(names, callee)].into_iter().chain(all(names, arguments)), 0)
        }
        Expr::Sequence(expressions) => Doc::special("begin", 0, all(names, expressions)),
        Expr::Let(pairs, body) => bindings(
            names,
            "let*",
            pairs.iter().map(|(var, e)| (Variable::Local(var.clone()), e)),
            body,
        ),
        Expr::Letrec(Letrec { bindings: pairs, is_simultaneous }, body) => {
            let keyword = if *is_simultaneous { "letrec" } else { "letrec*" };
            bindings(names, keyword, pairs.iter().map(|(v, e)| (v.clone(), e)), body)
        }
    }
}

fn bindings<'a>(
    names: &mut Names,
    keyword: &str,
    pairs: impl Iterator<Item = (Variable, &'a Expr)>,
    body: &Expr,
) -> Doc {
    let pairs = pairs.map(|(v, e)| Doc::list([names.variable(&v), expression(names, e)], 0));
    Doc::special(keyword, 1, [Doc::list(pairs, 0), expression(names, body)])
}
