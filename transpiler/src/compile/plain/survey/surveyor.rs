//! Goes through the code of a library, and notes what each procedure and loop itself does and calls.

use super::{Call, Node, Survey, Traits, allocates, computes};
use crate::collections::{Map, Set};
use crate::compile::cfg::find_loops;
use crate::compile::plain::variables::variable;
use crate::compile::summaries::Summaries;
use crate::ir::Var;
use crate::ir::core::Variable;
use crate::ir::tree::{Expr, Lambda, Operator, Site, Statement, TopLevel};
use schemite_runtime::primitives::{Effect, Intrinsic, Primitive};

/// Bounds on a plain function, since rustc's time and stack grow faster than a function does.
const MAX_WEIGHT: usize = 4000;
const MAX_DEPTH: usize = 120;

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

pub(super) fn nodes(survey: &mut Survey, steps: &[TopLevel], summaries: &Summaries) -> Vec<Node> {
    let (nodes, loops, counts, weight, depth) = Default::default();
    let mut surveyor = Surveyor { survey, summaries, nodes, loops, counts, weight, depth };
    steps.iter().for_each(|step| surveyor.step(step));
    surveyor.nodes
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
            // What was outlined as general stays so, although it may now be short enough.
            self.nodes[node].traits.obstacle =
                self.survey.of(&variable).and_then(|earlier| earlier.obstacle.clone());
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
        node.traits.is_numeric |=
            matches!(signature.intrinsic, Some(Intrinsic::Ref | Set)) || computes(primitive);
    }
}
