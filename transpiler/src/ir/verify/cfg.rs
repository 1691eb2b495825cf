//! In a control-flow graph each edge passes what its block takes, and each variable has been
//! bound on every path to a use of it.

use super::{Verdict, require};
use crate::collections::Set;
use crate::ir::analysis::{forward_order, live_variables};
use crate::ir::cfg::{Definition, Environment, Exit, Graph, Procedure, Temp};

/// Until `is_closed`, a procedure may use any variable that it does not bind itself.
pub fn definition(definition: &Definition, is_closed: bool) -> Verdict {
    for procedure in &definition.procedures {
        for (arity, graph) in &procedure.clauses {
            let count = arity.required + usize::from(arity.has_rest);
            require(graph[0].parameters.len() == count, || {
                "an entry does not fit its arity".into()
            })?;
            edges(graph)?;
            variables(procedure, graph, is_closed)?;
        }
    }
    Ok(())
}

fn edges(graph: &Graph) -> Verdict {
    let leads_outside = |exit: &Exit| exit.successors().into_iter().any(|next| next >= graph.len());
    require(!graph.iter().any(|block| leads_outside(&block.exit)), || {
        "an edge leads to no block".into()
    })?;
    forward_order(graph).into_iter().try_for_each(|label| {
        let takes = |next: &usize| graph[*next].parameters.len();
        let fits = match &graph[label].exit {
            Exit::Jump(next, arguments) => takes(next) == arguments.len(),
            Exit::Branch(_, yes, no) => takes(yes) + takes(no) == 0,
            Exit::Call(_, Some(next)) => takes(next) <= 1,
            _ => true,
        };
        require(fits, || format!("b{label} does not pass what its successor takes"))
    })
}

fn variables(procedure: &Procedure, graph: &Graph, is_closed: bool) -> Verdict {
    let order = forward_order(graph);
    let bound: Set<Temp> = order.iter().flat_map(|&label| graph[label].bound()).collect();
    let is_given = |temp: &Temp| match &procedure.environment {
        _ if !is_closed => !bound.contains(temp),
        Environment::Static => false,
        Environment::Lifted(free) => free.contains(temp),
        Environment::Closure(free) => free.contains(temp) || *temp == procedure.itself,
    };
    let needed = live_variables(&mut graph.clone(), &order, |temp| temp).swap_remove(0);
    let unbound = needed.iter().find(|temp| !is_given(temp));
    unbound.map_or(Ok(()), |temp| Err(format!("variable {temp} may be used before it is bound")))
}
