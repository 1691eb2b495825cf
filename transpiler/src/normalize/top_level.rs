//! Converts the body of a library for the compiler, which makes its procedures static.

use super::Context;
use super::convert::{Converter, store};
use crate::ir::Global;
use crate::ir::core::{Letrec, Variable};
use crate::ir::tree::TopLevel;
use schemite_runtime::syntax::Name;

/// The steps of `body`. `add_global` gives the library another variable.
pub fn top_level(
    context: &dyn Context,
    body: &Letrec,
    mut add_global: impl FnMut(Name) -> Global,
) -> Vec<TopLevel> {
    let global = |variable: &Variable| variable.as_global().cloned();
    let mut converter = Converter::new(context);
    converter.orders.add_letrec(body);
    let order = converter.orders.of(body);
    let is_procedure = order.is_procedure.clone();
    let is_checked = order.is_checked.clone();
    let mut groups = order.groups.clone().into_iter().peekable();
    for (index, (variable, _)) in body.bindings.iter().enumerate() {
        if is_procedure[index] && is_checked[index] {
            let witness = add_global(Name::new(&format!("{}-defined?", variable.name())));
            converter.witnesses.insert(variable.clone(), Variable::Global(witness));
        }
    }
    let mut steps = Vec::new();
    for time in 0..=body.bindings.len() {
        while let Some((_, group)) = groups.next_if(|(needed, _)| *needed == time) {
            steps.push(TopLevel::Procedures(converter.procedures(body, &group, global)));
        }
        let Some((variable, _)) = body.bindings.get(time) else { break };
        steps.extend(match global(variable) {
            Some(_) if is_procedure[time] => converter.reveal(variable).map(TopLevel::Effect),
            None => Some(TopLevel::Effect(converter.value(body, time))),
            Some(global) if is_checked[time] || context.is_assigned(&global) => {
                Some(TopLevel::Effect(store(variable, converter.value(body, time))))
            }
            Some(global) => Some(TopLevel::Constant(global, converter.value(body, time))),
        });
    }
    steps
}
