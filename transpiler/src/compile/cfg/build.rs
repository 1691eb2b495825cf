//! From the tree language to graphs of blocks.

use super::find_loops;
use super::names::{description, result_name};
use crate::collections::{Map, Set};
use crate::compile::plain::address;
use crate::compile::raising;
use crate::compile::summaries::Summaries;
use crate::ir::cfg::{
    Atom, Block, Call, Callee, Closure, Definition, Environment, Exit, Graph, Label, Procedure,
    Resumption, Step, Temp,
};
use crate::ir::plain::{self, Checkpoint, Place};
use crate::ir::tree::{Clause, Expr, Lambda, Operator, Site, Statement, TopLevel};
use crate::ir::{Arity, Constant, Global, Var, primitive};
use schemite_runtime::primitives::{Intrinsic, Primitive, pairs};
use schemite_runtime::syntax::Name;
use schemite_runtime::value::Value;

/// A longer run of steps goes on in a new block, so that no function need be huge.
const MAX_STEPS: usize = 100;

/// For the same reason, a list or a vector of more operands is made piece by piece.
const MAX_OPERANDS: usize = 256;

/// Where the result of an expression goes.
#[derive(Clone, Copy)]
enum Target<'a> {
    Caller,
    /// To a block that takes it, or that takes nothing if it is not wanted.
    Block(Label),
    /// To one of two blocks, by its truth.
    Branch(Label, Label),
    /// To a block that takes each of its values.
    Values(Label, &'a Site),
}

enum Meaning<'a> {
    Atom(Atom),
    Procedure(usize),
    /// A loop, with its label once it has been called.
    Loop(&'a Clause, Option<Label>),
}

struct Builder<'a> {
    summaries: &'a Summaries,
    global: Option<&'a Global>,
    loops: Set<Var>,
    /// The local procedures that are sure to raise.
    raising: Set<Var>,
    /// Those of the plain function, if there is one.
    checkpoints: &'a [Checkpoint],
    definition: Definition,
    meanings: Map<Var, Meaning<'a>>,
    /// The procedure and clause being built, its graph, and the block being filled.
    clause: (usize, usize),
    graph: Graph,
    current: Label,
}

/// A definition for each procedure in `steps`, then one for all the other steps if there are any.
pub fn build(
    steps: &[TopLevel],
    summaries: &Summaries,
    plain: &Map<Global, plain::Function>,
) -> Vec<Definition> {
    let mut procedures = Vec::from_iter(steps.iter().flat_map(TopLevel::procedures));
    procedures.sort_by_key(|(global, _)| global.index);
    let procedures = procedures.into_iter();
    let mut definitions = Vec::from_iter(procedures.map(|(global, lambda)| {
        let checkpoints = plain.get(global).map_or(&[][..], |function| &function.checkpoints);
        definition(summaries, Some(global), lambda, checkpoints)
    }));
    let effects = steps.iter().filter(|step| !matches!(step, TopLevel::Procedures(_)));
    let effects = Vec::from_iter(effects.cloned());
    if !effects.is_empty() {
        let body = TopLevel::sequence(effects);
        let clauses = vec![Clause { parameters: Vec::new(), has_rest: false, body }];
        definitions.push(definition(
            summaries,
            None,
            &Lambda { name: None, clauses, position: None },
            &[],
        ));
    }
    definitions
}

fn definition(
    summaries: &Summaries,
    global: Option<&Global>,
    lambda: &Lambda,
    checkpoints: &[Checkpoint],
) -> Definition {
    let empty =
        |it: &Checkpoint| Resumption { slots: vec![None; it.saved.len()], ..Resumption::default() };
    let resumptions = checkpoints.iter().map(empty).collect();
    let definition = Definition { global: global.cloned(), resumptions, ..Definition::default() };
    let (loops, (meanings, clause, graph, current)) =
        (find_loops(lambda.bodies()), Default::default());
    let mut builder = Builder {
        summaries,
        global,
        loops,
        raising: Set::default(),
        checkpoints,
        definition,
        meanings,
        clause,
        graph,
        current,
    };
    let outermost = builder.declare(lambda, None);
    builder.procedure(outermost, lambda);
    builder.definition.procedures[outermost].escapes = true;
    builder.definition
}

