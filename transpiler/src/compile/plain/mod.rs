//! Plain functions: safe Rust over unboxed values, for the procedures that can have them.
//!
//! A plain function is an attempt. When it cannot go on, it leaves, and the procedure's general code
//! starts again, or carries on from the last checkpoint if there has been an effect.

mod build;
mod constants;
mod effects;
mod flow;
mod outline;
mod raw;
mod sequence;
mod survey;
mod tidy;
mod variables;
mod worth;

pub use survey::Obstacle;
pub use variables::address;

use super::cfg::find_loops;
use super::prune::Body;
use super::records::RecordTypes;
use super::select::Selection;
use super::summaries::Summaries;
use crate::collections::{Map, Set, components};
use crate::ir::Global;
use crate::ir::core::Variable;
use crate::ir::plain::{Expr, Extent, Function, Part, Signature, Type};
use crate::ir::tree::{self, Clause, Lambda, TopLevel};
use crate::source::LibraryId;
use build::{Procedure, Table};
use constants::Constants;
use effects::Effects;
use flow::Flow;
use survey::{Survey, Traits};

/// A chain of this many calls looks at the depth of the stack, although it is no recursion.
const MAX_HEIGHT: usize = 8;

/// The plain functions of the libraries so far, and what their importers need to know of them.
#[derive(Default)]
pub struct Plain {
    pub functions: Map<Global, Function>,
    /// The record types that each of those names.
    pub record_types: Map<Global, Vec<Global>>,
    /// Why each of the other top-level procedures has none.
    pub obstacles: Map<Global, Obstacle>,
    /// The procedures that were local.
    lifted: Set<Global>,
    signatures: Map<Global, Signature>,
    /// The procedures that cannot just be started again when they leave.
    resumable: Set<Global>,
    constants: Constants,
    survey: Survey,
}

/// What the making of a function can look at.
struct Unit<'a> {
    flow: &'a Flow,
    summaries: &'a Summaries,
    records: &'a RecordTypes,
    constants: &'a Constants,
    survey: &'a Survey,
    signatures: &'a Map<Global, Signature>,
    /// Whether the procedures at hand wait for each other.
    is_recursive: bool,
}

impl Plain {
    /// Finds the procedures and loops of a library that are to be plain, and puts them in shape.
    pub fn prepare(
        &mut self,
        id: &LibraryId,
        steps: Vec<TopLevel>,
        summaries: &mut Summaries,
    ) -> Vec<TopLevel> {
        self.constants.add(&steps);
        self.survey.add(&steps, summaries);
        let count = summaries.of_library(id).0.len();
        let mut steps = outline::outline(id, steps, &self.survey, &self.constants, summaries);
        self.lifted.extend(summaries.of_library(id).globals(id).skip(count));
        self.survey.add(&steps, summaries);
        for (global, _) in steps.iter().flat_map(TopLevel::procedures) {
            self.obstacles
                .extend(self.traits(global).obstacle.clone().map(|it| (global.clone(), it)));
        }
        for cycle in self.cycles(&steps) {
            let is_resumable = cycle.iter().any(|(global, clause)| {
                self.traits(global).collects
                    || !Effects::of(&clause.body, &self.resumable).is_restartable(&clause.body)
            });
            self.resumable.extend(cycle.iter().filter(|_| is_resumable).map(|it| it.0.clone()));
        }
        for step in &mut steps {
            let TopLevel::Procedures(group) = step else { continue };
            for (_, lambda) in group.iter_mut().filter(|it| !self.obstacles.contains_key(&it.0)) {
                let body = &mut lambda.clauses[0].body;
                sequence::sink_loops(body, &find_loops([&*body]));
                sequence::name_effects(body, &Effects::of(body, &self.resumable));
            }
        }
        steps
    }

    /// Makes the functions of `libraries`, which are analysed together. They must not be moved
    /// afterwards, since checkpoints are known by their addresses.
    pub fn build(
        &mut self,
        libraries: &mut [Body],
        summaries: &Summaries,
        records: &mut RecordTypes,
        selection: &Selection,
    ) {
        let mut procedures = libraries.iter().flat_map(|it| &it.1).flat_map(TopLevel::procedures);
        if procedures.all(|(global, _)| self.obstacles.contains_key(global)) {
            return;
        }
        let is_exposed =
            |global: &Global| selection.is_exposed(global) && !self.lifted.contains(global);
        let mut flow = Flow::of(libraries, &self.constants, summaries, is_exposed);
        let mut steps = Vec::from_iter(libraries.iter_mut().flat_map(|(_, steps)| steps));
        if raw::put_words_in_vectors(&mut steps, &flow, |global| !is_exposed(global)) {
            flow = Flow::of(libraries, &self.constants, summaries, is_exposed);
        }
        let mut steps = Vec::from_iter(libraries.iter_mut().flat_map(|(_, steps)| steps));
        raw::use_raw_fields(&mut steps, &flow, records, |global| !is_exposed(global));
        steps
            .into_iter()
            .flat_map(TopLevel::children_mut)
            .for_each(|code| raw::use_raw_vectors(code, &flow));
        for (_, steps) in &*libraries {
            for cycle in self.cycles(steps) {
                self.build_cycle(&cycle, &flow, summaries, records);
            }
        }
        self.keep_worthwhile(libraries, |global| selection.exported.contains(global));
    }

