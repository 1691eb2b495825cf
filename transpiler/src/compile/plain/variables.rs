//! Which local variables code binds, and which it uses.

use crate::collections::Set;
use crate::ir::Var;
use crate::ir::core::Variable;
use crate::ir::tree::{Expr, Lambda, Statement};

/// The variables that `code` uses but does not bind, in the order of their first use.
pub fn free<'a>(code: impl IntoIterator<Item = &'a Expr>) -> Vec<Var> {
    let (mut seen, mut used) = (Set::default(), Vec::new());
    for part in code {
        part.walk(&mut |expression| match expression {
            Expr::Local(var) if seen.insert(var) => used.push(var.clone()),
            Expr::Lambda(lambda) => seen.extend(parameters(lambda)),
            Expr::Block(statements, _) => {
                for statement in statements {
                    seen.extend(statement.bound());
                    if let Statement::Fix(group) = statement {
                        seen.extend(group.iter().flat_map(|(_, lambda)| parameters(lambda)));
                    }
                }
            }
            _ => {}
        });
    }
    used
}

/// The variables that a group of procedures needs from outside.
pub fn free_in_group(group: &[(Var, Lambda)]) -> Vec<Var> {
    let mut used = free(group.iter().flat_map(|(_, lambda)| lambda.bodies()));
    let own = group.iter().flat_map(|(var, lambda)| parameters(lambda).chain([var]));
    let own = Set::from_iter(own);
    used.retain(|var| !own.contains(var));
    used
}

fn parameters(lambda: &Lambda) -> impl Iterator<Item = &Var> {
    lambda.clauses.iter().flat_map(|clause| &clause.parameters)
}

/// Whether `code` refers to a member of `group`.
pub fn mentions(code: &Expr, group: &[(Var, Lambda)]) -> bool {
    code.any(&|it| matches!(it, Expr::Local(used) if group.iter().any(|(var, _)| var == used)))
}

/// The variable that `expression` is, if it is one.
pub fn variable(expression: &Expr) -> Option<Variable> {
    match expression {
        Expr::Local(var) => Some(Variable::Local(var.clone())),
        Expr::Global(global) => Some(Variable::Global(global.clone())),
        _ => None,
    }
}

/// What tells one expression or statement from all others, for as long as it is not moved.
pub fn address<T>(code: &T) -> usize {
    std::ptr::from_ref(code).addr()
}
