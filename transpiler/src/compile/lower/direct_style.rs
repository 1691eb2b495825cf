//! Chooses the clauses that also get a direct function: one that calls others on the native stack
//! and keeps its variables in Rust's, until a safepoint makes it leave a frame.
//!
//! That about doubles the code of a clause, and pays where calls are many but not deep: the
//! processor predicts only the last few dozen returns. So it is done for recursion that branches,
//! and for what that calls, if no call there could capture a continuation, or would pass by a plain function that is quicker still.

use super::{ClauseId, regions};
use crate::collections::{Map, Set, components, postorder, reversed};
use crate::ir::cfg::{Callee, Definition, Exit, Graph, Label, Procedure};
use crate::ir::{Global, analysis, plain};

/// The heaviest clause that is worth having twice.
const MAX_WEIGHT: usize = 200;

/// The weight that direct functions may add to a library. The lightest groups come first, so a
/// large library takes little longer to build.
const BUDGET: usize = 2000;

/// `definitions` are those of one library.
pub fn choose_direct_style(
    definitions: &[Definition],
    plain: &Map<Global, plain::Function>,
) -> Set<ClauseId> {
    let mut clauses: Vec<(ClauseId, &Graph)> = Vec::new();
    for (definition, Definition { procedures, .. }) in definitions.iter().enumerate() {
        for (procedure, Procedure { clauses: graphs, .. }) in procedures.iter().enumerate() {
            let id = |clause| ClauseId { definition, procedure, clause };
            clauses
                .extend(graphs.iter().enumerate().map(|(clause, (_, graph))| (id(clause), graph)));
        }
    }
    let nodes: Map<ClauseId, usize> = clauses.iter().map(|(id, _)| *id).zip(0..).collect();
    let globals: Map<&Global, usize> = definitions
        .iter()
        .zip(0..)
        .filter_map(|(it, index)| Some((it.global.as_ref()?, index)))
        .collect();

    // The callees of each clause, and those that it waits for, each with the block of the call.
    let mut calls = vec![Vec::new(); clauses.len()];
    let mut waits = vec![Vec::new(); clauses.len()];
    let (mut weights, mut unfit) = (Vec::new(), Vec::new());
    for (node, &(ClauseId { definition, .. }, graph)) in clauses.iter().enumerate() {
        let order = analysis::forward_order(graph);
        let weight = *weights.push_mut(order.iter().map(|&l| graph[l].weight()).sum::<usize>());
        let plain = definitions[definition].global.as_ref().and_then(|global| plain.get(global));
        let is_outdone =
            plain.is_some_and(|it| it.signature.is_lasting() || !it.checkpoints.is_empty());
        let mut is_fit =
            !is_outdone && weight <= MAX_WEIGHT && regions::whole(graph, &order).is_some();
        for label in order {
            let Exit::Call(call, next) = &graph[label].exit else { continue };
            let callee = match &call.callee {
                Callee::Unknown => None,
                &Callee::Local(procedure, clause) => {
                    Some(ClauseId { definition, procedure, clause })
                }
                &Callee::Global(ref global, clause) => globals
                    .get(global)
                    .map(|&definition| ClauseId { definition, procedure: 0, clause }),
            };
            let callee = callee.map(|id| nodes[&id]);
            is_fit &= callee.is_some();
            calls[node].extend(callee);
            waits[node].extend(callee.zip(next.and(Some(label))));
        }
        unfit.extend((!is_fit).then_some(node));
    }

    let callers = reversed(&calls);
    let mut is_barred = vec![false; clauses.len()];
    for node in unfit {
        postorder(&callers, node, &mut is_barred);
    }
    let is_branching = |group: &Vec<usize>| {
        let recurs_twice = |&node: &usize| {
            let within =
                waits[node].iter().filter(|(callee, _)| group.binary_search(callee).is_ok());
            most_on_a_path(clauses[node].1, within.map(|&(_, label)| label).collect()) > 1
        };
        !is_barred[group[0]] && group.iter().any(recurs_twice)
    };
    let weight = |group: &Vec<usize>| group.iter().map(|&node| weights[node]).sum::<usize>();
    let mut groups: Vec<_> = components(&calls).into_iter().filter(is_branching).collect();
    groups.sort_by_key(weight);

    let mut chosen = Set::default();
    let mut is_chosen = vec![false; clauses.len()];
    let mut spent = 0;
    for group in groups {
        let needed = postorder(&calls, group[0], &mut is_chosen);
        spent += weight(&needed);
        if spent > BUDGET {
            break;
        }
        chosen.extend(needed.into_iter().map(|node| clauses[node].0));
    }
    chosen
}

/// The most of `marked` that lie on one path through `graph`, which does not go round a loop.
fn most_on_a_path(graph: &Graph, marked: Set<Label>) -> usize {
    let mut most = vec![0; graph.len()];
    for label in analysis::forward_order(graph).into_iter().rev() {
        let later = graph[label].exit.successors().into_iter().map(|next| most[next]).max();
        most[label] = usize::from(marked.contains(&label)) + later.unwrap_or(0);
    }
    most[0]
}
