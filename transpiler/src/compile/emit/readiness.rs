//! When the procedures of a library may first be called from outside it.
//!
//! Its body can reach Rust or `eval`, and they can call back in. A procedure reads variables
//! unchecked, so it has to wait for the last of those that it can lead to.

use crate::collections::{Map, components};
use crate::ir::Global;
use crate::ir::tree::{Expr, Operator, TopLevel};
use crate::source::LibraryId;

/// Each variable here is named by its slot.
#[derive(Default)]
pub struct Readiness {
    /// The variable that the body defines last.
    pub last_defined: Option<usize>,
    /// For a procedure, the variable that must have its value first.
    pub awaited: Map<usize, usize>,
}

/// The variable that `step` gives a value to.
fn defined_by(step: &TopLevel) -> Option<&Global> {
    match step {
        TopLevel::Constant(global, _)
        | TopLevel::Effect(Expr::Operation(Operator::SetGlobal(global), ..)) => Some(global),
        _ => None,
    }
}

impl Readiness {
    pub fn of(library: &LibraryId, steps: &[TopLevel]) -> Readiness {
        // The variables in the order that they get their values, and the place of each in that.
        let (mut order, mut turns) = (Vec::new(), Map::default());
        for global in steps.iter().filter_map(defined_by).filter(|g| g.library == *library) {
            turns.entry(global.index).or_insert_with(|| {
                order.push(global.index);
                order.len() - 1
            });
        }
        let procedures = Vec::from_iter(steps.iter().flat_map(TopLevel::procedures));
        let numbers: Map<usize, usize> = procedures
            .iter()
            .enumerate()
            .map(|(number, (global, _))| (global.index, number))
            .collect();

        // A procedure is not defined before the variables above it, which have lesser slots.
        let mut by_slot = Vec::from_iter(turns.iter().map(|(&slot, &turn)| (slot, turn)));
        by_slot.sort_unstable();
        let above = |slot| by_slot[..by_slot.partition_point(|other| other.0 < slot)].last();
        let mut waits: Vec<Option<usize>> = procedures
            .iter()
            .map(|(global, _)| above(global.index).map(|&(_, turn)| turn))
            .collect();

        let mut calls = vec![Vec::new(); procedures.len()];
        for (number, (_, lambda)) in procedures.iter().enumerate() {
            for body in lambda.bodies() {
                body.walk(&mut |expression| {
                    if let Some(global) = expression.global().filter(|g| g.library == *library) {
                        calls[number].extend(numbers.get(&global.index));
                        waits[number] = waits[number].max(turns.get(&global.index).copied());
                    }
                });
            }
        }
        for component in components(&calls) {
            let reached = component.iter().flat_map(|number| calls[*number].iter().chain([number]));
            let wait = reached.filter_map(|&number| waits[number]).max();
            component.into_iter().for_each(|number| waits[number] = wait);
        }
        let awaited = procedures.iter().zip(waits);
        let awaited = awaited.filter_map(|((global, _), wait)| Some((global.index, order[wait?])));
        Readiness { awaited: awaited.collect(), last_defined: order.last().copied() }
    }
}
