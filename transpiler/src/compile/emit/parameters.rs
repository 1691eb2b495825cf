//! The parameters of exported procedures, from which their Rust functions get theirs.

use crate::collections::{Map, Set};
use crate::ir::core::{Expr, Letrec, Variable};
use crate::ir::program::ExpandedLibrary;
use crate::ir::{Arity, Global, Lambda};

/// The parameters of one clause of a procedure.
#[derive(Clone)]
pub struct Parameters {
    /// Their Scheme names.
    pub names: Vec<String>,
    /// Whether the last takes the remaining arguments.
    pub has_rest: bool,
}

impl Parameters {
    /// Those of each clause of `lambda`.
    pub(super) fn of<E, P>(lambda: &Lambda<E, P>) -> Vec<Parameters> {
        let clauses = lambda.clauses.iter().map(|clause| Parameters {
            names: clause.parameters.iter().map(|var| var.name().to_string()).collect(),
            has_rest: clause.has_rest,
        });
        clauses.collect()
    }

    /// For a procedure whose source is not at hand.
    pub(crate) fn numbered(required: usize, has_rest: bool) -> Parameters {
        let names = (1..=required + usize::from(has_rest)).map(|n| format!("argument-{n}"));
        Parameters { names: names.collect(), has_rest }
    }

    pub(crate) fn arity(&self) -> Arity {
        Arity { required: self.names.len() - usize::from(self.has_rest), has_rest: self.has_rest }
    }
}

/// What each variable is first bound to, in the core language.
pub struct Values<'a>(Map<&'a Variable, &'a Expr>);

impl<'a> Values<'a> {
    pub fn of(libraries: impl Iterator<Item = &'a ExpandedLibrary>) -> Values<'a> {
        let mut values = Values(Map::default());
        libraries.for_each(|library| values.add(&library.body));
        values
    }

    fn add(&mut self, letrec: &'a Letrec) {
        self.0.extend(letrec.bindings.iter().rev().map(|(variable, value)| (variable, value)));
    }

    /// The parameters of the procedure that `global` is bound to by the likes of
    /// `(let ((n 0)) (lambda ...))`.
    pub fn clauses(&mut self, global: &Global) -> Option<Vec<Parameters>> {
        let mut value = *self.0.get(&Variable::Global(global.clone()))?;
        let mut followed = Set::default();
        loop {
            value = match value {
                Expr::Lambda(lambda) => return Some(Parameters::of(lambda)),
                Expr::Sequence(steps) => steps.last()?,
                Expr::Let(_, body) => body,
                Expr::Letrec(letrec, body) => {
                    self.add(letrec);
                    body
                }
                Expr::Reference(other, _) if followed.insert(other) => self.0.get(other)?,
                _ => return None,
            };
        }
    }
}