impl<'a> Builder<'a> {
    fn temp(&mut self, name: Option<&Name>) -> Temp {
        self.definition.names.push(name.cloned());
        self.definition.names.len() - 1
    }

    /// A variable for the value of `expression`, named after that unless it has a `name`.
    fn temp_for(&mut self, expression: &Expr, name: Option<&Name>) -> Temp {
        let name = name.cloned().or_else(|| description(expression));
        self.temp(name.as_ref())
    }

    fn bind(&mut self, var: &Var) -> Temp {
        let temp = self.temp(Some(var.name()));
        self.meanings.insert(var.clone(), Meaning::Atom(Atom::Temp(temp)));
        temp
    }

    fn block(&mut self, parameters: Vec<Temp>) -> Label {
        self.graph.push(Block { parameters, ..Block::default() });
        self.graph.len() - 1
    }

    fn step(&mut self, step: Step) {
        if self.graph[self.current].steps.len() >= MAX_STEPS {
            self.go_on_in_new_block();
        }
        self.graph[self.current].steps.push(step);
    }

    fn go_on_in_new_block(&mut self) {
        let next = self.block(Vec::new());
        self.exit(Exit::Jump(next, Vec::new()));
        self.current = next;
    }

    /// Has the checkpoints at `place` lead to the current block, after the binding of `result`.
    fn note_checkpoints(&mut self, place: Place, result: Option<&Var>) {
        let temp = |var: &Var| {
            if let Meaning::Atom(atom) = &self.meanings[var] { atom.temp() } else { None }
        };
        let all = self.checkpoints.iter().zip(&mut self.definition.resumptions);
        for (Checkpoint { saved, awaited, .. }, resumption) in all.filter(|it| it.0.place == place)
        {
            self.graph[self.current].is_checkpoint = true;
            *resumption = Resumption {
                label: Some(self.current),
                slots: saved.iter().map(|saved| temp(&saved.var)).collect(),
                result: awaited.as_ref().and(result).and_then(temp),
                site: awaited.clone().flatten(),
            };
        }
    }

    fn exit(&mut self, exit: Exit) {
        self.graph[self.current].exit = exit;
    }

    fn declare(&mut self, lambda: &Lambda, var: Option<&Var>) -> usize {
        let itself = self.temp(var.map(Var::name));
        let index = self.definition.procedures.len();
        self.meanings.extend(var.map(|var| (var.clone(), Meaning::Procedure(index))));
        if let Some(var) = var
            && raising::always_raises(lambda, &|callee| self.is_raising(callee))
        {
            self.raising.insert(var.clone());
        }
        self.definition.procedures.push(Procedure {
            name: lambda.name.clone(),
            site: lambda.position.clone(),
            itself,
            clauses: lambda.clauses.iter().map(|clause| (clause.arity(), Graph::new())).collect(),
            escapes: false,
            environment: Environment::Static,
        });
        index
    }

    fn is_raising(&self, callee: &Expr) -> bool {
        matches!(callee, Expr::Local(var) if self.raising.contains(var))
            || self.summaries.is_raising(callee)
    }

    fn procedure(&mut self, index: usize, lambda: &'a Lambda) {
        let outer = (self.clause, std::mem::take(&mut self.graph), self.current);
        for (number, clause) in lambda.clauses.iter().enumerate() {
            let parameters = clause.parameters.iter().map(|var| self.bind(var)).collect();
            (self.clause, self.current) = ((index, number), self.block(parameters));
            if index == 0 {
                self.note_checkpoints(Place::Entry, None);
            }
            self.send(&clause.body, Target::Caller);
            self.definition.procedures[index].clauses[number].1 = std::mem::take(&mut self.graph);
        }
        (self.clause, self.graph, self.current) = outer;
    }

