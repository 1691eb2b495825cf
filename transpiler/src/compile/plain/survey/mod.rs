//! Finds which procedures and loops can be plain, and why the others cannot.
//!
//! One can if all that it calls is known and plain. Code that is sure to raise does not count: the
//! plain function leaves there, and the general code raises.

mod surveyor;

use super::variables::variable;
use crate::collections::{Map, Set, components, postorder};
use crate::compile::raising;
use crate::compile::summaries::Summaries;
use crate::ir::Global;
use crate::ir::core::Variable;
use crate::ir::tree::{Expr, Site, TopLevel};
use schemite_runtime::primitives::{Intrinsic, Primitive, Type};

/// Why a procedure is not plain, as what follows "it", and where.
#[derive(Clone)]
pub struct Obstacle {
    pub reason: String,
    pub site: Site,
}

/// What is known of a procedure or a loop, together with all that it calls.
#[derive(Clone, Default)]
pub struct Traits {
    pub obstacle: Option<Obstacle>,
    pub allocates: bool,
    /// Whether it has a loop that allocates, and so must leave whenever a collection is due.
    pub collects: bool,
    repeats: bool,
    is_numeric: bool,
    pub is_recursive: bool,
    /// Whether it is local, and always returns to the same place.
    pub is_loop: bool,
    /// Whether that place is inside its procedure.
    pub returns_within: bool,
    /// Whether it leads back to nothing that it is inside of.
    pub is_self_contained: bool,
    /// Whether it, or something that calls it, would be much quicker as a plain function.
    pub is_wanted: bool,
}

#[derive(Default)]
pub struct Survey {
    traits: Map<Variable, Traits>,
    /// The procedures that are sure to raise.
    raising: Set<Variable>,
}

struct Call {
    callee: Variable,
    is_tail: bool,
    /// Whether an argument is the rest of a list.
    walks_list: bool,
    site: Site,
}

struct Node {
    variable: Option<Variable>,
    /// The first node of the group that binds it.
    group: usize,
    site: Site,
    traits: Traits,
    /// Whether it allocates on a path that makes a call, and so may go round.
    allocates_on_the_way: bool,
    calls: Vec<Call>,
}

impl Survey {
    pub fn of(&self, variable: &Variable) -> Option<&Traits> {
        self.traits.get(variable)
    }

    /// Surveys one library. Those that it uses have been surveyed.
    pub fn add(&mut self, steps: &[TopLevel], summaries: &Summaries) {
        let nodes = surveyor::nodes(self, steps, summaries);
        self.conclude(nodes);
    }

    /// Notes that `global` is general after all.
    pub fn obstruct(&mut self, global: &Global, obstacle: Obstacle) {
        self.traits.entry(Variable::Global(global.clone())).or_default().obstacle = Some(obstacle);
    }

    /// Whether `expression` is expected to raise. Some dialects let `error` return.
    pub fn raises(&self, expression: &Expr) -> bool {
        raising::raises(expression, &|callee| match variable(callee) {
            Some(Variable::Global(global)) if global.is_error() => true,
            callee => callee.is_some_and(|callee| self.raising.contains(&callee)),
        })
    }

    /// Calls `visit` on `code` and all inside it, but for what is sure to raise.
    pub fn walk_unless_raising(&self, code: &Expr, visit: &mut dyn FnMut(&Expr)) {
        if !self.raises(code) {
            visit(code);
            code.for_each_child(&mut |child| self.walk_unless_raising(child, visit));
        }
    }

    /// Passes the traits of callees on to their callers.
    fn conclude(&mut self, mut nodes: Vec<Node>) {
        let named = nodes.iter().zip(0..).filter_map(|(it, n)| Some((it.variable.clone()?, n)));
        let numbers: Map<Variable, usize> = named.collect();
        let edges = |only: &dyn Fn(&Call) -> bool| -> Vec<Vec<usize>> {
            let callee = |call: &Call| numbers.get(&call.callee).copied().filter(|_| only(call));
            nodes.iter().map(|node| node.calls.iter().filter_map(callee).collect()).collect()
        };
        let (calls, tail_calls) = (edges(&|_| true), edges(&|call| call.is_tail));
        let awaited = edges(&|call| !call.is_tail).concat();
        for cycle in components(&tail_calls) {
            if cycle.iter().filter(|&&member| !nodes[member].traits.is_loop).count() > 1 {
                let first = &mut nodes[cycle[0]];
                first.obstruct("is one of several that call each other in tail position", &None);
            }
        }
        for component in components(&calls) {
            let shared = self.shared_traits(&Vec::from_iter(component.iter().map(|&n| &nodes[n])));
            let first = nodes[component[0]].group;
            for node in component {
                let Node { variable, traits, group, .. } = &mut nodes[node];
                let obstacle = traits.obstacle.take().or(shared.obstacle.clone());
                let (is_loop, is_self_contained) = (traits.is_loop, *group == first);
                *traits = Traits { obstacle, is_loop, is_self_contained, ..shared.clone() };
                self.traits.extend(variable.clone().map(|variable| (variable, traits.clone())));
            }
        }

        let to_loops = |edges: &Vec<usize>| {
            edges.iter().copied().filter(|&callee| nodes[callee].traits.is_loop).collect()
        };
        let jumps: Vec<Vec<usize>> = tail_calls.iter().map(to_loops).collect();
        let (mut is_wanted, mut returns_within) =
            (vec![false; nodes.len()], vec![false; nodes.len()]);
        for (number, Node { traits, .. }) in nodes.iter().enumerate() {
            if traits.obstacle.is_none() && traits.repeats && traits.is_numeric {
                postorder(&calls, number, &mut is_wanted);
            }
        }
        for start in to_loops(&awaited) {
            postorder(&jumps, start, &mut returns_within);
        }
        for (variable, number) in numbers {
            let traits = self.traits.entry(variable).or_default();
            (traits.is_wanted, traits.returns_within) = (is_wanted[number], returns_within[number]);
        }
    }

