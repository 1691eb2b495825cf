//! Splits a graph into regions, each of which becomes one Rust function.
//!
//! A region starts at the entry, a return point, a checkpoint, the top of a loop, or a block that several
//! regions lead to. Inside it, a block that several others lead to is a join, and follows a
//! labelled Rust block in the nearest block that all paths to it pass through.

use crate::ir::analysis;
use crate::ir::cfg::{Exit, Graph, Label};

/// Bounds on a region, since rustc's time and stack grow faster than a function does.
const MAX_DEPTH: usize = 60;
const MAX_WEIGHT: usize = 300;

#[derive(Clone, Default)]
pub struct Role {
    /// The block that starts its region.
    pub head: Label,
    pub is_return_point: bool,
    /// Whether it starts a Rust loop: its own region jumps back to it.
    pub goes_round: bool,
    pub is_join: bool,
    /// The joins that follow it, in order.
    pub joins: Vec<Label>,
    /// The weight of it and of the blocks of its region that only it leads to.
    pub weight: usize,
    dominator: Label,
    depth: usize,
}

pub fn split(graph: &Graph, order: &[Label]) -> Vec<Role> {
    let mut roles = vec![Role::default(); graph.len()];
    let rank = analysis::ranks(graph, order);
    let sources = sources(graph, order);
    for &label in order {
        if let Exit::Call(_, Some(next)) = graph[label].exit {
            roles[next].is_return_point = true;
        }
    }

    let mut region_weights = vec![0; graph.len()];
    for &label in order {
        let (sources, weight) = (&sources[label], graph[label].weight());
        let is_forward = label != 0 && sources.iter().all(|&source| rank[source] < rank[label]);
        let common = sources.first().map(|&source| roles[source].head).filter(|&head| {
            is_forward
                && !roles[label].is_return_point
                && !graph[label].is_checkpoint
                && sources.iter().all(|&source| roles[source].head == head)
        });
        let dominator = common
            .and_then(|_| sources.iter().copied().reduce(|a, b| common_dominator(&roles, a, b)));
        // A small block that ends its path would gain nothing from a function of its own.
        let is_leaf = graph[label].exit.successors().is_empty() && weight < 8;
        let fits = |&dominator: &Label| {
            is_leaf
                || roles[dominator].depth < MAX_DEPTH
                    && region_weights[roles[dominator].head] < MAX_WEIGHT
        };
        roles[label] = match dominator.filter(fits) {
            None => Role {
                head: label,
                is_return_point: roles[label].is_return_point,
                weight,
                ..Role::default()
            },
            Some(dominator) => {
                let (is_join, &Role { head, depth, .. }) = (sources.len() > 1, &roles[dominator]);
                roles[dominator].joins.extend(is_join.then_some(label));
                Role { head, is_join, weight, dominator, depth: depth + 1, ..Role::default() }
            }
        };
        region_weights[roles[label].head] += weight;
    }

    for &label in order.iter().rev() {
        let Role { head, dominator, weight, is_return_point, .. } = roles[label];
        if head == label {
            roles[label].goes_round = !is_return_point
                && sources[label].iter().any(|&source| roles[source].head == label);
        } else {
            roles[dominator].weight += weight;
        }
    }
    roles
}

/// The whole graph as one region, with loops inside it, unless a loop has several ways in.
pub fn whole(graph: &Graph, order: &[Label]) -> Option<Vec<Role>> {
    let mut roles = vec![Role::default(); graph.len()];
    let rank = analysis::ranks(graph, order);
    let sources = sources(graph, order);
    for &label in &order[1..] {
        let forward = || sources[label].iter().copied().filter(|&from| rank[from] < rank[label]);
        let dominator = forward().reduce(|a, b| common_dominator(&roles, a, b))?;
        let is_join = forward().count() > 1;
        let depth = roles[dominator].depth + 1;
        roles[dominator].joins.extend(is_join.then_some(label));
        roles[label] = Role { is_join, dominator, depth, ..Role::default() };
    }
    for &label in order.iter().rev() {
        for &from in sources[label].iter().filter(|&&from| rank[from] >= rank[label]) {
            roles[label].goes_round =
                (common_dominator(&roles, from, label) == label).then_some(true)?;
        }
        roles[label].weight += graph[label].weight();
        let Role { dominator, weight, .. } = roles[label];
        roles[dominator].weight += if label == 0 { 0 } else { weight };
    }
    Some(roles)
}

/// The blocks that lead to each.
fn sources(graph: &Graph, order: &[Label]) -> Vec<Vec<Label>> {
    let mut sources = vec![Vec::new(); graph.len()];
    for &label in order {
        graph[label].exit.successors().into_iter().for_each(|next| sources[next].push(label));
    }
    sources
}

fn common_dominator(roles: &[Role], mut a: Label, mut b: Label) -> Label {
    while a != b {
        let deeper = if roles[a].depth > roles[b].depth { &mut a } else { &mut b };
        *deeper = roles[*deeper].dominator;
    }
    a
}
