//! Drops the plain functions that would only add to the time of a build.
//!
//! General code is as quick as plain code at a few steps on objects and small integers. So a function
//! is kept if it repeats or computes, if it is exported, or if one that is kept calls it. In the
//! last two cases, its entry tries it only if that would spare some calls.

use super::{Plain, survey};
use crate::collections::Set;
use crate::compile::prune::Body;
use crate::ir::Global;
use crate::ir::plain::{Function, Part, Statement, Type};
use crate::ir::tree::{self, Operator, TopLevel};

/// So many operations on integers make up for the testing and unboxing of arguments.
const ENOUGH_ARITHMETIC: usize = 8;

impl Plain {
    /// No function of another library than these may call one of theirs, unless that `is_wanted`.
    pub fn keep_worthwhile(&mut self, libraries: &[Body], is_wanted: impl Fn(&Global) -> bool) {
        let steps = libraries.iter().flat_map(|(_, steps)| steps);
        let procedures = steps.flat_map(TopLevel::procedures);
        let (mut pending, mut kept) = (Vec::new(), Set::default());
        for (global, lambda) in procedures.clone() {
            let computes = self.computes(&lambda.clauses[0].body);
            let Some(function) = self.functions.get_mut(global) else { continue };
            let gains = computes || repeats(function) || has_flonums(function);
            function.is_slight = !gains && function.callees().is_empty();
            pending.extend((gains || is_wanted(global)).then(|| global.clone()));
        }
        while let Some(global) = pending.pop() {
            if let Some(function) = self.functions.get_mut(&global)
                && kept.insert(global.clone())
            {
                pending.extend(function.callees());
                let named = function.types().into_iter().filter_map(|it| match it {
                    Type::Record(descriptor) => Some(descriptor),
                    _ => None,
                });
                self.record_types.insert(global, named.collect());
            }
        }
        for (global, _) in procedures {
            if self.functions.contains_key(global) && !kept.contains(global) {
                self.give_up(
                    global,
                    "has no loop, and too little arithmetic to gain by being plain",
                );
            }
        }
    }

    fn computes(&self, body: &tree::Expr) -> bool {
        let mut count = 0;
        body.walk(&mut |code| {
            count += usize::from(matches!(code,
                tree::Expr::Operation(Operator::Primitive(it), ..) if survey::computes(it)))
        });
        count >= ENOUGH_ARITHMETIC || body.any(&|code| self.constants.is_wide_mask(code))
    }
}

fn repeats(function: &mut Function) -> bool {
    let is_loop = |it: &Statement| matches!(it, Statement::Loop(..) | Statement::Machine(..));
    function.cycle.is_some()
        || Part::Block(&mut function.body)
            .any(|part| matches!(part, Part::Block(block) if block.iter().any(is_loop)))
}

fn has_flonums(function: &mut Function) -> bool {
    function.types().iter().any(|it| matches!(it, Type::Float | Type::Real))
}
