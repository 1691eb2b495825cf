//! Finds which procedures and loops can be plain, and why the others cannot.
//!
//! One can if all that it calls is known and plain. Code that is sure to raise does not count: the
//! plain function leaves there, and the general code raises.

use super::variables::variable;
use crate::collections::{Map, Set, components, postorder};
use crate::compile::cfg::find_loops;
use crate::compile::simplify::never_returns;
use crate::compile::summaries::Summaries;
use crate::ir::Var;
use crate::ir::core::Variable;
use crate::ir::tree::{Expr, Lambda, Operator, Site, Statement, TopLevel};
use schemite_runtime::primitives::{Effect, Intrinsic, Primitive, Type};

/// Bounds on a plain function, since rustc's time and stack grow faster than a function does.
const MAX_WEIGHT: usize = 4000;
const MAX_DEPTH: usize = 120;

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

struct Surveyor<'a> {
    survey: &'a mut Survey,
    summaries: &'a Summaries,
    nodes: Vec<Node>,
    loops: Set<Var>,
    /// For each local variable, the number of arguments that it is always called with, if so.
    counts: Map<Var, Option<usize>>,
    weight: usize,
    depth: usize,
}

impl Survey {
    pub fn of(&self, variable: &Variable) -> Option<&Traits> {
        self.traits.get(variable)
    }

    /// Surveys one library. Those that it uses have been surveyed.
    pub fn add(&mut self, steps: &[TopLevel], summaries: &Summaries) {
        let (nodes, loops, counts, weight, depth) = Default::default();
        let mut surveyor =
            Surveyor { survey: self, summaries, nodes, loops, counts, weight, depth };
        steps.iter().for_each(|step| surveyor.step(step));
        let nodes = surveyor.nodes;
        self.conclude(nodes);
    }

