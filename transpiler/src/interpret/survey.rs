//! Finds the local procedures that are loops, and the free variables of the others.

use crate::collections::{Map, Set};
use crate::ir::Var;
use crate::ir::tree::{Clause, Expr, Lambda, Statement};

#[derive(Default)]
pub struct Survey {
    references: Map<Var, usize>,
    loops: Set<Var>,
    free_variables: Map<*const Lambda, Vec<Var>>,
    /// For each variable, how many of `open` are around its binding.
    depths: Map<Var, usize>,
    /// What has been found free in each procedure around the code at hand, in order and as a set.
    open: Vec<(Vec<Var>, Set<Var>)>,
}

/// The procedure that `statements` end by binding, if it has the shape of a loop.
fn last_procedure(statements: &[Statement]) -> Option<(&Var, &Clause)> {
    let Statement::Fix(group) = statements.last()? else { return None };
    let [(var, Lambda { clauses, .. })] = &group[..] else { return None };
    let [clause @ Clause { has_rest: false, .. }] = &clauses[..] else { return None };
    Some((var, clause))
}

impl Survey {
    pub fn of(code: &Expr) -> Survey {
        let mut survey = Survey::default();
        survey.find_loops(code);
        survey.find_free_variables(code);
        survey
    }

    pub fn references(&self, var: &Var) -> usize {
        self.references.get(var).copied().unwrap_or(0)
    }

    /// The procedure that `statements` end by binding, if it is only called as the result of their
    /// block or of itself. Such a call is a jump.
    pub fn loop_of<'a>(&self, statements: &'a [Statement]) -> Option<(&'a Var, &'a Clause)> {
        last_procedure(statements).filter(|(var, _)| self.loops.contains(var))
    }

    pub fn free_variables(&self, lambda: &Lambda) -> &[Var] {
        &self.free_variables[&std::ptr::from_ref(lambda)]
    }

    fn find_loops(&mut self, expression: &Expr) {
        expression.for_each_child(&mut |child| self.find_loops(child));
        match expression {
            Expr::Local(var) => *self.references.entry(var.clone()).or_default() += 1,
            Expr::Block(statements, result)
                if let Some((var, clause)) = last_procedure(statements)
                    && self.tail_calls(var, clause, result) == self.references(var) =>
            {
                self.loops.insert(var.clone());
            }
            _ => {}
        }
    }

    /// How many fitting calls of `var` are in tail position in its `clause` and in `result`.
    fn tail_calls(&self, var: &Var, clause: &Clause, result: &Expr) -> usize {
        let (mut tails, mut count) = (vec![&clause.body, result], 0);
        while let Some(tail) = tails.pop() {
            match tail {
                Expr::If(parts) => tails.extend(&parts[1..]),
                Expr::Block(statements, result) => {
                    tails.push(result);
                    tails.extend(self.loop_of(statements).map(|(_, inner)| &inner.body));
                }
                Expr::Call(callee, arguments, _) if arguments.len() == clause.parameters.len() => {
                    count += usize::from(matches!(&**callee, Expr::Local(it) if it == var));
                }
                _ => {}
            }
        }
        count
    }

    fn bind<'a>(&mut self, vars: impl IntoIterator<Item = &'a Var>) {
        self.depths.extend(vars.into_iter().map(|var| (var.clone(), self.open.len())));
    }

    fn find_free_variables(&mut self, expression: &Expr) {
        match expression {
            Expr::Local(var) => {
                for (ordered, all) in self.open[self.depths[var]..].iter_mut().rev() {
                    if !all.insert(var.clone()) {
                        break;
                    }
                    ordered.push(var.clone());
                }
            }
            Expr::Lambda(lambda) => self.enter_procedure(lambda),
            Expr::Block(statements, result) => {
                for statement in statements {
                    self.enter_statement(statement);
                }
                self.find_free_variables(result);
            }
            _ => expression.for_each_child(&mut |child| self.find_free_variables(child)),
        }
    }

    fn enter_statement(&mut self, statement: &Statement) {
        self.bind(statement.bound());
        match statement {
            Statement::Fix(group) if !group.iter().any(|(var, _)| self.loops.contains(var)) => {
                group.iter().for_each(|(_, lambda)| self.enter_procedure(lambda));
            }
            Statement::Fix(group) => self.enter_clauses(&group[0].1),
            _ => statement.for_each_child(&mut |child| self.find_free_variables(child)),
        }
    }

    fn enter_procedure(&mut self, lambda: &Lambda) {
        self.open.push(Default::default());
        self.enter_clauses(lambda);
        let (ordered, _) = self.open.pop().unwrap_or_default();
        self.free_variables.insert(lambda, ordered);
    }

    fn enter_clauses(&mut self, lambda: &Lambda) {
        for clause in &lambda.clauses {
            self.bind(&clause.parameters);
            self.find_free_variables(&clause.body);
        }
    }
}
