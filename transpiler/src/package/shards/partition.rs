//! Decides which items go into one shard.

use super::graph::{Graph, Node};
use crate::fingerprint::Fingerprint;
use std::collections::BTreeMap;

/// rustc takes about as long to start as to compile this much code.
const STARTING_BYTES: usize = 32 << 10;

/// The most code in a shard of several libraries, and in a part of one long library. The second is
/// larger since any edit changes most parts of its library.
const GROUP_BYTES: usize = 128 << 10;
const PART_BYTES: usize = 400 << 10;

/// The items of one library.
struct Library<'a> {
    nodes: &'a [Node],
    /// Of the gaps before libraries, those of the highest rank are the first to be closed. It goes
    /// by the name alone, so an edit moves no gap but those near it.
    rank: String,
}

/// The items of the libraries that are to be left unoptimised, and the others.
pub fn cold_and_hot(graph: &Graph) -> (Vec<Node>, Vec<Node>) {
    let (cold, hot): (Vec<_>, _) =
        graph.inner().into_iter().partition(|&it| graph.item(it).is_cold);
    if graph.size(&cold) < STARTING_BYTES { (Vec::new(), graph.inner()) } else { (cold, hot) }
}

/// The shards for `nodes`, which are in order.
pub fn partition(graph: &Graph, nodes: &[Node]) -> Vec<Vec<Node>> {
    let libraries = nodes.chunk_by(|&a, &b| graph.scope(a).module == graph.scope(b).module);
    let libraries = Vec::from_iter(libraries.map(|nodes| {
        let rank = Fingerprint::of(graph.module_name(graph.scope(nodes[0]))).to_string();
        Library { nodes, rank }
    }));
    group(graph, &libraries)
}

fn group(graph: &Graph, libraries: &[Library]) -> Vec<Vec<Node>> {
    let Some(cut) = (1..libraries.len()).min_by_key(|&place| &libraries[place].rank) else {
        return libraries.iter().flat_map(|library| divide(graph, library.nodes)).collect();
    };
    let [mut before, mut after] = [&libraries[..cut], &libraries[cut..]].map(|it| group(graph, it));
    if let Some(last) = before.last_mut()
        && graph.size(last) + graph.size(&after[0]) <= GROUP_BYTES
    {
        last.append(&mut after.remove(0));
    }
    before.append(&mut after);
    before
}

/// The `nodes` of a library, in runs of about equal size.
fn divide(graph: &Graph, nodes: &[Node]) -> Vec<Vec<Node>> {
    let size = graph.size(nodes);
    let length = size.div_ceil(size.div_ceil(PART_BYTES));
    let (mut parts, mut before) = (BTreeMap::<usize, Vec<Node>>::new(), 0);
    for &node in nodes {
        parts.entry(before / length).or_default().push(node);
        before += graph.size(&[node]);
    }
    parts.into_values().collect()
}
