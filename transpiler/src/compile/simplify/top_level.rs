//! Simplifies the body of a library, and notes what may stand in for its variables.

use super::sweep::{Simplifier, Want};
use super::{fold, inline};
use crate::compile::summaries::Summaries;
use crate::ir::Global;
use crate::ir::tree::{Expr, Lambda, Statement, TopLevel};
use crate::source::LibraryId;
use std::rc::Rc;

/// A sweep leaves work for the next, such as a procedure that has come to have only one call.
const SWEEPS: usize = 2;

pub fn simplify(
    library: &LibraryId,
    steps: Vec<TopLevel>,
    summaries: &mut Summaries,
) -> Vec<TopLevel> {
    (0..SWEEPS).fold(steps, |steps, _| {
        let mut sweep =
            Sweep { simplifier: Simplifier::new(summaries, library), library, done: Vec::new() };
        for step in steps {
            step.for_each_child(&mut |child| sweep.simplifier.census.add(child));
            sweep.step(step);
        }
        sweep.done
    })
}

struct Sweep<'a> {
    simplifier: Simplifier<'a>,
    library: &'a LibraryId,
    done: Vec<TopLevel>,
}

impl Sweep<'_> {
    fn step(&mut self, step: TopLevel) {
        match step {
            TopLevel::Procedures(group) => {
                for (global, lambda) in &group {
                    self.simplifier.summaries.note_procedure(global, lambda);
                }
                let group: Vec<_> = group
                    .into_iter()
                    .map(|(global, lambda)| (global, self.simplifier.lambda(lambda)))
                    .collect();
                self.add_procedures(group);
            }
            TopLevel::Constant(global, Expr::Block(statements, result))
                if matches!(*result, Expr::Lambda(_) | Expr::Local(_))
                    && !statements
                        .iter()
                        .any(|statement| matches!(statement, Statement::Receive(..))) =>
            {
                statements.into_iter().for_each(|statement| self.hoist(statement));
                self.step(TopLevel::Constant(global, *result));
            }
            TopLevel::Constant(global, value) => {
                match self.simplifier.expression(value, Want::Value) {
                    Expr::Lambda(lambda) => self.add_procedures(vec![(global, *lambda)]),
                    value => {
                        let is_cheap = match &value {
                            Expr::Constant(constant) => constant.is_canonical(),
                            Expr::Global(other) => !self.simplifier.summaries[other].is_assigned,
                            other => matches!(other, Expr::Primitive(_)),
                        };
                        self.note_stand_in(&global, is_cheap.then(|| value.clone()));
                        self.done.push(TopLevel::Constant(global, value));
                    }
                }
            }
            TopLevel::Effect(effect) => {
                let effect = self.simplifier.expression(effect, Want::Nothing);
                self.done.extend((!fold::is_pure(&effect)).then_some(TopLevel::Effect(effect)));
            }
        }
    }

    /// Makes globals of the variables that a definition binds around a procedure. It runs only
    /// once, so the procedure then needs no closure.
    fn hoist(&mut self, statement: Statement) {
        let mut promote = |var: crate::ir::Var| {
            let global = self.simplifier.summaries.add_global(self.library, var.name().clone());
            self.simplifier.alias(var, Expr::Global(global.clone()));
            global
        };
        let step = match statement {
            Statement::Let(var, value) => TopLevel::Constant(promote(var), value),
            Statement::Fix(group) => TopLevel::Procedures(
                group.into_iter().map(|(var, lambda)| (promote(var), lambda)).collect(),
            ),
            Statement::Effect(effect) | Statement::Receive(_, effect, _) => {
                TopLevel::Effect(effect)
            }
        };
        self.step(step);
    }

    fn add_procedures(&mut self, group: Vec<(Global, Lambda)>) {
        for (global, lambda) in &group {
            self.simplifier.summaries.note_procedure(global, lambda);
            let code = inline::may_be_worth_copying(lambda)
                .then(|| Expr::Lambda(Box::new(lambda.clone())));
            self.note_stand_in(
                global,
                code.filter(|code| !code.any(&|it| it.global() == Some(global))),
            );
        }
        self.done.push(TopLevel::Procedures(group));
    }

    fn note_stand_in(&mut self, global: &Global, stand_in: Option<Expr>) {
        self.simplifier.summaries[global].stand_in = stand_in.map(Rc::new);
    }
}
