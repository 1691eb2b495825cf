//! Makes the flow graph of the code of some libraries.

use super::Flow;
use super::graph::{Node, Part, Rule};
use super::kinds::{self, used};
use crate::collections::Map;
use crate::compile::plain::constants::Constants;
use crate::compile::plain::variables::{address, variable};
use crate::ir::core::Variable;
use crate::ir::tree::{Expr, Lambda, Operator, Statement, TopLevel};
use crate::ir::{Constant, Var};
use schemite_runtime::primitives::{Intrinsic, Primitive, Relation, Scalar, Type};
use schemite_runtime::syntax::Datum;

pub struct Builder<'a> {
    pub flow: Flow,
    constants: &'a Constants,
    /// The procedures whose calls by name need not go through their class.
    procedures: Map<Variable, &'a Lambda>,
}

impl<'a> Builder<'a> {
    pub fn new(constants: &'a Constants) -> Builder<'a> {
        Builder { flow: Flow::default(), constants, procedures: Map::default() }
    }

    pub fn variable(&mut self, variable: Variable) -> Node {
        *self.flow.variables.entry(variable).or_insert_with(|| self.flow.graph.node(0))
    }

    fn local(&mut self, var: &Var) -> Node {
        self.variable(Variable::Local(var.clone()))
    }

    /// The node that the value of a compound expression goes to.
    fn result(&mut self, code: &Expr) -> Node {
        *self.flow.expressions.entry(address(code)).or_insert_with(|| self.flow.graph.node(0))
    }

    pub fn steps(&mut self, steps: &'a [TopLevel]) {
        let procedures = steps.iter().flat_map(TopLevel::procedures);
        self.procedures.extend(procedures.map(|(it, code)| (Variable::Global(it.clone()), code)));
        for step in steps {
            match step {
                TopLevel::Procedures(group) => {
                    for (global, lambda) in group {
                        let node = self.variable(Variable::Global(global.clone()));
                        self.lambda(lambda, node);
                    }
                }
                TopLevel::Constant(global, value) => {
                    let node = self.variable(Variable::Global(global.clone()));
                    self.send(value, node);
                }
                TopLevel::Effect(effect) => _ = self.expression(effect),
            }
        }
        // The last value of a program's body goes to whoever ran it.
        if let Some(TopLevel::Effect(last)) = steps.iter().rfind(|it| it.procedures().is_empty()) {
            self.flow.graph.escape(self.flow.node(last));
        }
    }

    fn send(&mut self, code: &'a Expr, to: Node) {
        let from = self.expression(code);
        self.flow.graph.flow(from, to);
    }

    fn store(&mut self, value: Node, object: Node, part: Part) {
        let part = self.flow.graph.part(object, part);
        self.flow.graph.flow(value, part);
    }

    fn load(&mut self, object: Node, part: Part, result: Node) {
        let part = self.flow.graph.part(object, part);
        self.flow.graph.flow(part, result);
    }

    /// Notes that `node` has objects of these kinds, of whose parts nothing is known.
    fn foreign(&mut self, node: Node, kinds: kinds::Kinds) {
        self.flow.graph.seed(node, kinds);
        self.flow.graph.escape(node);
    }

    fn lambda(&mut self, lambda: &'a Lambda, node: Node) {
        self.flow.graph.seed(node, kinds::PROCEDURE);
        for clause in &lambda.clauses {
            for (index, parameter) in clause.parameters.iter().enumerate() {
                let parameter = self.local(parameter);
                self.load(
                    node,
                    Part::Argument { index, count: clause.parameters.len() },
                    parameter,
                );
            }
            if clause.has_rest {
                self.flow.graph.escape(node);
            }
            let returned = self.returned(&clause.body);
            self.send(&clause.body, returned);
            self.store(returned, node, Part::Result);
        }
    }

    /// The node for what a clause with this `body` returns.
    fn returned(&mut self, body: &Expr) -> Node {
        *self.flow.returned.entry(address(body)).or_insert_with(|| self.flow.graph.node(0))
    }

    fn expression(&mut self, code: &'a Expr) -> Node {
        let node = match variable(code) {
            Some(variable) => self.variable(variable),
            None => self.result(code),
        };
        if let Some(n) = self.constants.value(code) {
            self.flow.graph.nodes[node].constant = Some(n);
            self.flow.graph.seed(node, kinds::of_integer(n));
            return node;
        }
        match code {
            Expr::Local(_) | Expr::Global(_) => {}
            Expr::Constant(constant) => self.constant(constant, node),
            Expr::Primitive(_) => self.foreign(node, kinds::PROCEDURE),
            Expr::Lambda(lambda) => self.lambda(lambda, node),
            Expr::If(parts) => {
                let test = self.expression(&parts[0]);
                self.flow.graph.nodes[test].uses |= used::IN_TEST;
                parts[1..].iter().for_each(|arm| self.send(arm, node));
            }
            Expr::Call(callee, arguments, _) => self.call(callee, arguments, node),
            Expr::Operation(operator, operands, _) => {
                let nodes = Vec::from_iter(operands.iter().map(|operand| self.expression(operand)));
                self.operation(operator, operands, &nodes, node);
            }
            Expr::Block(statements, result) => {
                statements.iter().for_each(|statement| self.statement(statement));
                self.send(result, node);
            }
        }
        node
    }

    fn constant(&mut self, constant: &Constant, node: Node) {
        let Constant::Datum(datum) = constant else {
            return self.flow.graph.seed(node, kinds::of_constant(constant));
        };
        self.foreign(node, kinds::of_constant(constant));
        if let Datum::Vector(items) = datum.datum() {
            let element = self.flow.graph.part(node, Part::Element);
            items
                .iter()
                .for_each(|item| self.flow.graph.seed(element, kinds::of_datum(item.datum())));
        }
    }

    fn statement(&mut self, statement: &'a Statement) {
        match statement {
            Statement::Let(var, value) => {
                let node = self.local(var);
                self.send(value, node);
            }
            Statement::Effect(effect) => _ = self.expression(effect),
            Statement::Receive(vars, values, _) => {
                let values = self.expression(values);
                for (index, var) in vars.iter().enumerate() {
                    match self.local(var) {
                        only if vars.len() == 1 => self.flow.graph.flow(values, only),
                        node => self.load(values, Part::Value(index), node),
                    }
                }
            }
            Statement::Fix(group) => {
                self.procedures
                    .extend(group.iter().map(|(it, code)| (Variable::Local(it.clone()), code)));
                for (var, lambda) in group {
                    let node = self.local(var);
                    self.lambda(lambda, node);
                }
            }
        }
    }

    fn call(&mut self, callee: &'a Expr, arguments: &'a [Expr], result: Node) {
        let count = arguments.len();
        let lambda = variable(callee).and_then(|callee| self.procedures.get(&callee).copied());
        let clause = lambda.and_then(|lambda| Some(&lambda.clauses[lambda.clause_for(count)?]));
        if let Some(clause) = clause.filter(|clause| !clause.has_rest) {
            for (argument, parameter) in arguments.iter().zip(&clause.parameters) {
                let parameter = self.local(parameter);
                self.send(argument, parameter);
            }
            let returned = self.returned(&clause.body);
            return self.flow.graph.flow(returned, result);
        }
        let is_foreign = matches!(callee, Expr::Global(global) if global.library.built_in);
        let callee = self.expression(callee);
        self.flow.graph.nodes[callee].uses |= kinds::PROCEDURE;
        for (index, argument) in arguments.iter().enumerate() {
            match self.expression(argument) {
                // Its callers have nothing to learn from each other.
                argument if is_foreign => self.flow.graph.escape(argument),
                argument => self.store(argument, callee, Part::Argument { index, count }),
            }
        }
        if is_foreign {
            self.flow.graph.escape(callee);
            return self.foreign(result, kinds::UNKNOWN);
        }
        self.load(callee, Part::Result, result);
    }

    fn operation(&mut self, operator: &Operator, operands: &[Expr], nodes: &[Node], result: Node) {
        match operator {
            Operator::MakeBox => {
                self.flow.graph.seed(result, kinds::BOX);
                self.store(nodes[0], result, Part::Content);
            }
            Operator::Unbox => self.load(nodes[0], Part::Content, result),
            Operator::SetBox => {
                self.flow.graph.seed(result, kinds::OTHER);
                self.store(nodes[1], nodes[0], Part::Content);
            }
            Operator::SetGlobal(global) => {
                self.flow.graph.seed(result, kinds::OTHER);
                let global = self.variable(Variable::Global(global.clone()));
                self.flow.graph.flow(nodes[0], global);
            }
            Operator::CheckDefined(_) => self.flow.graph.flow(nodes[0], result),
            Operator::Primitive(primitive) => {
                for (index, &node) in nodes.iter().enumerate() {
                    self.flow.graph.nodes[node].uses |=
                        kinds::use_of(primitive.signature.argument(index));
                }
                let kept =
                    self.on_objects(primitive, operands, nodes, result).unwrap_or_else(|| {
                        self.on_others(primitive, nodes, result);
                        &[]
                    });
                // An operand escapes if it could be an irritant, or be kept.
                let others = (0..nodes.len()).filter(|index| kept != ALL && !kept.contains(index));
                others.for_each(|index| self.flow.graph.escape(nodes[index]));
            }
        }
    }

    /// Follows a primitive that makes, reads or changes an object. Gives the places of the operands
    /// that do not escape.
    fn on_objects(
        &mut self,
        primitive: &Primitive,
        operands: &[Expr],
        nodes: &[Node],
        result: Node,
    ) -> Option<&'static [usize]> {
        use Intrinsic::*;
        let signature = &primitive.signature;
        let on_vector = signature.argument(0) == Type::Vector;
        let (made, kept): (_, &[usize]) = match (signature.intrinsic?, nodes) {
            (Make, [_, fill @ ..]) if signature.result == Type::Vector => {
                let fill = fill.first().copied().unwrap_or_else(|| {
                    let zero = self.flow.graph.node(kinds::ZERO);
                    self.flow.graph.nodes[zero].is_unspecified = true;
                    zero
                });
                self.store(fill, result, Part::Element);
                (kinds::VECTOR, &[1])
            }
            (Vector, _) => {
                nodes.iter().for_each(|&item| self.store(item, result, Part::Element));
                (kinds::VECTOR, ALL)
            }
            (Length, &[vector]) if on_vector => {
                self.flow.graph.part(vector, Part::Element);
                (kinds::ZERO | kinds::POSITIVE, ALL)
            }
            (Ref, &[vector, _]) if on_vector => {
                self.load(vector, Part::Element, result);
                (0, &[0])
            }
            (Set, &[vector, _, value]) if on_vector => {
                self.store(value, vector, Part::Element);
                (kinds::OTHER, &[0, 2])
            }
            (Fill, &[vector, value, ..]) if on_vector => {
                self.store(value, vector, Part::Element);
                (kinds::OTHER, &[0, 1])
            }
            (Cons, &[car, cdr]) => {
                self.store(car, result, Part::Car);
                self.store(cdr, result, Part::Cdr);
                (kinds::PAIR, ALL)
            }
            (part @ (Car | Cdr), &[pair]) => {
                self.load(pair, if part == Car { Part::Car } else { Part::Cdr }, result);
                (0, ALL)
            }
            (MakeRecord, [_, fields @ ..]) => {
                self.instance(&operands[0], result)?;
                fields
                    .iter()
                    .zip(0..)
                    .for_each(|(&it, index)| self.store(it, result, Part::Field(index)));
                (kinds::RECORD, ALL)
            }
            (access @ (RecordRef | RecordSet), &[record, _, _, _, ref value @ ..]) => {
                let field = Part::Field(self.constants.value(&operands[3])?.try_into().ok()?);
                self.instance(&operands[1], record)?;
                self.flow.graph.nodes[record].uses |= kinds::RECORD;
                match value {
                    &[value] => self.store(value, record, field),
                    _ => self.load(record, field, result),
                }
                (kinds::when(access == RecordSet, kinds::OTHER), ALL)
            }
            (Values, &[only]) => {
                self.flow.graph.flow(only, result);
                (0, ALL)
            }
            (Values, _) => {
                nodes
                    .iter()
                    .zip(0..)
                    .for_each(|(&it, index)| self.store(it, result, Part::Value(index)));
                (kinds::VALUES, ALL)
            }
            (Is(Type::Vector), &[asked]) => {
                self.flow.graph.nodes[asked].uses |= used::IN_TEST;
                (kinds::BOOLEAN, &[])
            }
            (Is(_) | Not | Eq | IsRecord, _) => {
                nodes.iter().for_each(|&asked| self.flow.graph.nodes[asked].uses |= used::IN_TEST);
                (kinds::BOOLEAN, ALL)
            }
            _ => return None,
        };
        self.flow.graph.seed(result, made);
        Some(kept)
    }