    fn close(&mut self, group: Vec<(usize, &'a Lambda)>) {
        group.iter().for_each(|&(index, lambda)| self.procedure(index, lambda));
        let made = group.iter().map(|&(procedure, _)| {
            let temp = self.definition.procedures[procedure].itself;
            Closure { procedure, temp, captured: Vec::new() }
        });
        self.step(Step::Close(made.collect()));
    }

    fn atoms(&mut self, expressions: &'a [Expr]) -> Vec<Atom> {
        expressions.iter().map(|expression| self.atom(expression, None)).collect()
    }

    /// Evaluates `expression` and carries on. A new variable for its value is called `name`.
    fn atom(&mut self, expression: &'a Expr, name: Option<&Name>) -> Atom {
        match expression {
            Expr::Constant(constant) => Atom::Constant(constant.clone()),
            Expr::Primitive(primitive) => Atom::Primitive(primitive),
            Expr::Global(global) if !self.summaries[global].is_assigned => {
                Atom::Global(global.clone())
            }
            Expr::Global(global) => {
                let temp = self.temp(name.or(Some(&global.name)));
                self.step(Step::Bind(temp, Atom::Global(global.clone())));
                Atom::Temp(temp)
            }
            Expr::Local(var) => match &self.meanings[var] {
                Meaning::Atom(atom) => atom.clone(),
                Meaning::Procedure(index) => Atom::Temp(self.definition.procedures[*index].itself),
                Meaning::Loop(..) => unreachable!("a loop is only called"),
            },
            Expr::Lambda(lambda) => {
                let index = self.declare(lambda, None);
                self.close(vec![(index, lambda)]);
                Atom::Temp(self.definition.procedures[index].itself)
            }
            Expr::Operation(operator, operands, site) => {
                let (operands, temp) = (self.atoms(operands), self.temp_for(expression, name));
                self.operate(Some(temp), operator, operands, site);
                Atom::Temp(temp)
            }
            Expr::Block(statements, result) => {
                self.statements(statements);
                self.atom(result, name)
            }
            Expr::If(_) | Expr::Call(..) => {
                let temp = self.temp_for(expression, name);
                let next = self.block(vec![temp]);
                self.send(expression, Target::Block(next));
                self.current = next;
                Atom::Temp(temp)
            }
        }
    }

    fn operate(
        &mut self,
        result: Option<Temp>,
        operator: &Operator,
        operands: Vec<Atom>,
        site: &Site,
    ) {
        if let Operator::Primitive(maker) = operator
            && operands.len() > MAX_OPERANDS
            && (maker.is(Intrinsic::List) || maker.is(Intrinsic::Vector))
        {
            return self.make_in_pieces(result, maker, &operands, site);
        }
        let raises = raising::operator_raises(operator, operands.len());
        self.step(Step::Operate(result, operator.clone(), operands, site.clone()));
        if raises {
            self.current = self.block(Vec::new());
        }
    }

    /// Makes the list or the vector of `items`, from its end.
    fn make_in_pieces(
        &mut self,
        result: Option<Temp>,
        maker: &Primitive,
        items: &[Atom],
        site: &Site,
    ) {
        let mut list = Atom::Constant(Constant::Immediate(Value::NULL));
        for piece in items.rchunks(MAX_OPERANDS) {
            let (longer, operands) = (self.temp(None), [piece, &[list]].concat());
            self.operate(Some(longer), &Operator::Primitive(primitive("cons*")), operands, site);
            self.go_on_in_new_block();
            list = Atom::Temp(longer);
        }
        match result {
            _ if maker.is(Intrinsic::Vector) => self.operate(
                result,
                &Operator::Primitive(primitive("list->vector")),
                vec![list],
                site,
            ),
            Some(result) => self.step(Step::Bind(result, list)),
            None => {}
        }
    }

    fn statements(&mut self, statements: &'a [Statement]) {
        for statement in statements {
            match statement {
                Statement::Let(var, value) => {
                    let atom = self.atom(value, Some(var.name()));
                    self.meanings.insert(var.clone(), Meaning::Atom(atom));
                }
                Statement::Effect(Expr::Operation(operator, operands, site)) => {
                    let operands = self.atoms(operands);
                    self.operate(None, operator, operands, site);
                }
                Statement::Effect(effect) => {
                    let next = self.block(Vec::new());
                    self.send(effect, Target::Block(next));
                    self.current = next;
                }
                Statement::Receive(vars, value, site) => {
                    let temps = vars.iter().map(|var| self.bind(var)).collect();
                    let next = self.block(temps);
                    self.send(value, Target::Values(next, site));
                    self.current = next;
                }
                Statement::Fix(group) if group.iter().all(|(var, _)| self.loops.contains(var)) => {
                    self.meanings.extend(group.iter().map(|(var, lambda)| {
                        (var.clone(), Meaning::Loop(&lambda.clauses[0], None))
                    }));
                }
                Statement::Fix(group) => {
                    let group = group
                        .iter()
                        .map(|(var, lambda)| (self.declare(lambda, Some(var)), lambda))
                        .collect();
                    self.close(group);
                }
            }
            let place = Place::After(address(statement));
            if self.checkpoints.iter().any(|checkpoint| checkpoint.place == place) {
                self.go_on_in_new_block();
                self.note_checkpoints(place, statement.bound().pop());
            }
        }
    }

    /// Evaluates `expression`, and ends the current block by sending its result on.
    fn send(&mut self, expression: &'a Expr, target: Target) {
        match (expression, target) {
            (Expr::Block(statements, result), _) => {
                self.statements(statements);
                self.send(result, target);
            }
            (Expr::If(parts), _) => {
                let arms = [self.block(Vec::new()), self.block(Vec::new())];
                self.send(&parts[0], Target::Branch(arms[0], arms[1]));
                for (label, arm) in arms.into_iter().zip(&parts[1..]) {
                    self.current = label;
                    self.send(arm, target);
                }
            }
            (
                Expr::Call(callee, arguments, site),
                Target::Block(_) | Target::Branch(..) | Target::Values(..),
            ) if raising::raises(expression, &|callee| self.is_raising(callee)) => {
                // It is still no tail call, so that a backtrace has its caller.
                let end = self.block(Vec::new());
                self.graph[end].exit =
                    Exit::Return(Atom::Constant(Constant::Immediate(Value::VOID)));
                self.call(callee, arguments, site, Target::Block(end));
            }
            (Expr::Call(callee, arguments, site), _) => self.call(callee, arguments, site, target),
            (Expr::Operation(Operator::Primitive(not), operands, _), Target::Branch(yes, no))
                if not.is(Intrinsic::Not) =>
            {
                self.send(&operands[0], Target::Branch(no, yes));
            }
            (
                Expr::Operation(Operator::Primitive(values), operands, _),
                Target::Values(label, _),
            ) if values.is(Intrinsic::Values)
                && operands.len() == self.graph[label].parameters.len() =>
            {
                let operands = self.atoms(operands);
                self.exit(Exit::Jump(label, operands));
            }
            _ => {
                let atom = self.atom(expression, None);
                self.deliver(atom, target);
            }
        }
    }

    fn deliver(&mut self, atom: Atom, target: Target) {
        let exit = match (target, &atom) {
            (Target::Caller, _) => Exit::Return(atom),
            (Target::Block(label), _) => {
                Exit::Jump(label, vec![atom; self.graph[label].parameters.len()])
            }
            (Target::Branch(_, no), Atom::Constant(Constant::Immediate(Value::FALSE))) => {
                Exit::Jump(no, Vec::new())
            }
            (Target::Branch(yes, _), Atom::Constant(_)) => Exit::Jump(yes, Vec::new()),
            (Target::Branch(yes, no), _) => Exit::Branch(atom, yes, no),
            (Target::Values(label, site), _) => {
                let temps: Vec<Temp> =
                    (0..self.graph[label].parameters.len()).map(|_| self.temp(None)).collect();
                self.step(Step::Spread(temps.clone(), atom, site.clone()));
                Exit::Jump(label, temps.into_iter().map(Atom::Temp).collect())
            }
        };
        self.exit(exit);
    }

    fn jump_to_loop(&mut self, var: &Var, arguments: &'a [Expr], target: Target) {
        let arguments = self.atoms(arguments);
        let Meaning::Loop(clause, label) = self.meanings[var] else { return };
        if let Some(label) = label {
            return self.exit(Exit::Jump(label, arguments));
        }
        let parameters = clause.parameters.iter().map(|var| self.bind(var)).collect();
        let label = self.block(parameters);
        self.graph[label].loop_name = Some(var.name().clone());
        self.meanings.insert(var.clone(), Meaning::Loop(clause, Some(label)));
        self.exit(Exit::Jump(label, arguments));
        self.current = label;
        self.note_checkpoints(Place::Loop(var.clone()), None);
        self.send(&clause.body, target);
    }

    /// The clause that a call with `count` arguments is known to run, and what that takes.
    fn known(&self, callee: &Expr, count: usize) -> Option<(Callee, Arity)> {
        let local = |index: usize| {
            let mut clauses = self.definition.procedures[index].clauses.iter().enumerate();
            clauses
                .find(|(_, (arity, _))| arity.accepts(count))
                .map(|(number, (arity, _))| (Callee::Local(index, number), *arity))
        };
        match callee {
            Expr::Local(var) if let Meaning::Procedure(index) = self.meanings[var] => local(index),
            Expr::Global(global) if Some(global) == self.global => local(0),
            Expr::Global(global) => {
                let mut arities = self.summaries[global].arities.as_ref()?.iter().enumerate();
                let (number, arity) = arities.find(|(_, arity)| arity.accepts(count))?;
                Some((Callee::Global(global.clone(), number), *arity))
            }
            _ => None,
        }
    }

    fn call(&mut self, callee: &'a Expr, arguments: &'a [Expr], site: &Site, target: Target) {
        if let Expr::Local(var) = callee
            && self.loops.contains(var)
        {
            return self.jump_to_loop(var, arguments, target);
        }
        let known = self.known(callee, arguments.len());
        let first = known.is_none().then(|| self.atom(callee, None));
        let mut arguments = self.atoms(arguments);
        if let Some((_, Arity { required, has_rest: true })) = known {
            let rest = arguments.split_off(required);
            let list = self.temp(None);
            self.operate(Some(list), &Operator::Primitive(&pairs::list::PRIMITIVE), rest, &None);
            arguments.push(Atom::Temp(list));
        }
        let call = Call {
            callee: known.map_or(Callee::Unknown, |(callee, _)| callee),
            first,
            arguments,
            site: site.clone(),
        };
        match (target, &call.callee) {
            (Target::Caller, &Callee::Local(index, number)) if (index, number) == self.clause => {
                self.exit(Exit::Jump(0, call.arguments))
            }
            (Target::Caller, _) => self.exit(Exit::Call(call, None)),
            (Target::Block(label), _) => self.exit(Exit::Call(call, Some(label))),
            _ => {
                let result = self.temp(result_name(callee).as_ref());
                let next = self.block(vec![result]);
                self.exit(Exit::Call(call, Some(next)));
                self.current = next;
                self.deliver(Atom::Temp(result), target);
            }
        }
    }
}
