//! Flow analysis of whole libraries: what each value may be, and what it is likely to be.
//!
//! The first is proved, and decides which vectors can hold their numbers raw. The second gives plain
//! functions their types. It is only a guess, which they check: where it is wrong, they leave.

mod arithmetic;
mod build;
mod graph;
mod kinds;

use super::constants::Constants;
use super::variables::{address, variable};
use crate::collections::{Map, Set};
use crate::compile::prune::Body;
use crate::compile::records::RecordTypes;
use crate::compile::summaries::Summaries;
use crate::ir::core::Variable;
use crate::ir::plain::{Element, Type};
use crate::ir::tree::Expr;
use crate::ir::{Global, Var};
use graph::{Graph, Node, Part};
use kinds::{Kinds, has, is_within, used};
use std::rc::Rc;

/// How many vectors inside each other have their elements typed.
const MAX_NESTING: usize = 3;

#[derive(Default)]
pub struct Flow {
    graph: Graph,
    variables: Map<Variable, Node>,
    /// The other expressions, and the bodies of clauses, by their addresses.
    expressions: Map<usize, Node>,
    returned: Map<usize, Node>,
    /// A node in the class of the records of each type.
    instances: Map<Global, Node>,
}

/// What is known of the values of one variable or expression.
#[derive(Clone, Copy)]
pub struct Values<'a> {
    graph: &'a Graph,
    node: Node,
}

impl Flow {
    /// `is_exposed` says whether code outside `libraries` may use one of their variables.
    pub fn of(
        libraries: &[Body],
        constants: &Constants,
        summaries: &Summaries,
        is_exposed: impl Fn(&Global) -> bool,
    ) -> Flow {
        let mut builder = build::Builder::new(constants);
        libraries.iter().for_each(|(_, steps)| builder.steps(steps));
        let mut flow = builder.flow;
        let own = Set::from_iter(libraries.iter().map(|(library, _)| &library.id));
        for (variable, &node) in &flow.variables {
            let Variable::Global(global) = variable else { continue };
            let is_foreign =
                !own.contains(&global.library) && flow.graph.nodes[node].constant.is_none();
            let is_unknown = is_foreign || is_exposed(global) && summaries[global].is_assigned;
            flow.graph.seed(node, kinds::when(is_unknown, kinds::UNKNOWN));
            if is_foreign || is_exposed(global) {
                flow.graph.escape(node);
            }
        }
        flow.graph.solve();
        flow
    }

    fn node(&self, code: &Expr) -> Node {
        variable(code).map_or_else(|| self.expressions[&address(code)], |it| self.variables[&it])
    }

    pub fn of_expression(&self, code: &Expr) -> Values<'_> {
        Values { graph: &self.graph, node: self.node(code) }
    }

    pub fn of_global(&self, global: &Global) -> Values<'_> {
        Values { graph: &self.graph, node: self.variables[&Variable::Global(global.clone())] }
    }

    pub fn of_records(&self, descriptor: &Global) -> Option<Values<'_>> {
        Some(Values { graph: &self.graph, node: *self.instances.get(descriptor)? })
    }

    pub fn of_variable(&self, var: &Var) -> Values<'_> {
        Values { graph: &self.graph, node: self.variables[&Variable::Local(var.clone())] }
    }
}

