//! Finds the code that runs once, unless a continuation is entered again. It is not worth optimising.

use crate::collections::{Map, Set, components};
use crate::ir::Global;
use crate::ir::cfg::{Atom, Block, Callee, Definition, Exit, Graph};

/// For each block, whether it is outside all loops.
pub fn outside_loops(graph: &Graph) -> Vec<bool> {
    let edges = Vec::from_iter(graph.iter().map(|block| block.exit.successors()));
    let mut is_outside = vec![false; graph.len()];
    for component in components(&edges) {
        if let [label] = component[..] {
            is_outside[label] = !edges[label].contains(&label);
        }
    }
    is_outside
}

/// The procedures whose only use is one call, from code that runs once.
pub fn called_once(
    libraries: &mut [Vec<Definition>],
    is_exposed: impl Fn(&Global) -> bool,
) -> Set<Global> {
    let mut uses = Map::<Global, usize>::default();
    for definition in libraries.iter_mut().flatten() {
        let own = definition.global.clone();
        for block in definition.graphs().flatten() {
            let called = match callee(block) {
                Some(Callee::Global(global, _)) => Some(global.clone()),
                Some(Callee::Local(0, _)) => own.clone(),
                _ => None,
            };
            let values = block.atoms().filter_map(|atom| match atom {
                Atom::Global(global) => Some(global.clone()),
                _ => None,
            });
            values.chain(called).for_each(|global| *uses.entry(global).or_default() += 1);
        }
    }

    let all = libraries.iter().flatten();
    let procedures = Map::from_iter(all.clone().filter_map(|it| Some((it.global.as_ref()?, it))));
    let mut pending = Vec::from_iter(all.filter(|it| it.global.is_none()));
    let mut once = Set::default();
    while let Some(definition) = pending.pop() {
        for (_, graph) in &definition.procedures[0].clauses {
            for (block, _) in graph.iter().zip(outside_loops(graph)).filter(|it| it.1) {
                if let Some(Callee::Global(global, _)) = callee(block)
                    && uses[global] == 1
                    && !is_exposed(global)
                {
                    once.insert(global.clone());
                    pending.extend(procedures.get(global));
                }
            }
        }
    }
    once
}

fn callee(block: &Block) -> Option<&Callee> {
    if let Exit::Call(call, _) = &block.exit { Some(&call.callee) } else { None }
}
