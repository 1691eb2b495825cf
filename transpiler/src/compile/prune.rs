//! Finds the definitions that nothing can reach.
//!
//! A definition with an effect stays, used or not. In a built-in library none has an effect that
//! matters to anything but its variable, unless it is of a primitive that has no result.

use super::simplify::is_pure;
use crate::collections::{Map, Set};
use crate::ir::Global;
use crate::ir::program::ExpandedLibrary;
use crate::ir::tree::{Expr, Operator, TopLevel};
use crate::source::LibraryId;
use schemite_runtime::primitives::Type;

/// A library and its code.
pub type Body<'a> = (&'a ExpandedLibrary, Vec<TopLevel>);

pub struct Reach {
    libraries: Set<LibraryId>,
    /// The definitions of those libraries that are not needed.
    unreached: Set<Global>,
}

fn is_optional(global: &Global, value: &Expr) -> bool {
    let is_command = matches!(value, Expr::Operation(Operator::Primitive(primitive), ..)
        if primitive.signature.result == Type::Unspecified);
    is_pure(value) || global.library.built_in && !is_command
}

impl Reach {
    /// What the bodies of `roots` and the `wanted` variables lead to.
    pub fn of<'a>(
        bodies: &'a [Body],
        roots: impl IntoIterator<Item = &'a LibraryId>,
        wanted: impl IntoIterator<Item = &'a Global>,
    ) -> Reach {
        let mut definitions = Map::<&Global, Vec<&Expr>>::default();
        for step in bodies.iter().flat_map(|(_, steps)| steps) {
            match step {
                TopLevel::Procedures(group) => definitions
                    .extend(group.iter().map(|(global, code)| (global, code.bodies().collect()))),
                TopLevel::Constant(global, value) if is_optional(global, value) => {
                    _ = definitions.insert(global, vec![value])
                }
                _ => {}
            }
        }
        let optional = Set::from_iter(definitions.keys().copied());
        let by_id = Map::from_iter(bodies.iter().map(|body| (&body.0.id, body)));

        let (mut libraries, mut globals) = (Vec::from_iter(roots), Vec::from_iter(wanted));
        let mut reached = Set::default();
        loop {
            let mut code = Vec::new();
            if let Some(id) = libraries.pop() {
                let Some((library, steps)) = by_id.get(id).filter(|_| reached.insert(id.clone()))
                else {
                    continue;
                };
                libraries.extend(&library.invoked);
                code.extend(steps.iter().filter_map(|step| match step {
                    TopLevel::Constant(global, _) if optional.contains(global) => None,
                    TopLevel::Constant(_, effect) | TopLevel::Effect(effect) => Some(effect),
                    TopLevel::Procedures(_) => None,
                }));
            } else if let Some(global) = globals.pop() {
                libraries.push(&global.library);
                code.extend(definitions.remove(global).into_iter().flatten());
            } else {
                break;
            }
            for part in code {
                part.walk(&mut |expression| globals.extend(expression.global()));
            }
        }
        Reach { libraries: reached, unreached: definitions.into_keys().cloned().collect() }
    }

    pub fn has_library(&self, id: &LibraryId) -> bool {
        self.libraries.contains(id)
    }

    /// Drops from `bodies` all that has not been reached. Nothing inside a procedure moves.
    pub fn prune(&self, bodies: &mut Vec<Body>) {
        bodies.retain(|(library, _)| self.has_library(&library.id));
        bodies.iter_mut().for_each(|(_, steps)| self.prune_steps(steps));
    }

    pub fn prune_steps(&self, steps: &mut Vec<TopLevel>) {
        steps.retain_mut(|step| match step {
            TopLevel::Procedures(group) => {
                group.retain(|(global, _)| !self.unreached.contains(global));
                !group.is_empty()
            }
            TopLevel::Constant(global, _) => !self.unreached.contains(global),
            TopLevel::Effect(_) => true,
        });
    }

    /// Whether `test` holds of an expression in `bodies` that has been reached.
    pub fn any(&self, bodies: &[Body], test: &dyn Fn(&Expr) -> bool) -> bool {
        let is_reached = |global: &Global| !self.unreached.contains(global);
        let bodies = bodies.iter().filter(|(library, _)| self.has_library(&library.id));
        bodies.flat_map(|(_, steps)| steps).any(|step| match step {
            TopLevel::Procedures(group) => group
                .iter()
                .any(|(it, code)| is_reached(it) && code.bodies().any(|body| body.any(test))),
            TopLevel::Constant(global, value) => is_reached(global) && value.any(test),
            TopLevel::Effect(effect) => effect.any(test),
        })
    }
}