    /// What holds of all the procedures of a component of the call graph.
    fn shared_traits(&self, members: &[&Node]) -> Traits {
        let own = Set::from_iter(members.iter().filter_map(|member| member.variable.as_ref()));
        let calls = members.iter().flat_map(|member| &member.calls);
        let (within, outward): (Vec<&Call>, _) = calls.partition(|call| own.contains(&call.callee));
        let callees = outward.iter().filter_map(|call| self.of(&call.callee));
        let allocates_in_turn = members.iter().any(|it| it.allocates_on_the_way)
            || callees.clone().any(|it| it.allocates);
        let all = Vec::from_iter(members.iter().map(|member| &member.traits).chain(callees));
        let any = |has: fn(&Traits) -> bool| all.iter().any(|traits| has(traits));
        let (is_cyclic, allocates) = (!within.is_empty(), any(|it| it.allocates));
        let awaited = Vec::from_iter(within.into_iter().filter(|call| !call.is_tail));

        // Both are quicker on the Scheme stack: it can be collected from, and it can be deep.
        let recursion = match awaited[..] {
            [first, ..] if allocates => Some(("is recursive and allocates", first)),
            [only] if only.walks_list => Some(("recurs down a list", only)),
            _ => None,
        };
        let obstacle = (members.iter().find_map(|member| member.traits.obstacle.clone()))
            .or_else(|| outward.iter().find_map(|call| self.obstacle_in(call)))
            .or(recursion
                .map(|(why, call)| Obstacle { reason: why.into(), site: call.site.clone() }));
        Traits {
            obstacle,
            allocates,
            collects: is_cyclic && allocates_in_turn || any(|it| it.collects),
            repeats: is_cyclic || any(|it| it.repeats),
            is_numeric: any(|it| it.is_numeric),
            is_recursive: !awaited.is_empty(),
            ..Traits::default()
        }
    }

    fn obstacle_in(&self, Call { callee, site, .. }: &Call) -> Option<Obstacle> {
        let name = callee.name();
        let reason = match (callee, self.of(callee)) {
            (_, Some(Traits { obstacle: None, .. })) => return None,
            (Variable::Local(_), Some(traits)) => return traits.obstacle.clone(),
            (Variable::Global(global), _) if global.library.built_in => {
                format!("calls `{name}`, which is written in general Scheme")
            }
            (_, Some(_)) => format!("calls `{name}`, which is not plain"),
            (_, None) => format!("calls `{name}`, which may be any procedure"),
        };
        Some(Obstacle { reason, site: site.clone() })
    }
}

impl Node {
    fn obstruct(&mut self, reason: &str, site: &Site) {
        let site = site.clone().or(self.site.clone());
        self.traits.obstacle.get_or_insert_with(|| Obstacle { reason: reason.into(), site });
    }
}

/// Whether `primitive` gives a number.
pub fn computes(primitive: &Primitive) -> bool {
    use Type::{ExactInteger, Fixnum, Flonum, Number, Real};
    matches!(primitive.signature.result, Number | Real | Flonum | ExactInteger | Fixnum)
}

/// Whether a call of `primitive` usually makes an object.
pub fn allocates(primitive: &Primitive) -> bool {
    use Type::{Bytevector, Doubles, Hashtable, List, Pair, String, Values, Vector, Words};
    let signature = primitive.signature;
    matches!(signature.intrinsic, Some(Intrinsic::MakeRecord | Intrinsic::ConsStar))
        || matches!(
            signature.result,
            Pair | List | String | Vector | Doubles | Words | Bytevector | Hashtable | Values
        )
}
