//! The graph along which values flow, and the solving of it.
//!
//! A node stands for the values of a variable, an expression or a part of an object. Their kinds
//! go forwards along the edges, and their uses backwards. Nodes that are joined by any edge are in
//! one class, and all the objects of a class share the nodes for their parts.

use super::arithmetic::{self, Operand};
use super::kinds::{self, Kinds, Uses, has, is_within, used, when};
use crate::ir::Global;
use schemite_runtime::primitives::{Intrinsic, Primitive};

pub type Node = usize;

#[derive(Clone, PartialEq)]
pub enum Part {
    Element,
    Car,
    Cdr,
    /// Of a box.
    Content,
    Field(usize),
    /// No part, but a note that the class is used as records of this type.
    Instance(Global),
    /// Of a procedure, when it is called with so many.
    Argument {
        index: usize,
        count: usize,
    },
    Result,
    /// One of multiple values.
    Value(usize),
}

pub enum Rule {
    Flow(Node, Node),
    /// The operands, and the result.
    Arithmetic(&'static Primitive, Vec<Node>, Node),
    /// Whether it asks for equality.
    Comparison([Node; 2], bool),
}

#[derive(Default)]
pub struct Facts {
    /// The kinds that it has, whatever flows in.
    seed: Kinds,
    /// Whether those are not meant to be used, as the first contents of a vector may not be.
    pub is_unspecified: bool,
    /// All that it may be.
    pub kinds: Kinds,
    /// What it is expected to be.
    pub likely: Kinds,
    pub uses: Uses,
    pub constant: Option<i128>,
    /// Whether it is the result of a multiplication.
    pub is_product: bool,
    rules: Vec<usize>,
    /// A node of the same class that is nearer to its first, or else itself.
    leader: Node,
    /// These two are kept by the first of a class.
    parts: Vec<(Part, Node)>,
    escapes: bool,
}

#[derive(Default)]
pub struct Graph {
    pub nodes: Vec<Facts>,
    rules: Vec<Rule>,
}

impl Part {
    fn container(&self) -> Kinds {
        match self {
            Part::Element => kinds::VECTOR,
            Part::Car | Part::Cdr => kinds::PAIR,
            Part::Content => kinds::BOX,
            Part::Field(_) | Part::Instance(_) => kinds::RECORD,
            Part::Argument { .. } | Part::Result => kinds::PROCEDURE,
            Part::Value(_) => kinds::VALUES,
        }
    }
}

impl Graph {
    pub fn node(&mut self, seed: Kinds) -> Node {
        self.nodes.push(Facts { seed, leader: self.nodes.len(), ..Facts::default() });
        self.nodes.len() - 1
    }

    pub fn seed(&mut self, node: Node, kinds: Kinds) {
        self.nodes[node].seed |= kinds;
    }

    pub fn add(&mut self, rule: Rule) {
        let nodes = match &rule {
            Rule::Flow(from, to) => vec![*from, *to],
            Rule::Arithmetic(_, operands, result) => [&operands[..], &[*result]].concat(),
            Rule::Comparison(operands, _) => operands.into(),
        };
        nodes.into_iter().for_each(|node| self.nodes[node].rules.push(self.rules.len()));
        self.rules.push(rule);
    }

    pub fn flow(&mut self, from: Node, to: Node) {
        self.add(Rule::Flow(from, to));
        self.unite(from, to);
    }

    fn leader(&self, mut node: Node) -> Node {
        while self.nodes[node].leader != node {
            node = self.nodes[node].leader;
        }
        node
    }

    /// Like [`Graph::leader`], and shortens the way there.
    fn find(&mut self, mut node: Node) -> Node {
        let leader = self.leader(node);
        while node != leader {
            node = std::mem::replace(&mut self.nodes[node].leader, leader);
        }
        leader
    }

    pub fn unite(&mut self, a: Node, b: Node) {
        let mut pending = vec![(a, b)];
        while let Some((a, b)) = pending.pop() {
            let (a, b) = (self.find(a), self.find(b));
            let (kept, merged) = (a.min(b), a.max(b));
            if kept == merged {
                continue;
            }
            self.nodes[merged].leader = kept;
            self.nodes[kept].escapes |= self.nodes[merged].escapes;
            for (part, node) in std::mem::take(&mut self.nodes[merged].parts) {
                let Some(twin) = self.existing_part(kept, &part) else {
                    self.nodes[kept].parts.push((part, node));
                    continue;
                };
                self.add(Rule::Flow(node, twin));
                self.add(Rule::Flow(twin, node));
                pending.push((node, twin));
            }
        }
    }

