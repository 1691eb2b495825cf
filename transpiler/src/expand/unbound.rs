//! Names that are not bound. Outside R6RS, code that uses one is valid until it is run.

use super::scope::Scope;
use super::{Expander, foreign};
use crate::collections::Set;
use crate::diagnostic::{Missing, Problem};
use crate::ir::core::{Expr, Letrec};
use schemite_runtime::syntax::{Name, Position};

/// The places of the references and calls that running `body` to its end cannot avoid.
fn unavoidable(body: &Letrec) -> Set<Position> {
    let mut pending = Vec::from_iter(body.bindings.iter().map(|(_, value)| value));
    let mut places = Set::default();
    while let Some(expression) = pending.pop() {
        match expression {
            Expr::Lambda(_) => continue,
            Expr::If(parts) => {
                pending.push(&parts[0]);
                continue;
            }
            Expr::Reference(_, at) | Expr::Call(.., at) => _ = places.insert(*at),
            _ => {}
        }
        expression.for_each_child(&mut |child| pending.push(child));
    }
    places
}

fn foreign_sign(problem: &Problem) -> Option<Box<Problem>> {
    foreign::name(problem.missing_name()?, problem.position)
}

impl Expander<'_> {
    /// The error for a use of `name` in `scope`.
    pub(super) fn unbound(&self, name: &Name, scope: &Scope, position: Position) -> Box<Problem> {
        let mut problem = Problem::new(position, format!("`{name}` is not bound"));
        problem.missing = Some(Missing::Name(name.to_string()));
        let is_shown_first = self.problems.len() < super::MAX_PROBLEMS && !self.lacks_import();
        let wants_help = is_shown_first || self.notes.is_none();
        problem.with_help(wants_help.then(|| self.suggest(name, scope)).flatten())
    }

    /// Notes that error, and gives code that raises it.
    pub(super) fn use_of_unbound(
        &mut self,
        name: &Name,
        scope: &Scope,
        position: Position,
    ) -> Expr {
        let position = position.or(self.enclosing);
        self.report(self.unbound(name, scope, position));
        self.excusable.insert(position);
        let cell = self.call_primitive("%make-variable", Vec::new(), position);
        self.call_primitive("%variable-ref", vec![cell, super::classic::symbol(name)], position)
    }

    /// Makes warnings of the errors so far, if all are unbound names that `body` may not reach.
    pub(super) fn excuse_unbound(&mut self, body: &Letrec) {
        if !self.library.excuses_unbound || self.problems.is_empty() || self.has_given_up {
            return;
        }
        let unavoidable = unavoidable(body);
        let is_excusable = |problem: &Problem| {
            problem.missing_name().is_some()
                && self.excusable.contains(&problem.position)
                && !unavoidable.contains(&problem.position)
                && foreign_sign(problem).is_none()
        };
        if self.problems.iter().all(is_excusable) && !self.libraries.is_surveying() {
            self.library.undefined.borrow_mut().append(&mut self.problems);
        }
    }

    /// Decides which of the names that the mutable top level `body` never defines are errors.
    pub(super) fn judge_undefined(&mut self, body: &Letrec) {
        let library = self.library.clone();
        let undefined = library.undefined.borrow();
        if library.dialect.is_historical() || undefined.is_empty() {
            return;
        }
        let is_hopeless = || {
            let unavoidable = unavoidable(body);
            library.dialect.is_plain()
                && undefined.iter().any(|it| unavoidable.contains(&it.position))
        };
        let is_failing = !self.problems.is_empty()
            || self.libraries.is_surveying() && !self.libraries.awaits_imports(&library);
        if undefined.iter().any(|problem| foreign_sign(problem).is_some())
            || !library.is_open.get() && (is_failing || is_hopeless())
        {
            self.problems.extend_from_slice(&undefined);
            self.problems.sort_by_key(|problem| (problem.position.file, problem.position.start));
        }
    }

    /// The errors to report: the first that shows the code to be foreign, or else those of imports
    /// that failed, or else all.
    pub(super) fn into_problems(mut self) -> Vec<Problem> {
        let is_sign = |problem: &&Problem| problem.missing == Some(Missing::Implementation);
        let sign = self.problems.iter().find(is_sign).cloned();
        if let Some(sign) =
            sign.or_else(|| self.problems.iter().find_map(foreign_sign).map(|it| *it))
        {
            return vec![sign];
        } else if self.problems.iter().any(|problem| !problem.causes.is_empty()) {
            self.problems.retain(|problem| !problem.causes.is_empty());
        } else if !self.libraries.is_surveying() && self.notes.is_none() {
            self.problems.truncate(super::MAX_PROBLEMS);
        }
        self.problems
    }
}
