//! Drops the definitions that nothing can reach.

use super::simplify::is_pure;
use crate::collections::{Map, Set};
use crate::ir::Global;
use crate::ir::tree::{Expr, TopLevel};
use crate::source::LibraryId;

pub struct Body {
    pub steps: Vec<TopLevel>,
    /// The other libraries that run before it in any case.
    pub invoked: Vec<LibraryId>,
}

/// What remains of the libraries that `roots` and `wanted` lead to.
pub fn prune(
    bodies: &Map<LibraryId, Body>,
    roots: &[LibraryId],
    wanted: &[Global],
) -> Map<LibraryId, Vec<TopLevel>> {
    let mut definitions = Map::<&Global, Vec<&Expr>>::default();
    for step in bodies.values().flat_map(|body| &body.steps) {
        match step {
            TopLevel::Procedures(group) => definitions
                .extend(group.iter().map(|(global, lambda)| (global, lambda.bodies().collect()))),
            TopLevel::Constant(global, value) if is_pure(value) => {
                _ = definitions.insert(global, vec![value])
            }
            _ => {}
        }
    }

    let mut libraries: Vec<_> = roots.iter().collect();
    let mut globals: Vec<_> = wanted.iter().collect();
    let (mut reached_libraries, mut reached) = (Set::default(), Set::default());
    loop {
        let mut code = Vec::new();
        if let Some(id) = libraries.pop() {
            let Some(Body { steps, invoked }) =
                bodies.get(id).filter(|_| reached_libraries.insert(id))
            else {
                continue;
            };
            libraries.extend(invoked);
            code.extend(steps.iter().filter_map(|step| match step {
                TopLevel::Constant(global, _) if definitions.contains_key(global) => None,
                TopLevel::Constant(_, effect) | TopLevel::Effect(effect) => Some(effect),
                TopLevel::Procedures(_) => None,
            }));
        } else if let Some(global) = globals.pop() {
            if reached.insert(global) {
                libraries.push(&global.library);
                code.extend(definitions.get(global).into_iter().flatten());
            }
        } else {
            break;
        }
        for part in code {
            part.walk(&mut |expression| globals.extend(expression.global()));
        }
    }

    let remainder = |step: &TopLevel| match step {
        TopLevel::Procedures(group) => Some(TopLevel::Procedures(
            group.iter().filter(|(global, _)| reached.contains(global)).cloned().collect(),
        )),
        TopLevel::Constant(global, _)
            if definitions.contains_key(global) && !reached.contains(global) =>
        {
            None
        }
        _ => Some(step.clone()),
    };
    reached_libraries
        .into_iter()
        .map(|id| (id.clone(), bodies[id].steps.iter().filter_map(remainder).collect()))
        .collect()
}