    pub fn parts(&self, node: Node) -> &[(Part, Node)] {
        &self.nodes[self.leader(node)].parts
    }

    pub fn existing_part(&self, node: Node, part: &Part) -> Option<Node> {
        self.parts(node).iter().find(|(other, _)| other == part).map(|&(_, node)| node)
    }

    pub fn part(&mut self, node: Node, part: Part) -> Node {
        let leader = self.find(node);
        self.existing_part(leader, &part).unwrap_or_else(|| {
            let new = self.node(0);
            self.nodes[leader].parts.push((part, new));
            new
        })
    }

    /// Notes that code which is not in the graph may reach the objects in `node`, or have made them.
    pub fn escape(&mut self, node: Node) {
        let leader = self.find(node);
        self.nodes[leader].escapes = true;
    }

    pub fn escapes(&self, node: Node) -> bool {
        self.nodes[self.leader(node)].escapes
    }

    pub fn solve(&mut self) {
        (0..self.nodes.len()).for_each(|node| _ = self.find(node));
        let mut escaping =
            Vec::from_iter((0..self.nodes.len()).filter(|&it| self.nodes[it].escapes));
        loop {
            self.expose_parts(escaping);
            self.nodes.iter_mut().for_each(|facts| facts.kinds |= facts.seed);
            self.settle(
                |facts| &mut facts.kinds,
                |graph, rule, found| found.extend(graph.forwards(rule, false)),
            );
            escaping = self.mixed_classes();
            if escaping.is_empty() {
                break;
            }
        }
        self.settle(|facts| &mut facts.uses, Graph::backwards);
        self.nodes.iter_mut().for_each(|facts| facts.likely = facts.assumed());
        self.settle(
            |facts| &mut facts.likely,
            |graph, rule, found| found.extend(graph.forwards(rule, true)),
        );
    }

    /// Anything may be in the parts of an object that escapes, and what is there escapes too.
    fn expose_parts(&mut self, mut escaping: Vec<Node>) {
        while let Some(leader) = escaping.pop() {
            self.escape(leader);
            for (_, part) in self.parts(leader).to_vec() {
                self.seed(part, kinds::UNKNOWN);
                if !self.escapes(part) {
                    self.escape(part);
                    escaping.push(part);
                }
            }
        }
    }

    /// The classes in which an object may be used as one of another type. It then escapes in an error.
    fn mixed_classes(&self) -> Vec<Node> {
        let mut containers = vec![0; self.nodes.len()];
        for (node, facts) in self.nodes.iter().enumerate() {
            containers[self.leader(node)] |= facts.kinds & kinds::CONTAINER;
        }
        let is_mixed = |&leader: &Node| {
            let Facts { parts, escapes, .. } = &self.nodes[leader];
            let all =
                parts.iter().fold(containers[leader], |all, (part, _)| all | part.container());
            let types = parts.iter().filter(|(part, _)| matches!(part, Part::Instance(_)));
            !escapes && (all.count_ones() > 1 || types.count() > 1)
        };
        (0..self.nodes.len()).filter(is_mixed).collect()
    }

    /// Adds to one set of each node what `apply` finds, until there is no more.
    fn settle(
        &mut self,
        set: fn(&mut Facts) -> &mut u32,
        apply: fn(&Graph, &Rule, &mut Vec<(Node, u32)>),
    ) {
        let mut pending = std::collections::VecDeque::from_iter(0..self.rules.len());
        let (mut is_pending, mut findings) = (vec![true; self.rules.len()], Vec::new());
        while let Some(rule) = pending.pop_front() {
            is_pending[rule] = false;
            apply(self, &self.rules[rule], &mut findings);
            for (node, found) in findings.drain(..) {
                let facts = &mut self.nodes[node];
                if !is_within(found, *set(facts)) {
                    *set(facts) |= found;
                    let due = facts
                        .rules
                        .iter()
                        .filter(|&&it| !std::mem::replace(&mut is_pending[it], true));
                    pending.extend(due);
                }
            }
        }
    }