    /// Takes its function from a procedure, so that no later one calls that.
    fn give_up(&mut self, global: &Global, reason: &str) {
        let obstacle = Obstacle { reason: reason.into(), site: None };
        self.survey.obstruct(global, obstacle.clone());
        self.obstacles.insert(global.clone(), obstacle);
        self.signatures.remove(global);
        self.functions.remove(global);
        self.record_types.remove(global);
    }

    fn traits(&self, global: &Global) -> &Traits {
        self.survey.of(&Variable::Global(global.clone())).expect("each procedure has been surveyed")
    }

    /// The procedures that can be plain, in groups that call each other, each after its callees.
    fn cycles<'a>(&self, steps: &'a [TopLevel]) -> Vec<Vec<(&'a Global, &'a Clause)>> {
        let procedures = steps.iter().flat_map(TopLevel::procedures);
        let fit: Vec<&(Global, Lambda)> =
            procedures.filter(|it| !self.obstacles.contains_key(&it.0)).collect();
        let numbers: Map<&Global, usize> = fit.iter().map(|it| &it.0).zip(0..).collect();
        let callees = |(_, lambda): &&(Global, Lambda)| {
            let mut callees = Vec::new();
            self.survey.walk_unless_raising(&lambda.clauses[0].body, &mut |code: &tree::Expr| {
                callees.extend(code.global().and_then(|global| numbers.get(global)))
            });
            callees
        };
        let members = |cycle: Vec<usize>| {
            cycle.into_iter().map(|n| (&fit[n].0, &fit[n].1.clauses[0])).collect()
        };
        components(&Vec::from_iter(fit.iter().map(callees))).into_iter().map(members).collect()
    }

    fn build_cycle(
        &mut self,
        cycle: &[(&Global, &Clause)],
        flow: &Flow,
        summaries: &Summaries,
        records: &RecordTypes,
    ) {
        let Traits { is_recursive, collects, .. } = *self.traits(cycle[0].0);
        let Plain { constants, survey, resumable, signatures, .. } = self;
        let procedures = Vec::from_iter(cycle.iter().map(|(global, clause)| {
            Procedure::new(global, clause, collects, resumable, constants)
        }));
        signatures.extend(
            procedures.iter().map(|it| (it.global.clone(), it.first_signature(flow, records))),
        );
        let unit = Unit { flow, summaries, records, constants, survey, signatures, is_recursive };
        let mut table = Table::default();
        let functions = loop {
            let functions = Vec::from_iter(procedures.iter().map(|it| it.build(&unit, &mut table)));
            if !std::mem::take(&mut table.has_grown) {
                break functions;
            }
        };
        for (&(global, _), mut function) in cycle.iter().zip(functions) {
            if function.signature.result == Type::Never {
                self.give_up(
                    global,
                    "never returns, if its values have the types that they seem to",
                );
                continue;
            }
            function.cycle = is_recursive.then(|| cycle[0].0.clone());
            self.finish(global, &mut function);
            self.signatures.insert(global.clone(), function.signature.clone());
            self.functions.insert(global.clone(), function);
        }
    }

    /// Tidies a function, and completes its signature.
    fn finish(&self, global: &Global, function: &mut Function) {
        let (own, others): (Vec<_>, Vec<_>) =
            function.callees().into_iter().partition(|callee| callee == global);
        let others = others.iter().map(|callee| &self.signatures[callee]);
        let height = others.clone().map(|callee| 1 + callee.height).max().unwrap_or(0);
        let is_recursive = function.cycle.is_some();
        let must_enter = is_recursive || height >= MAX_HEIGHT;
        let can_recur = is_recursive && !function.signature.is_resumable;
        if must_enter && !can_recur {
            tidy::enter_before_calls(function);
        }
        tidy::tidy(function);
        if can_recur {
            tidy::recur_before_calls(function);
        }
        let Function { signature, body, checkpoints, .. } = function;
        let uses_context = Part::Block(body).any(|it| {
            matches!(
                it,
                Part::Expr(
                    Expr::Context | Expr::Machine | Expr::Constant(crate::ir::Constant::Datum(_))
                )
            )
        });
        signature.height = if must_enter { 0 } else { height };
        let least = match must_enter {
            true if can_recur && own.len() == 1 => Extent::LinearRecursion,
            true => Extent::Recursion,
            false => signature.extent,
        };
        signature.extent = others.map(|callee| callee.extent).fold(least, Extent::max);
        signature.takes_context = is_recursive || uses_context || !checkpoints.is_empty();
        signature.may_leave = is_recursive || Part::Block(body).may_leave();
    }
}
