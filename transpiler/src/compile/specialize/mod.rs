//! Infers types along each graph, and gives operations the cheapest form that those allow.
//!
//! A primitive that has a form of its own is split into checks and the bare operation. A check
//! that an earlier one or a conditional has already made is left out.

mod arithmetic;
mod objects;
mod plan;
mod types;

use super::records::RecordTypes;
use crate::collections::Map;
use crate::ir::analysis;
use crate::ir::cfg::{Atom, Block, Definition, Exit, Graph, Label, Step, Temp};
use crate::ir::tree::Operator;
use plan::Plan;
use types::Type;

/// The types of variables. One that is missing may be anything.
type Facts = Map<Temp, Type>;

struct Specializer<'a> {
    records: &'a RecordTypes,
    /// What the variables of the procedures further out are, wherever they are in scope.
    outer: Facts,
}

/// A block in its new form, and what is known on each way out of it.
struct Outcome {
    block: Block,
    edges: Vec<(Label, Facts)>,
    bound: Vec<(Temp, Type)>,
}

pub fn specialize(definition: &mut Definition, records: &RecordTypes) {
    let mut specializer = Specializer { records, outer: Facts::default() };
    for (_, graph) in definition.procedures.iter_mut().flat_map(|procedure| &mut procedure.clauses)
    {
        let mut bound = Facts::default();
        for (label, facts) in specializer.infer(graph).into_iter().enumerate() {
            let Some(facts) = facts else {
                graph[label] = Block::default();
                continue;
            };
            let parameters = graph[label].parameters.iter();
            definition.doubles.extend(parameters.filter(|p| facts.get(p) == Some(&Type::Flonum)));
            let outcome = specializer.block(&graph[label], facts);
            for (temp, found) in outcome.bound {
                bound.entry(temp).and_modify(|known| *known = known.join(found)).or_insert(found);
            }
            graph[label] = outcome.block;
        }
        specializer.outer.extend(bound);
    }
}

impl Specializer<'_> {
    /// What is known at the start of each block that can be reached.
    fn infer(&self, graph: &mut Graph) -> Vec<Option<Facts>> {
        let order = analysis::forward_order(graph);
        let rank = analysis::ranks(graph, &order);
        let live = analysis::live_variables(graph, &order, |temp| temp);
        let mut known = vec![None::<Facts>; graph.len()];
        let mut is_stale = vec![false; graph.len()];
        (known[0], is_stale[0]) = (Some(Facts::default()), true);
        while is_stale.contains(&true) {
            for &label in &order {
                let is_due = std::mem::take(&mut is_stale[label]);
                let Some(facts) = known[label].as_ref().filter(|_| is_due) else { continue };
                for (next, mut new) in self.block(&graph[label], facts.clone()).edges {
                    let passed = match &graph[label].exit {
                        Exit::Jump(_, atoms) => {
                            atoms.iter().map(|a| self.type_of(a, &new)).collect()
                        }
                        _ => Vec::new(),
                    };
                    new.retain(|&temp, found| *found != Type::Any && live[next].contains(temp));
                    new.extend(graph[next].parameters.iter().copied().zip(passed));
                    let merge = if rank[next] <= rank[label] { Type::widen } else { Type::join };
                    let merged = match &known[next] {
                        None => new,
                        Some(old) => old
                            .iter()
                            .filter_map(|(temp, &old)| Some((*temp, merge(old, *new.get(temp)?))))
                            .collect(),
                    };
                    is_stale[next] |= known[next].as_ref() != Some(&merged);
                    known[next] = Some(merged);
                }
            }
        }
        known
    }

    fn type_of(&self, atom: &Atom, facts: &Facts) -> Type {
        match atom {
            Atom::Constant(constant) => Type::of(constant),
            Atom::Temp(temp) => facts.get(temp).or(self.outer.get(temp)).map_or(Type::Any, |&t| t),
            _ => Type::Any,
        }
    }

    /// Notes that each of `atoms` has been found to be of its type in `types`.
    fn learn(&self, atoms: &[Atom], types: &[Type], facts: &mut Facts) {
        for (atom, &found) in atoms.iter().zip(types).filter(|(_, found)| **found != Type::Any) {
            let narrowed = self.type_of(atom, facts).meet(found);
            facts.extend(atom.temp().map(|temp| (temp, narrowed)));
        }
    }

    fn block(&self, block: &Block, mut facts: Facts) -> Outcome {
        let known = |&temp: &Temp| (temp, facts.get(&temp).map_or(Type::Any, |&known| known));
        let mut bound: Vec<_> = block.parameters.iter().map(known).collect();
        let (mut steps, mut test) = (Vec::new(), None);
        for step in &block.steps {
            let result = match step {
                Step::Operate(result, Operator::Primitive(primitive), operands, site) => {
                    let types = operands.iter().map(|atom| self.type_of(atom, &facts)).collect();
                    let plan = Plan::make(primitive, operands, types, site, self.records);
                    self.learn(operands, &plan.types, &mut facts);
                    plan.put_out(*result, &mut steps);
                    test = Some((*result, operands, plan.outcomes));
                    plan.result
                }
                _ => match steps.push_mut(step.clone()) {
                    Step::Bind(_, atom) => self.type_of(atom, &facts),
                    _ => Type::Any,
                },
            };
            bound.extend(step.bound().into_iter().map(|temp| (temp, result)));
            facts.extend(step.bound().into_iter().map(|temp| (temp, result)));
        }

        let exit = match &block.exit {
            Exit::Branch(atom, yes, no) if let Some(truth) = self.type_of(atom, &facts).truth() => {
                Exit::Jump(*if truth { yes } else { no }, Vec::new())
            }
            exit => exit.clone(),
        };
        let edges = match &exit {
            Exit::Branch(atom, yes, no) => {
                let test = test.filter(|(result, ..)| result.is_some() && *result == atom.temp());
                let edge = |label: Label, outcome: usize| {
                    let mut facts = facts.clone();
                    if let Some((_, operands, outcomes)) = &test {
                        self.learn(operands, &outcomes[outcome], &mut facts);
                    }
                    (label, facts)
                };
                vec![edge(*yes, 0), edge(*no, 1)]
            }
            _ => exit.successors().into_iter().map(|next| (next, facts.clone())).collect(),
        };
        let parameters = block.parameters.clone();
        let (loop_name, is_checkpoint) = (block.loop_name.clone(), block.is_checkpoint);
        Outcome { block: Block { parameters, steps, exit, loop_name, is_checkpoint }, edges, bound }
    }
}
