//! Follows values forwards, to find what procedures give.
//!
//! The whole program is followed once, with unknown arguments for all that Rust or unknown code may
//! call. That tells what variables and fields may hold. A [call](Flow::call) with particular
//! arguments is then followed anew, so that `(+ a b)` gives an integer if it is given integers.

mod calls;
mod escapes;
mod numbers;
mod operations;

use super::code::{Code, Step};
use super::guard::{Guard, alternatives, negated};
use super::records::RecordId;
use super::shape::Callee;
use super::standard::{Model, model};
use super::{Kinds, Shape};
use crate::collections::{Map, Set};
use crate::ir::tree::{Clause, Expr, Lambda, Operator, Statement};
use crate::ir::{Global, Var};
use schemite_runtime::primitives::{Intrinsic, Primitive};
use std::collections::BTreeSet;

/// A place that holds a value, apart from a local variable.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Cell<'a> {
    Global(&'a Global),
    Field(RecordId, usize),
    /// The box that this variable holds, or the continuation that it receives.
    Shared(&'a Var),
    Result(*const Clause),
}

pub struct Flow<'a, 'w> {
    code: &'a Code,
    /// The flow of the whole program, unless this is that.
    whole: Option<&'w Flow<'a, 'w>>,
    variables: Map<&'a Var, Shape<'a>>,
    cells: Map<Cell<'a>, Shape<'a>>,
    /// The guards around the expression that is being followed, and whether each holds.
    guards: Vec<(Guard<'a>, bool)>,
    /// The clauses that have been followed in this round, and whether each is still under way.
    visited: Map<*const Clause, bool>,
    /// The globals whose definitions have been followed in this round.
    made: Set<&'a Global>,
    escaped: Set<*const Lambda>,
    /// The boxes that an escaped procedure assigns, which one call cannot account for.
    shared_boxes: Set<&'a Var>,
    /// The variables that receive a continuation from `call/cc`, and only call it.
    continuations: Set<&'a Var>,
    /// How many more procedures may be followed. For others, what they give to any caller is used.
    allowance: usize,
    has_changed: bool,
    /// Whether the program changes pairs, and whether it fills fields in ways that are not followed.
    changes_pairs: bool,
    reflects: bool,
    /// The record types whose instances are raised.
    pub raised: BTreeSet<RecordId>,
    outcome: Outcome<'a>,
}

/// What comes of a call.
#[derive(Default)]
pub struct Outcome<'a> {
    pub result: Shape<'a>,
    /// What the arguments that are procedures are called with, by their indices.
    callbacks: Map<usize, Vec<Shape<'a>>>,
    /// Whether a procedure went where it was not followed, so that there may be other such calls.
    has_lost_track: bool,
    /// The messages of the errors that may be raised.
    pub errors: Vec<String>,
}

impl<'a> Outcome<'a> {
    /// What the argument at `index` is called with, if that is known.
    pub fn callback(&self, index: usize) -> Option<&[Shape<'a>]> {
        self.callbacks.get(&index).filter(|_| !self.has_lost_track).map(Vec::as_slice)
    }
}

impl<'a, 'w> Flow<'a, 'w> {
    fn new(code: &'a Code, whole: Option<&'w Flow<'a, 'w>>, allowance: usize) -> Self {
        let (variables, cells, guards, visited, escaped, shared_boxes) = Default::default();
        let (made, continuations, has_changed, raised, outcome) = Default::default();
        Flow {
            code,
            whole,
            variables,
            cells,
            guards,
            visited,
            made,
            escaped,
            shared_boxes,
            continuations,
            allowance,
            has_changed,
            changes_pairs: whole.is_some_and(|whole| whole.changes_pairs),
            reflects: whole.is_some_and(|whole| whole.reflects),
            raised,
            outcome,
        }
    }

    /// The flow of the whole program, of which unknown code may use the `exported` variables.
    pub fn of(code: &'a Code, exported: &[&'a Global]) -> Self {
        let mut flow = Flow::new(code, None, usize::MAX);
        flow.settle(|flow| {
            for step in &code.steps {
                match step {
                    Step::Effect(effect) => _ = flow.evaluate(effect),
                    Step::Definition(global) => match &code.definitions[global] {
                        Expr::Lambda(_) => {}
                        value => {
                            let shape = flow.evaluate(value);
                            flow.store(Cell::Global(global), &shape);
                        }
                    },
                }
            }
            exported.iter().for_each(|global| flow.escape(&flow.global(global)));
        });
        flow
    }

    /// What comes of calling `callee` with `arguments`, and then its result with any `later` ones.
    /// It is followed into so many procedures as the `allowance` says.
    pub fn call(
        &'w self,
        callee: &Shape<'a>,
        arguments: &[Shape<'a>],
        rest: Option<&Shape<'a>>,
        later: Option<&[Shape<'a>]>,
        allowance: usize,
    ) -> Outcome<'a> {
        let mut flow = Flow::new(self.code, Some(self), allowance);
        flow.settle(|flow| {
            let callee = callee.variable.map_or_else(|| callee.clone(), |it| flow.followed(it));
            let result = flow.apply_to_list(&callee, arguments, rest);
            flow.outcome.result = later.map_or(result.clone(), |later| flow.apply(&result, later));
        });
        flow.outcome
    }

    fn settle(&mut self, round: impl Fn(&mut Self)) {
        self.has_changed = true;
        while std::mem::take(&mut self.has_changed) {
            self.visited.clear();
            self.made.clear();
            round(self);
        }
    }

    pub fn global(&self, global: &'a Global) -> Shape<'a> {
        match self.code.definitions.get(global) {
            Some(Expr::Lambda(lambda)) => Callee::Lambda(lambda).into(),
            None if self.code.is_precompiled(global) => self
                .code
                .models
                .get(global)
                .map_or_else(Shape::unknown, |it| Callee::Standard(*it).into()),
            _ => self.whole.unwrap_or(self).load(&Cell::Global(global)),
        }
    }

    pub fn variable(&self, var: &Var) -> Shape<'a> {
        let outer = || self.whole.map(|whole| whole.variable(var).as_outer());
        self.variables.get(var).cloned().or_else(outer).unwrap_or_default()
    }

    /// What `clause` gives to any of its callers.
    pub fn result(&self, clause: &Clause) -> Shape<'a> {
        self.load(&Cell::Result(clause))
    }

    fn load(&self, cell: &Cell<'a>) -> Shape<'a> {
        self.cells.get(cell).cloned().unwrap_or_default()
    }

    /// What the whole program may have put in `cell`.
    fn load_shared(&self, cell: &Cell<'a>) -> Shape<'a> {
        self.whole.map_or_else(|| self.load(cell), |whole| whole.load(cell).as_outer())
    }

    fn store(&mut self, cell: Cell<'a>, shape: &Shape<'a>) {
        let held = self.cells.entry(cell).or_default();
        let joined = held.join(shape, &self.code.records);
        self.has_changed |= *held != joined;
        *held = joined;
    }

    /// Gives whether `var` may hold more than it did.
    fn bind(&mut self, var: &'a Var, shape: &Shape<'a>) -> bool {
        let held = self.variables.entry(var).or_default();
        let joined = held.join(shape, &self.code.records);
        let has_grown = *held != joined;
        *held = joined;
        self.has_changed |= has_grown;
        has_grown
    }

    fn join(&self, a: &Shape<'a>, b: &Shape<'a>) -> Shape<'a> {
        a.join(b, &self.code.records)
    }

    fn evaluate(&mut self, expression: &'a Expr) -> Shape<'a> {
        match expression {
            Expr::Constant(constant) => Shape::of_constant(constant),
            Expr::Primitive(_) | Expr::Local(_) | Expr::Global(_) | Expr::Lambda(_) => {
                let shape = self.operator(expression);
                self.escape(&shape);
                shape
            }
            Expr::If(parts) => self.conditional(parts),
            Expr::Call(callee, operands, _) => {
                let callee_shape = self.operator(callee);
                let arguments = match callee_shape.callee {
                    Some(Callee::Primitive(it)) if calls_at_once(it, operands) => {
                        Some(operands.iter().map(|operand| self.operator(operand)).collect())
                    }
                    _ => self.all(operands),
                };
                let Some(arguments): Option<Vec<_>> = arguments else { return Shape::default() };
                let result = self.apply(&callee_shape, &arguments);
                if matches!(callee_shape.callee, Some(Callee::Standard(_))) && result.is_never() {
                    self.note_error(operands, &arguments);
                }
                result
            }
            Expr::Operation(operator, operands, _) => match self.all(operands) {
                Some(arguments) => self.operation(operator, operands, &arguments),
                None => Shape::default(),
            },
            Expr::Block(statements, result) => {
                match statements.iter().all(|statement| self.execute(statement)) {
                    true => self.evaluate(result),
                    false => Shape::default(),
                }
            }
        }
    }

    /// The shape of an expression that is only called, and so does not escape.
    fn operator(&mut self, expression: &'a Expr) -> Shape<'a> {
        match expression {
            Expr::Primitive(primitive) => Callee::Primitive(primitive).into(),
            Expr::Lambda(lambda) => Callee::Lambda(lambda).into(),
            Expr::Local(var) if self.continuations.contains(var) => {
                Callee::Continuation(var).into()
            }
            Expr::Local(var) => self.guarded(var),
            Expr::Global(global) => self.followed(global),
            _ => self.evaluate(expression),
        }
    }

    /// What `global` holds. If one call is being followed, so is the making of a procedure that it
    /// uses, which gives the variables of the closure their own values.
    fn followed(&mut self, global: &'a Global) -> Shape<'a> {
        let shape = self.global(global);
        match self.code.definitions.get(global) {
            _ if self.whole.is_none() => shape,
            Some(Expr::Lambda(_)) => shape,
            Some(value) if shape.kinds.meets(Kinds::PROCEDURE) => {
                if self.made.insert(global) {
                    let outer = std::mem::take(&mut self.guards);
                    let made = self.evaluate(value);
                    self.guards = outer;
                    self.store(Cell::Global(global), &made);
                }
                self.load(&Cell::Global(global))
            }
            _ => shape.as_outer(),
        }
    }

    /// The shapes of `operands`, unless one never returns.
    fn all(&mut self, operands: &'a [Expr]) -> Option<Vec<Shape<'a>>> {
        let shape = |operand| match operand {
            // A box starts so if its variable could be used too soon.
            &Expr::Constant(_) => Some(self.evaluate(operand)),
            _ => Some(self.evaluate(operand)).filter(|shape| !shape.is_never()),
        };
        operands.iter().map(shape).collect()
    }

    /// Gives whether the statement may finish.
    fn execute(&mut self, statement: &'a Statement) -> bool {
        let shape = match statement {
            Statement::Let(var, Expr::Operation(Operator::MakeBox, content, _)) => {
                let Some(content) = self.all(content) else { return false };
                self.store(Cell::Shared(var), &content[0]);
                self.bind(var, &Kinds::OTHER.into());
                return true;
            }
            Statement::Fix(group) => {
                for (var, lambda) in group {
                    self.bind(var, &Callee::Lambda(lambda).into());
                }
                return true;
            }
            Statement::Let(_, value)
            | Statement::Receive(_, value, _)
            | Statement::Effect(value) => self.evaluate(value),
        };
        let bound =
            if let Statement::Let(..) = statement { shape.clone() } else { Shape::unknown() };
        statement.bound().into_iter().for_each(|var| _ = self.bind(var, &bound));
        !shape.is_never()
    }

    fn conditional(&mut self, [test, consequent, alternative]: &'a [Expr; 3]) -> Shape<'a> {
        let verdict = self.evaluate(test).kinds;
        let branches = [
            (true, consequent, verdict.meets(Kinds::ANY - Kinds::FALSE)),
            (false, alternative, verdict.meets(Kinds::FALSE | Kinds::UNKNOWN)),
        ];
        let mut result = Shape::default();
        for (holds, branch, _) in branches.into_iter().filter(|(_, _, is_taken)| *is_taken) {
            let outer = self.guards.len();
            if self.assume(test, holds) {
                let shape = self.evaluate(branch);
                result = self.join(&result, &shape);
            }
            self.guards.truncate(outer);
        }
        result
    }

    /// Notes what follows if `test` `holds`, or if it does not. Gives whether that is possible.
    fn assume(&mut self, test: &'a Expr, holds: bool) -> bool {
        if let Some(inner) = negated(test) {
            return self.assume(inner, !holds);
        } else if let Some((first, second)) = alternatives(test) {
            return holds || self.assume(first, false) && self.assume(second, false);
        } else if let Expr::If(parts) = test
            && super::guard::is_false(&parts[2])
        {
            return !holds || self.assume(&parts[0], true) && self.assume(&parts[1], true);
        }
        // An assigned variable may change after its test.
        let guard = self.code.guard(test).filter(|guard| !guard.subject.is_assigned());
        let Some(guard) = guard else { return true };
        self.guards.push((guard, holds));
        !self.guarded(guard.subject).is_never()
    }

    /// What `var` may hold, given the guards around.
    fn guarded(&self, var: &Var) -> Shape<'a> {
        let guards = self.guards.iter().filter(|(guard, _)| guard.subject == var);
        guards.fold(self.variable(var), |shape, (guard, holds)| {
            guard.narrow(&shape, *holds, self.code)
        })
    }
}

/// Whether all `operands` are `lambda`s that `primitive` calls and lets no other code have.
fn calls_at_once(primitive: &Primitive, operands: &[Expr]) -> bool {
    (primitive.is(Intrinsic::CallWithValues) || model(primitive.name) == Some(Model::CallCc))
        && operands.iter().all(|it| matches!(it, Expr::Lambda(lambda) if lambda.clauses.len() == 1))
}