impl Values<'_> {
    fn facts(&self) -> &graph::Facts {
        &self.graph.nodes[self.node]
    }

    fn part(self, part: Part) -> Option<Self> {
        Some(Values { node: self.graph.existing_part(self.node, &part)?, ..self })
    }

    /// Whether anything is done with them that is quicker if they are unboxed.
    pub fn are_examined(self) -> bool {
        !is_within(self.facts().uses, used::IN_TEST)
    }

    /// Whether they are operands of primitives on fixnums, or go towards an index.
    pub fn are_small(self) -> bool {
        has(self.facts().uses, used::AS_FIXNUM)
    }

    /// Whether they are likely to be integers that are too large for fixnums.
    pub fn are_wide(self) -> bool {
        has(self.facts().likely, kinds::WIDE) && !self.are_small()
    }

    /// The type that they are likely to have.
    pub fn likely(self, records: &RecordTypes) -> Type {
        match self.facts().likely {
            kinds::RECORD => self
                .record_type()
                .filter(|it| records.find(it).is_some())
                .map_or(Type::Value, Type::Record),
            kinds::BOX => self.as_box(),
            _ => self.likely_part(MAX_NESTING),
        }
    }

    /// The same, among the types that need no context to be told from others.
    fn likely_part(self, depth: usize) -> Type {
        match self.facts().likely {
            kinds::BOOLEAN => Type::Bool,
            kinds::CHAR => Type::Char,
            kinds::STRING => Type::Slice(Element::Char),
            kinds::BYTEVECTOR => Type::Slice(Element::Octet),
            kinds::VECTOR if depth > 0 => self.vector(depth - 1),
            likely => self.number(likely).unwrap_or(Type::Value),
        }
    }

    fn number(self, kinds: Kinds) -> Option<Type> {
        Some(match kinds {
            0 => return None,
            kinds::FLONUM => Type::Float,
            _ if is_within(kinds, kinds::INTEGER | kinds::WIDE) => {
                if has(kinds, kinds::WIDE) && !self.are_small() { Type::U64 } else { Type::FIXNUM }
            }
            _ if is_within(kinds, kinds::NUMBER & !kinds::RATIO) => Type::Real,
            _ => return None,
        })
    }

    /// Their likely type where they are used as numbers, unless that is a ratio.
    pub fn as_number(self) -> Option<Type> {
        self.number(self.facts().likely_numbers())
    }

    /// Their type where they are used as vectors.
    pub fn as_vector(self) -> Type {
        self.vector(MAX_NESTING - 1)
    }

    /// Their type where they are used as boxes.
    pub fn as_box(self) -> Type {
        Type::Shared(self.content(Part::Content, MAX_NESTING))
    }

    fn vector(self, depth: usize) -> Type {
        self.raw().map_or_else(|| Type::Vector(self.content(Part::Element, depth)), Type::Slice)
    }

    fn content(self, part: Part, depth: usize) -> Rc<Type> {
        // Some code may put fixnums in such an object, and other code whole words.
        let is_mixed =
            |content: &Self| has(content.facts().likely, kinds::WIDE) && content.are_small();
        let content = self.part(part).filter(|content| !is_mixed(content));
        Rc::new(content.map_or(Type::Value, |content| content.likely_part(depth)))
    }

    /// What the vectors among them hold raw, if it is certain that they can.
    pub fn raw(self) -> Option<Element> {
        let element = self.part(Part::Element).filter(|_| !self.graph.escapes(self.node))?;
        element
            .are_flonums()
            .then_some(Element::Double)
            .or(element.are_words().then_some(Element::Word))
    }

    fn are_flonums(self) -> bool {
        self.facts().kinds & !kinds::SIGNED == kinds::FLONUM
    }

    /// Whether they are records that no other code can reach, and that have only flonums in a field.
    pub fn have_flonums_in(self, field: usize) -> bool {
        !self.graph.escapes(self.node)
            && self.part(Part::Field(field)).is_some_and(Values::are_flonums)
    }

    /// Whether they are sure to be from 0 to 2^64 - 1, and are likely to be too large for fixnums.
    pub fn are_words(self) -> bool {
        has(self.facts().kinds, kinds::WIDE) && is_within(self.facts().kinds, kinds::WORD)
    }

    /// Whether they are boxes of such.
    pub fn hold_words(self) -> bool {
        self.part(Part::Content).is_some_and(Values::are_words)
    }

    fn record_type(self) -> Option<Global> {
        let mut types = self.graph.parts(self.node).iter().filter_map(|(part, _)| match part {
            Part::Instance(descriptor) => Some(descriptor),
            _ => None,
        });
        types.next().filter(|_| types.next().is_none()).cloned()
    }
}
