//! What several passes ask of a control-flow graph: an order of its blocks, and liveness.

use super::cfg::{Block, Graph, Label, Temp};
use super::temp_set::TempSet;
use crate::collections::postorder;

/// The blocks that the entry reaches, each before its successors but for loops.
pub fn forward_order(graph: &Graph) -> Vec<Label> {
    let edges: Vec<Vec<Label>> =
        graph.iter().map(|block| block.exit.successors().into_iter().rev().collect()).collect();
    postorder(&edges, 0, &mut vec![false; graph.len()]).into_iter().rev().collect()
}

/// The position of each block in `order`.
pub fn ranks(graph: &Graph, order: &[Label]) -> Vec<usize> {
    let mut ranks = vec![0; graph.len()];
    order.iter().enumerate().for_each(|(position, &label)| ranks[label] = position);
    ranks
}

/// For each block, the variables that it or a later one uses, but for its own parameters.
/// `holder` gives the variable that must be kept for another to be had.
pub fn live_variables(
    graph: &mut Graph,
    order: &[Label],
    holder: impl Fn(Temp) -> Temp,
) -> Vec<TempSet> {
    let used =
        |block: &mut Block| block.atoms().filter_map(|atom| atom.temp()).map(&holder).collect();
    let used: Vec<Vec<Temp>> = graph.iter_mut().map(used).collect();
    let mut live = vec![TempSet::default(); graph.len()];
    let mut has_changed = true;
    while std::mem::take(&mut has_changed) {
        for &label in order.iter().rev() {
            let mut needed = TempSet::default();
            graph[label].exit.successors().into_iter().for_each(|next| needed.add_all(&live[next]));
            used[label].iter().for_each(|&temp| needed.insert(temp));
            graph[label].bound().for_each(|temp| needed.remove(temp));
            has_changed |= needed != live[label];
            live[label] = needed;
        }
    }
    live
}
