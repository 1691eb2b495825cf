//! Which variables each block still needs.

use crate::ir::flow::{Graph, Label, Temp};
use std::collections::BTreeSet;

/// For each block, the variables that it or a later one uses, but for its own parameters.
/// `holder` gives the variable that must be kept for another to be had.
pub fn live_variables(
    graph: &mut Graph,
    order: &[Label],
    holder: impl Fn(Temp) -> Temp,
) -> Vec<BTreeSet<Temp>> {
    let used = |block: &mut crate::ir::flow::Block| {
        block.atoms().filter_map(|atom| atom.temp()).map(&holder).collect()
    };
    let used: Vec<BTreeSet<Temp>> = graph.iter_mut().map(used).collect();
    let mut live = vec![BTreeSet::new(); graph.len()];
    let mut has_changed = true;
    while std::mem::take(&mut has_changed) {
        for &label in order.iter().rev() {
            let mut needed = used[label].clone();
            graph[label].exit.successors().into_iter().for_each(|next| needed.extend(&live[next]));
            for temp in graph[label].bound() {
                needed.remove(&temp);
            }
            has_changed |= needed.len() != live[label].len();
            live[label] = needed;
        }
    }
    live
}
