//! Names that a top level defines again, or takes over from an import.
//!
//! A top level is expanded in two passes, but must mean what it would if each form were expanded
//! and run in turn. So the second pass sees each keyword as the first pass did, and a variable that
//! replaces an import has that import's value until it is given another.

use super::Expander;
use super::scope::{Binding, Entry};
use crate::collections::Set;
use crate::ir::Global;
use crate::ir::core::{Expr, Letrec, Variable};
use schemite_runtime::syntax::{Identifier, Position};

#[derive(Default)]
pub(super) struct Redefinitions {
    /// For each, in order, the meaning that is not in force: the old one before `moment`, and the
    /// new one from there on.
    other_meanings: Vec<Entry>,
    moment: Moment,
    /// Whether the first pass is over.
    is_replaying: bool,
    /// The variables that have taken the name of an imported variable, each with that import.
    replacements: Vec<(Global, Binding)>,
}

/// A point in the first pass, as a count of the redefinitions before it.
#[derive(Clone, Copy, Default)]
pub(super) struct Moment(usize);

impl Redefinitions {
    pub fn now(&self) -> Moment {
        self.moment
    }

    /// Lets the forms that have been met so far keep the `old` meaning of `identifier`.
    pub fn note_former_meaning(&mut self, identifier: &Identifier, old: Binding) {
        if !self.is_replaying {
            self.other_meanings.push((identifier.name.clone(), identifier.marks(), old));
            self.moment = Moment(self.other_meanings.len());
        }
    }

    pub fn replacement_count(&self) -> usize {
        self.replacements.len()
    }
}

/// The expression for what `binding` names, if that is a primitive or a global.
pub(super) fn value_of(binding: &Binding) -> Option<Expr> {
    match binding {
        Binding::Primitive(primitive) => Some(Expr::Primitive(primitive)),
        Binding::Global(global) => {
            Some(Expr::Reference(Variable::Global(global.clone()), Position::default()))
        }
        _ => None,
    }
}

fn is_variable(binding: &Binding) -> bool {
    matches!(binding, Binding::Primitive(_) | Binding::Global(_))
}

impl Expander<'_> {
    /// Notes that `identifier` has meant `old`, and now means `new`. The forms above a variable that
    /// replaces a variable share the new one, as they would see an assignment.
    pub(super) fn note_redefinition(
        &mut self,
        identifier: &Identifier,
        old: Binding,
        new: &Binding,
    ) {
        let all = &mut self.redefinitions;
        match (&old, new) {
            (Binding::Global(old), Binding::Global(_)) if old.library == self.library.id => {}
            (_, Binding::Global(own)) if is_variable(&old) => {
                all.replacements.push((own.clone(), old))
            }
            _ => all.note_former_meaning(identifier, old),
        }
    }

    /// Gives each name of the top level the meaning that it had at `moment`.
    pub(super) fn go_to(&mut self, moment: Moment) {
        let all = &mut self.redefinitions;
        let (Moment(from), Moment(to)) = (std::mem::replace(&mut all.moment, moment), moment);
        all.is_replaying = true;
        let exchange = |meaning: &mut Entry| {
            if let Some(other) = self.library.scope.insert(meaning.clone()) {
                meaning.2 = other;
            }
        };
        match from <= to {
            true => all.other_meanings[from..to].iter_mut().for_each(exchange),
            false => all.other_meanings[to..from].iter_mut().rev().for_each(exchange),
        }
    }

    /// Gives each name its last meaning.
    pub(super) fn go_to_the_end(&mut self) {
        self.go_to(Moment(self.redefinitions.other_meanings.len()));
    }

    /// Gives each variable that has replaced an import the import's value, if that could be seen.
    /// It always could if `eval` shares the top level.
    pub(super) fn start_with_imports(&mut self, body: &mut Letrec, is_shared: bool) {
        let mut replacements = std::mem::take(&mut self.redefinitions.replacements);
        if !is_shared && !replacements.is_empty() {
            let used_early: Set<Variable> =
                crate::normalize::used_early(self.libraries, body).into_iter().collect();
            let defined: Set<&Variable> =
                body.bindings.iter().map(|(variable, _)| variable).collect();
            replacements.retain(|(own, _)| {
                let own = Variable::Global(own.clone());
                !defined.contains(&own) || used_early.contains(&own)
            });
        }
        let start = |(own, import): (Global, Binding)| {
            self.library.note_assignment(&own, Position::default());
            Some((Variable::Global(own), value_of(&import)?))
        };
        body.bindings.splice(..0, replacements.into_iter().filter_map(start));
    }

    /// Gives imports their names back, since the code that was to replace them will not run.
    pub(super) fn restore_imports(&mut self) {
        for (own, import) in self.redefinitions.replacements.drain(..) {
            self.library.scope.insert((own.name, 0, import));
        }
    }
}
