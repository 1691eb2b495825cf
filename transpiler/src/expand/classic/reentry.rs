//! What follows when a continuation returns to an earlier top-level form.
//!
//! A Scheme that loads a file reads it only once, so it goes on with the first form that it has not
//! yet read. Here each form is skipped unless it is beyond all those that have been started.

use super::super::Expander;
use super::{Entry, Reach, effect};
use crate::Dialect;
use crate::ir::core::{Expr, Variable};
use schemite_runtime::syntax::{Name, Position};
use schemite_runtime::value::Value;

fn captures_continuation(code: &Expr) -> bool {
    let mut is_found = false;
    code.walk(&mut |part| {
        is_found |=
            matches!(part, Expr::Primitive(it) if it.name == "call-with-current-continuation");
    });
    is_found
}

/// The variables by which a program knows which of its forms to skip.
pub(super) struct Progress {
    /// The number of the last form that has been started.
    started: Variable,
    /// Whether the form at hand is being skipped.
    is_skipping: Variable,
}

impl Progress {
    pub fn definitions(&self) -> [(Variable, Expr); 2] {
        [
            (self.started.clone(), Expr::immediate(Value::index(0))),
            (self.is_skipping.clone(), Expr::immediate(Value::FALSE)),
        ]
    }
}

impl Expander<'_> {
    /// New variables, if the dialect runs each form once and a continuation could defy that.
    pub(super) fn progress(&self, entries: &[Entry], reach: &Reach) -> Option<Progress> {
        let mut code = entries.iter().flat_map(|entry| &entry.bindings).map(|(_, value)| value);
        let can_return = match self.library.dialect {
            Dialect::Chez
            | Dialect::Guile
            | Dialect::MitGnu
            | Dialect::Racket
            | Dialect::LangScheme => code.any(captures_continuation),
            Dialect::LangSicp => reach.includes("backtrack"),
            _ => false,
        };
        let variable = |name| {
            let global = self.library.add_global(Name::new(name));
            self.library.note_assignment(&global, Position::default());
            Variable::Global(global)
        };
        can_return
            .then(|| Progress { started: variable("started"), is_skipping: variable("skipping") })
    }

    /// Has the `bindings` of the form with this `number`, from 1, run only once.
    pub(super) fn run_once(
        &self,
        bindings: &mut Vec<(Variable, Expr)>,
        number: usize,
        progress: &Progress,
    ) {
        let nowhere = Position::default();
        let read = |variable: &Variable| Expr::Reference(variable.clone(), nowhere);
        let assign = |variable: &Variable, value| {
            Expr::Assignment(variable.clone(), Box::new(value), nowhere)
        };
        let may_repeat = |(variable, value): &(Variable, Expr)| {
            let is_assigned =
                variable.as_global().is_some_and(|it| self.libraries.variable(it).is_assigned());
            matches!(value, Expr::Lambda(_) | Expr::Constant(_)) && !is_assigned
        };
        if bindings.iter().all(may_repeat) {
            return;
        }
        let Progress { started, is_skipping } = progress;
        for (variable, value) in bindings.iter_mut().filter(|binding| !may_repeat(binding)) {
            let kept = variable.as_global().map_or(Expr::VOID, |_| read(variable));
            *value =
                Expr::conditional(read(is_skipping), kept, std::mem::replace(value, Expr::VOID));
        }
        let number = || Expr::immediate(Value::index(number));
        let was_started = self.call_primitive(">=", vec![read(started), number()], nowhere);
        let start = Expr::conditional(read(is_skipping), Expr::VOID, assign(started, number()));
        bindings.insert(0, effect(Expr::sequence(vec![assign(is_skipping, was_started), start])));
    }
}