    /// Puts `record` in one class with all the others of its type.
    fn instance(&mut self, descriptor: &Expr, record: Node) -> Option<()> {
        let Expr::Global(descriptor) = descriptor else { return None };
        let first = *self.flow.instances.entry(descriptor.clone()).or_insert(record);
        self.flow.graph.unite(first, record);
        self.flow.graph.part(record, Part::Instance(descriptor.clone()));
        Some(())
    }

    fn on_others(&mut self, primitive: &'static Primitive, nodes: &[Node], result: Node) {
        let signature = &primitive.signature;
        let is_numeric = kinds::has(kinds::use_of(signature.argument(0)), used::AS_NUMBER);
        match (signature.intrinsic, signature.result, nodes) {
            (Some(Intrinsic::Compare(relation)), _, &[a, b]) if is_numeric => {
                self.flow.graph.add(Rule::Comparison([a, b], relation == Relation::Equal));
            }
            (Some(Intrinsic::Even | Intrinsic::Odd), _, &[n]) => {
                self.flow.graph.nodes[n].uses |= used::AS_INTEGER
            }
            (Some(Intrinsic::Load(Scalar::U64)), ..) => {
                return self.flow.graph.seed(result, kinds::WORD);
            }
            (Some(_), Type::Number | Type::Real | Type::ExactInteger | Type::Fixnum, [_, ..])
            | (None, Type::Number | Type::Real, [_, ..])
                if is_numeric =>
            {
                self.flow.graph.nodes[result].is_product = primitive.is(Intrinsic::Multiply);
                return self.flow.graph.add(Rule::Arithmetic(primitive, nodes.into(), result));
            }
            (_, Type::Boolean, &[asked]) if signature.argument(0) == Type::Any => {
                self.flow.graph.nodes[asked].uses |= used::IN_TEST
            }
            _ => {}
        }
        self.foreign(result, kinds::of_declared(signature.result));
    }
}

/// Stands for the places of all the operands.
const ALL: &[usize] = &[usize::MAX];
