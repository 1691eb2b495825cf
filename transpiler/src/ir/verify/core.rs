//! The core language is well scoped, and marks each local variable that it assigns.

use super::{Scopes, Verdict, require};
use crate::ir::core::{Expr, Letrec, Variable};

pub fn body(body: &Letrec) -> Verdict {
    letrec(&mut Scopes::default(), body, &Expr::VOID)
}

fn letrec(scopes: &mut Scopes, letrec: &Letrec, body: &Expr) -> Verdict {
    let locals = letrec.bindings.iter().filter_map(|(variable, _)| match variable {
        Variable::Local(var) => Some(var),
        Variable::Global(_) => None,
    });
    locals.clone().try_for_each(|var| scopes.bind(var))?;
    let mut parts = letrec.bindings.iter().map(|(_, value)| value).chain([body]);
    parts.try_for_each(|part| expression(scopes, part)).map(|()| scopes.unbind(locals))
}

fn expression(scopes: &mut Scopes, code: &Expr) -> Verdict {
    match code {
        Expr::Reference(Variable::Local(var), _) => scopes.refer(var)?,
        Expr::Assignment(Variable::Local(var), ..) => {
            scopes.refer(var)?;
            require(var.is_assigned(), || format!("`{}` is not marked as assigned", var.name()))?;
        }
        Expr::Sequence(steps) => require(!steps.is_empty(), || "a sequence is empty".into())?,
        Expr::Lambda(lambda) => return scopes.lambda(lambda, expression),
        Expr::Letrec(bindings, body) => return letrec(scopes, bindings, body),
        Expr::Let(bindings, body) => {
            for (var, value) in bindings {
                expression(scopes, value).and_then(|()| scopes.bind(var))?;
            }
            return expression(scopes, body).map(|()| scopes.unbind(bindings.iter().map(|b| &b.0)));
        }
        _ => {}
    }
    let mut verdict = Ok(());
    code.for_each_child(&mut |child| {
        if verdict.is_ok() {
            verdict = expression(scopes, child);
        }
    });
    verdict
}
