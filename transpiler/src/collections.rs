//! Hash tables with a quick hasher, and the graph algorithms that several passes need.

pub use rustc_hash::{FxHashMap as Map, FxHashSet as Set};

/// The nodes that `start` reaches and that are not yet `seen`, each after its successors.
pub fn postorder(edges: &[Vec<usize>], start: usize, seen: &mut [bool]) -> Vec<usize> {
    let (mut order, mut path) = (Vec::new(), Vec::new());
    if !std::mem::replace(&mut seen[start], true) {
        path.push((start, edges[start].iter()));
    }
    while let Some((node, successors)) = path.last_mut() {
        if let Some(&next) = successors.find(|&&next| !seen[next]) {
            seen[next] = true;
            path.push((next, edges[next].iter()));
        } else {
            order.push(*node);
            path.pop();
        }
    }
    order
}

/// The edges of a graph, turned around.
pub fn reversed(edges: &[Vec<usize>]) -> Vec<Vec<usize>> {
    let mut reversed = vec![Vec::new(); edges.len()];
    for (from, successors) in edges.iter().enumerate() {
        successors.iter().for_each(|&to| reversed[to].push(from));
    }
    reversed
}

/// The strongly connected components of a graph, each after those that it has edges to.
pub fn components(edges: &[Vec<usize>]) -> Vec<Vec<usize>> {
    let reversed = reversed(edges);
    let mut seen = vec![false; edges.len()];
    let nodes = (0..edges.len()).rev();
    let order: Vec<usize> = nodes.flat_map(|node| postorder(&reversed, node, &mut seen)).collect();
    seen.fill(false);
    let components = order.into_iter().rev().map(|node| postorder(edges, node, &mut seen));
    let mut components: Vec<Vec<usize>> = components.filter(|nodes| !nodes.is_empty()).collect();
    components.iter_mut().for_each(|nodes| nodes.sort_unstable());
    components
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn components_follow_what_they_depend_on() {
        let edges = [vec![1], vec![2, 3], vec![1], vec![], vec![]];
        assert_eq!(components(&edges), [vec![3], vec![1, 2], vec![0], vec![4]]);
    }
}