    fn forwards(&self, rule: &Rule, is_guess: bool) -> Option<(Node, Kinds)> {
        match *rule {
            Rule::Flow(from, to) if is_guess => Some((to, self.nodes[from].likely)),
            Rule::Flow(from, to) => Some((to, self.nodes[from].kinds)),
            Rule::Arithmetic(primitive, ref operands, result) => {
                let operands = Vec::from_iter(operands.iter().map(|&node| {
                    let facts = &self.nodes[node];
                    let kinds = if is_guess { facts.likely_numbers() } else { facts.kinds };
                    Operand { node, kinds, constant: facts.constant, is_product: facts.is_product }
                }));
                let uses = is_guess.then_some(self.nodes[result].uses);
                Some((result, arithmetic::result(primitive, &operands, uses)))
            }
            Rule::Comparison(..) => None,
        }
    }

    fn backwards(&self, rule: &Rule, found: &mut Vec<(Node, Uses)>) {
        use Intrinsic::*;
        match *rule {
            Rule::Flow(from, to) => found.push((from, self.nodes[to].uses)),
            Rule::Comparison([a, b], is_equality) => {
                let beside = |other: Node| {
                    let Facts { kinds, uses, constant, .. } = self.nodes[other];
                    let counts = has(kinds, kinds::INTEGER) && (is_equality || constant.is_none());
                    uses & used::AS_FIXNUM
                        | when(has(kinds, kinds::FLONUM), used::AS_FLONUM)
                        | when(counts && !has(kinds, kinds::FLONUM), used::AS_COUNT)
                };
                found.extend([(a, beside(b)), (b, beside(a))])
            }
            Rule::Arithmetic(primitive, ref operands, result) => {
                let Facts { kinds, uses, .. } = self.nodes[result];
                let is_wide = |&node: &Node| {
                    self.nodes[node].constant.is_some() && has(self.nodes[node].kinds, kinds::WIDE)
                };
                let word = uses & used::AS_WORD;
                let flonum =
                    uses & used::AS_FLONUM | when(has(kinds, kinds::FLONUM), used::AS_FLONUM);
                let (first, others) = match primitive.signature.intrinsic {
                    Some(Add | Subtract | Multiply | Max | Min | Abs) => {
                        let passed = uses & (used::AS_INTEGER | used::AS_FIXNUM) | word | flonum;
                        (passed, passed)
                    }
                    Some(Ior | Xor | Complement) => (word, word),
                    Some(And) => [when(operands.iter().any(is_wide), used::AS_WORD); 2].into(),
                    Some(Modulo | Remainder | Quotient | Div) => (
                        used::AS_INTEGER
                            | when(operands.last().is_some_and(is_wide), used::AS_WORD),
                        used::AS_INTEGER,
                    ),
                    Some(Shift | ShiftLeft | ShiftRight) => (word, used::AS_FIXNUM),
                    Some(
                        Exact | Floor | Ceiling | Truncate | Round | KeepsFlonum | PrincipalRoot,
                    ) => (used::AS_FLONUM, 0),
                    Some(Divide) => (flonum, flonum),
                    Some(Power) => (flonum, 0),
                    _ => (0, 0),
                };
                let uses = std::iter::once(first).chain(std::iter::repeat(others));
                found.extend(operands.iter().copied().zip(uses))
            }
        }
    }
}

impl Facts {
    /// Its seed, with what is unknown in that taken to be what all its uses agree on.
    fn assumed(&self) -> Kinds {
        let objects = self.uses & !used::IN_ARITHMETIC;
        let guess = match (has(self.uses, used::IN_ARITHMETIC), objects) {
            _ if !has(self.seed, kinds::UNKNOWN) => 0,
            (true, 0) => kinds::likely_numbers(self.uses, self.kinds),
            (false, only) if only.count_ones() == 1 && only != used::IN_TEST => only,
            _ => kinds::UNKNOWN,
        };
        when(!self.is_unspecified, self.seed & !(kinds::UNKNOWN | kinds::SIGNED)) | guess
    }

    /// What it is expected to be, where it is used as a number.
    pub fn likely_numbers(&self) -> Kinds {
        let unknown =
            when(has(self.likely, kinds::UNKNOWN), kinds::likely_numbers(self.uses, self.kinds));
        self.likely & kinds::NUMBER | unknown
    }
}