    /// Whether `expression` is sure to raise, if it ends at all.
    pub fn raises(&self, expression: &Expr) -> bool {
        match expression {
            Expr::If(parts) => self.raises(&parts[1]) && self.raises(&parts[2]),
            Expr::Call(callee, ..) => match variable(callee) {
                Some(Variable::Global(global)) if global.is_error() => true,
                callee => callee.is_some_and(|callee| self.raising.contains(&callee)),
            },
            Expr::Block(statements, result) => {
                let stops = |it: &_| matches!(it, Statement::Effect(effect) if self.raises(effect));
                statements.iter().any(stops) || self.raises(result)
            }
            _ => never_returns(expression),
        }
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

impl Surveyor<'_> {
    fn step(&mut self, step: &TopLevel) {
        step.for_each_child(&mut |code| {
            self.loops.extend(find_loops([code]));
            self.count_arguments(code);
        });
        match step {
            TopLevel::Procedures(group) => {
                self.group(group.iter().map(|(it, code)| (Variable::Global(it.clone()), code)))
            }
            TopLevel::Constant(_, code) | TopLevel::Effect(code) => self.apart(code),
        }
    }

    fn count_arguments(&mut self, code: &Expr) {
        match code {
            Expr::Local(var) => _ = self.counts.insert(var.clone(), None),
            Expr::Call(callee, arguments, _) if let Expr::Local(var) = &**callee => {
                let count = self.counts.entry(var.clone()).or_insert(Some(arguments.len()));
                *count = count.filter(|&count| count == arguments.len());
                arguments.iter().for_each(|argument| self.count_arguments(argument));
            }
            _ => code.for_each_child(&mut |child| self.count_arguments(child)),
        }
    }

    fn add_node(&mut self, variable: Option<Variable>, group: usize, site: Site) -> usize {
        let is_loop = matches!(&variable, Some(Variable::Local(var)) if self.loops.contains(var));
        let traits = Traits { is_loop, ..Traits::default() };
        self.nodes.push(Node {
            variable,
            group,
            site,
            traits,
            allocates_on_the_way: false,
            calls: Vec::new(),
        });
        self.nodes.len() - 1
    }

    /// Surveys code that is general in any case, for the loops and procedures in it.
    fn apart(&mut self, code: &Expr) {
        let node = self.add_node(None, self.nodes.len(), None);
        self.nodes[node].obstruct("has no name", &None);
        self.visit(code, node, true);
    }

    fn group<'b>(&mut self, group: impl Iterator<Item = (Variable, &'b Lambda)>) {
        let first = self.nodes.len();
        for (variable, lambda) in group {
            let node = self.add_node(Some(variable.clone()), first, lambda.position.clone());
            if let Some(reason) = self.irregularity(&variable, lambda) {
                self.nodes[node].obstruct(&reason, &None);
            }
            let weight = self.weight;
            lambda.bodies().for_each(|body| self.visit(body, node, true));
            if lambda.bodies().all(|body| self.survey.raises(body)) {
                self.nodes[node].obstruct("always raises", &None);
                self.survey.raising.insert(variable);
            } else if self.weight - weight > MAX_WEIGHT {
                self.nodes[node].obstruct("is too long", &None);
            }
        }
    }

    /// Why a procedure cannot be a Rust function, whatever its body is.
    fn irregularity(&self, variable: &Variable, lambda: &Lambda) -> Option<String> {
        let takes = match &lambda.clauses[..] {
            [only] if !only.has_rest => Some(only.parameters.len()),
            _ => None,
        };
        match variable {
            Variable::Global(_) => {
                takes.is_none().then(|| "takes a varying number of arguments".into())
            }
            Variable::Local(var) => {
                let is_regular =
                    takes.is_some() && self.counts.get(var).is_none_or(|n| *n == takes);
                (!is_regular).then(|| format!("makes a closure for `{}`", var.name()))
            }
        }
    }

    fn visit(&mut self, code: &Expr, node: usize, is_tail: bool) {
        if self.survey.raises(code) {
            return;
        }
        (self.weight, self.depth) = (self.weight + 1, self.depth + 1);
        if self.depth > MAX_DEPTH {
            self.nodes[node].obstruct("is nested too deeply", &None);
        }
        match code {
            Expr::Global(global) if self.summaries[global].arities.is_some() => {
                self.nodes[node].obstruct(&format!("uses `{}` as a value", global.name), &None)
            }
            Expr::Primitive(primitive) => {
                self.nodes[node].obstruct(&format!("uses `{}` as a value", primitive.name), &None)
            }
            Expr::Constant(_) | Expr::Local(_) | Expr::Global(_) => {}
            Expr::Lambda(lambda) => {
                self.nodes[node].obstruct("makes a closure", &lambda.position);
                lambda.bodies().for_each(|body| self.apart(body));
            }
            Expr::If(parts) => {
                self.visit(&parts[0], node, false);
                for arm in &parts[1..] {
                    let Node { allocates_on_the_way, ref calls, .. } = self.nodes[node];
                    let count = calls.len();
                    self.visit(arm, node, is_tail);
                    if is_tail && self.nodes[node].calls.len() == count {
                        self.nodes[node].allocates_on_the_way = allocates_on_the_way;
                    }
                }
            }
            Expr::Call(callee, arguments, site) => {
                self.call(callee, arguments, site, node, is_tail);
                let computed = Some(&**callee).filter(|callee| variable(callee).is_none());
                computed.into_iter().chain(arguments).for_each(|it| self.visit(it, node, false));
            }
            Expr::Operation(operator, operands, site) => {
                if let Operator::Primitive(primitive) = operator {
                    self.operate(primitive, site, node);
                }
                operands.iter().for_each(|operand| self.visit(operand, node, false));
            }
            Expr::Block(statements, result) => {
                statements.iter().for_each(|statement| self.statement(statement, node));
                self.visit(result, node, is_tail);
            }
        }
        self.depth -= 1;
    }

    fn statement(&mut self, statement: &Statement, node: usize) {
        let Statement::Fix(group) = statement else {
            return statement.for_each_child(&mut |child| self.visit(child, node, false));
        };
        let members = group.iter().map(|(var, lambda)| (Variable::Local(var.clone()), lambda));
        for (variable, lambda) in members.clone() {
            if let Some(reason) = self.irregularity(&variable, lambda) {
                self.nodes[node].obstruct(&reason, &lambda.position);
            }
        }
        self.group(members);
    }

    fn call(&mut self, callee: &Expr, arguments: &[Expr], site: &Site, node: usize, is_tail: bool) {
        let node = &mut self.nodes[node];
        let is_rest =
            |it: &Expr| matches!(it.intrinsic(), Some((Intrinsic::Cdr | Intrinsic::Cddr, ..)));
        match (variable(callee), callee) {
            (Some(callee), _) => {
                let walks_list = arguments.iter().any(is_rest);
                node.calls.push(Call { callee, is_tail, walks_list, site: site.clone() });
            }
            (_, Expr::Primitive(primitive)) => {
                node.obstruct(&format!("calls `{}`", primitive.name), site)
            }
            _ => node.obstruct("calls a procedure that it computes", site),
        }
    }

    fn operate(&mut self, primitive: &Primitive, site: &Site, node: usize) {
        use Intrinsic::{Fill, Overwrite, RecordSet, Set, SetCar, SetCdr, Store};
        let (signature, node) = (primitive.signature, &mut self.nodes[node]);
        // Any other may have done part of its work when it raises, and so cannot be tried again.
        let is_atomic = matches!(
            signature.intrinsic,
            Some(Set | Fill | Overwrite | Store(_) | SetCar | SetCdr | RecordSet)
        );
        if signature.effect == Effect::Writes && !is_atomic {
            node.obstruct(&format!("calls `{}`, which has effects", primitive.name), site);
        }
        node.traits.allocates |= allocates(primitive);
        node.allocates_on_the_way |= allocates(primitive);
        node.traits.is_numeric |= matches!(signature.intrinsic, Some(Intrinsic::Ref | Set))
            || matches!(
                signature.result,
                Type::Number | Type::Real | Type::Flonum | Type::ExactInteger | Type::Fixnum
            );
    }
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
