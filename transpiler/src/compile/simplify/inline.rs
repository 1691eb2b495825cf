//! Which procedures are worth copying to where they are called, and the copying.

use crate::collections::Map;
use crate::compile::raising::is_raise;
use crate::ir::tree::{Clause, Expr, Lambda, Line, Site, Statement};
use crate::ir::{Constant, Var};
use schemite_runtime::syntax::Name;
use std::rc::Rc;

/// A body of this weight costs about as much code as a call.
const SMALL: usize = 8;

/// The most that is copied so that a procedure argument can be called directly.
const WORTH_SPECIALISING: usize = 36;

/// Takes the weight of `expression`, a measure of its code, from `budget`, if that is enough.
fn spend(expression: &Expr, budget: &mut Option<usize>) {
    let weight = match expression {
        Expr::Constant(_) | Expr::Primitive(_) | Expr::Local(_) | Expr::Global(_) => return,
        Expr::If(_) => 1,
        Expr::Operation(_, operands, _) => 1 + operands.len() / 6,
        Expr::Call(_, arguments, _) => 3 + arguments.len() / 3,
        Expr::Lambda(_) => 6,
        Expr::Block(statements, _) => {
            4 * statements.iter().filter(|s| matches!(s, Statement::Fix(_))).count()
        }
    };
    *budget = budget.and_then(|left| left.checked_sub(weight));
    if budget.is_some() {
        expression.for_each_child(&mut |child| spend(child, budget));
    }
}

fn weighs_at_most(clause: &Clause, limit: usize) -> bool {
    let mut budget = Some(limit);
    spend(&clause.body, &mut budget);
    budget.is_some()
}

/// Whether a call should be replaced by `clause`, given which arguments are known procedures.
pub fn is_worth_copying(clause: &Clause, is_procedure: impl Fn(usize) -> bool) -> bool {
    let known = || (0..clause.parameters.len()).filter(|&index| is_procedure(index));
    let calls_one = || {
        let mut found = false;
        clause.body.walk(&mut |expression| {
            if let Expr::Call(callee, ..) = expression
                && let Expr::Local(var) = &**callee
            {
                found |= known().any(|index| clause.parameters[index] == *var);
            }
        });
        found
    };
    weighs_at_most(clause, SMALL)
        || known().next().is_some() && weighs_at_most(clause, WORTH_SPECIALISING) && calls_one()
}

/// Whether a copy of `clause` would branch and still make a call, and gain nothing from being
/// given known procedures. In code that runs once, the call that it replaces is then better.
pub fn adds_code(clause: &Clause, is_procedure: impl Fn(usize) -> bool) -> bool {
    matches!(clause.body, Expr::If(_))
        && clause.body.any(&|code| matches!(code, Expr::Call(..)))
        && !(0..clause.parameters.len()).any(is_procedure)
}

pub fn may_be_worth_copying(lambda: &Lambda) -> bool {
    lambda.clauses.iter().any(|clause| is_worth_copying(clause, |_| true))
}

/// Whether a copy in another library, which has literals of its own, would behave the same.
pub fn is_portable(expression: &Expr) -> bool {
    let has_identity =
        |constant: &Constant| !constant.is_canonical() && constant.number().is_none();
    let mut is_so = !matches!(expression, Expr::Constant(constant) if has_identity(constant));
    if !is_raise(expression) {
        expression.for_each_child(&mut |child| is_so &= is_portable(child));
    }
    is_so
}

/// A copy of `clause` with variables of its own, for the call at `caller`.
pub fn copy(clause: &Clause, caller: &Site) -> Clause {
    let mut copier = Copier { renamed: Map::default(), caller, is_in_closure: false };
    copier.clause(clause, Var::introduced)
}

struct Copier<'a> {
    renamed: Map<Var, Var>,
    caller: &'a Site,
    /// Whether the code may run after the call has returned.
    is_in_closure: bool,
}

impl Copier<'_> {
    fn bind(&mut self, var: &Var) -> Var {
        self.bind_as(var, if var.is_introduced() { Var::introduced } else { Var::new })
    }

    fn bind_as(&mut self, var: &Var, make: fn(Name) -> Var) -> Var {
        let new = make(var.name().clone());
        self.renamed.insert(var.clone(), new.clone());
        new
    }

    fn site(&self, site: &Site) -> Site {
        match site {
            None => self.caller.clone(),
            Some(_) if self.is_in_closure => site.clone(),
            Some(line) => Some(Rc::new(Line { caller: self.site(&line.caller), ..**line })),
        }
    }

    fn clause(&mut self, clause: &Clause, parameter: fn(Name) -> Var) -> Clause {
        let parameters = clause.parameters.iter().map(|var| self.bind_as(var, parameter)).collect();
        Clause { parameters, has_rest: clause.has_rest, body: self.expression(&clause.body) }
    }

    fn lambda(&mut self, lambda: &Lambda) -> Lambda {
        let clauses = lambda.clauses.iter().map(|clause| self.clause(clause, Var::new)).collect();
        Lambda {
            name: lambda.name.clone(),
            clauses,
            position: lambda.position.clone().or(self.caller.clone()),
        }
    }

    fn all(&mut self, expressions: &[Expr]) -> Vec<Expr> {
        expressions.iter().map(|expression| self.expression(expression)).collect()
    }

    fn expression(&mut self, expression: &Expr) -> Expr {
        match expression {
            Expr::Constant(_) | Expr::Primitive(_) | Expr::Global(_) => expression.clone(),
            Expr::Local(var) => Expr::Local(self.renamed.get(var).unwrap_or(var).clone()),
            Expr::If(parts) => {
                Expr::If(Box::new(parts.each_ref().map(|part| self.expression(part))))
            }
            Expr::Lambda(lambda) => {
                let outer = std::mem::replace(&mut self.is_in_closure, true);
                let lambda = self.lambda(lambda);
                self.is_in_closure = outer;
                Expr::Lambda(Box::new(lambda))
            }
            Expr::Call(callee, arguments, site) => {
                Expr::Call(Box::new(self.expression(callee)), self.all(arguments), self.site(site))
            }
            Expr::Operation(operator, operands, site) => {
                Expr::Operation(operator.clone(), self.all(operands), self.site(site))
            }
            Expr::Block(statements, result) => {
                let statements =
                    statements.iter().map(|statement| self.statement(statement)).collect();
                Expr::Block(statements, Box::new(self.expression(result)))
            }
        }
    }

    fn statement(&mut self, statement: &Statement) -> Statement {
        match statement {
            Statement::Let(var, value) => Statement::Let(self.bind(var), self.expression(value)),
            Statement::Receive(vars, value, site) => Statement::Receive(
                vars.iter().map(|var| self.bind(var)).collect(),
                self.expression(value),
                self.site(site),
            ),
            Statement::Fix(group) => {
                let vars: Vec<Var> = group.iter().map(|(var, _)| self.bind(var)).collect();
                Statement::Fix(
                    vars.into_iter()
                        .zip(group.iter().map(|(_, lambda)| self.lambda(lambda)))
                        .collect(),
                )
            }
            Statement::Effect(effect) => Statement::Effect(self.expression(effect)),
        }
    }
}
