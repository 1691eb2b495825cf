//! Tail duplication: copies small blocks to where they are jumped to, and drops those that then
//! cannot be reached.

use crate::ir::analysis::{forward_order, ranks};
use crate::ir::cfg::{Block, Exit, Graph, Step};

/// The most steps that are copied to spare a path the cost of going through a return point.
const COPIED_STEPS: usize = 4;

pub fn duplicate_tails(graph: &mut Graph) {
    let order = forward_order(graph);
    let rank = ranks(graph, &order);
    let mut is_return_point = vec![false; graph.len()];
    for &label in &order {
        if let Exit::Call(_, Some(next)) = graph[label].exit {
            is_return_point[next] = true;
        }
    }
    for &label in order.iter().rev() {
        let Exit::Jump(next, arguments) = &graph[label].exit else { continue };
        let is_entered =
            *next == 0 || graph[*next].loop_name.is_some() || graph[*next].is_checkpoint;
        let Block { parameters, steps, exit, .. } = &graph[*next];
        // What a copy binds must not be used further on, unless it is passed there.
        let ends_here = match exit {
            Exit::Jump(after, _) => rank[*after] < rank[*next],
            Exit::Return(_) | Exit::Call(_, None) => true,
            _ => false,
        };
        let limit = if is_return_point[*next] { COPIED_STEPS } else { 0 };
        if ends_here
            && !is_entered
            && steps.len() <= limit
            && !steps.iter().any(|step| matches!(step, Step::Close(_)))
        {
            let moves = parameters
                .iter()
                .zip(arguments)
                .map(|(&temp, atom)| Step::Bind(temp, atom.clone()));
            let steps: Vec<Step> = moves.chain(steps.iter().cloned()).collect();
            let exit = exit.clone();
            graph[label].steps.extend(steps);
            graph[label].exit = exit;
        }
    }
    let mut is_reached = vec![false; graph.len()];
    forward_order(graph).into_iter().for_each(|label| is_reached[label] = true);
    for (block, _) in graph.iter_mut().zip(is_reached).filter(|(_, is_reached)| !is_reached) {
        *block = Block::default();
    }
}
