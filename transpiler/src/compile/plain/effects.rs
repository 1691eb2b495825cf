//! Where a plain procedure has effects, which must not happen again if it leaves.

use super::variables::{address, free, free_in_group};
use crate::collections::{Map, Set};
use crate::ir::plain::Place;
use crate::ir::tree::{Clause, Expr, Operator, Statement};
use crate::ir::{Global, Var};
use schemite_runtime::primitives::{Effect, Intrinsic};

pub struct Effects<'a> {
    /// The procedures that keep a frame when they leave.
    resumable: &'a Set<Global>,
    /// The boxes that no other procedure sees, and so can be variables of the Rust function.
    pub unshared: Set<Var>,
    /// The variables that hold objects which this call has made.
    fresh: Set<Var>,
}

impl<'a> Effects<'a> {
    pub fn of(body: &Expr, resumable: &'a Set<Global>) -> Effects<'a> {
        let mut effects = Effects { resumable, unshared: Set::default(), fresh: Set::default() };
        effects.note_objects(body);
        effects
    }

    fn note_objects(&mut self, code: &Expr) {
        match code {
            Expr::Local(var) => _ = self.unshared.remove(var),
            Expr::Operation(Operator::Unbox | Operator::SetBox, operands, _) => {
                return operands[1..].iter().for_each(|operand| self.note_objects(operand));
            }
            Expr::Block(statements, _) => {
                for statement in statements {
                    match statement {
                        Statement::Let(var, Expr::Operation(Operator::MakeBox, ..)) => {
                            self.unshared.insert(var.clone());
                            self.fresh.insert(var.clone());
                        }
                        Statement::Let(
                            var,
                            Expr::Operation(Operator::Primitive(primitive), ..),
                        ) if primitive.is(Intrinsic::Make) || primitive.is(Intrinsic::Vector) => {
                            self.fresh.insert(var.clone());
                        }
                        _ => {}
                    }
                }
            }
            _ => {}
        }
        code.for_each_child(&mut |child| self.note_objects(child));
    }

    pub fn is_resumable_call(&self, code: &Expr) -> bool {
        matches!(code, Expr::Call(callee, ..)
            if matches!(&**callee, Expr::Global(global) if self.resumable.contains(global)))
    }

    /// Whether `code` may change anything but what the variables in `private` hold.
    fn changes_more_than(&self, code: &Expr, private: &Set<Var>) -> bool {
        let is_private =
            |target: &Expr| matches!(target, Expr::Local(var) if private.contains(var));
        code.any(&|it| match it {
            Expr::Operation(Operator::SetGlobal(_), ..) => true,
            Expr::Operation(Operator::SetBox, operands, _) => !is_private(&operands[0]),
            Expr::Operation(Operator::Primitive(primitive), operands, _) => {
                primitive.signature.effect == Effect::Writes
                    && (primitive.is(Intrinsic::Overwrite)
                        || !operands.first().is_some_and(is_private))
            }
            _ => self.is_resumable_call(it),
        })
    }

    /// Whether `code` may change anything at all.
    pub fn changes(&self, code: &Expr) -> bool {
        self.changes_more_than(code, &Set::default())
    }

    /// Whether `code` may change anything that a checkpoint does not hold a copy of.
    pub fn needs_checkpoint(&self, code: &Expr) -> bool {
        self.changes_more_than(code, &self.unshared)
    }

    /// Whether a procedure with this `body` can be run again from its start, with no one the wiser.
    pub fn is_restartable(&self, body: &Expr) -> bool {
        !self.changes_more_than(body, &self.fresh)
    }

    /// The variables that the general code may need at each place that could be a checkpoint.
    pub fn live_variables(&self, clause: &Clause) -> Map<Place, Set<Var>> {
        let mut liveness = Liveness { effects: self, loops: Map::default(), at: Map::default() };
        liveness.before(&clause.body, &Set::default());
        liveness.at.insert(Place::Entry, clause.parameters.iter().cloned().collect());
        liveness.at
    }
}

struct Liveness<'a> {
    effects: &'a Effects<'a>,
    /// The variables that a jump to each loop needs.
    loops: Map<Var, Vec<Var>>,
    at: Map<Place, Set<Var>>,
}

impl Liveness<'_> {
    fn through_loops(&self, used: Vec<Var>) -> impl Iterator<Item = Var> {
        used.into_iter().flat_map(|var| self.loops.get(&var).cloned().unwrap_or(vec![var]))
    }

    /// What is live before `code`, given what is live `after` it.
    fn before(&mut self, code: &Expr, after: &Set<Var>) -> Set<Var> {
        match code {
            Expr::If(parts) => {
                let mut live = self.before(&parts[1], after);
                live.extend(self.before(&parts[2], after));
                self.before(&parts[0], &live)
            }
            Expr::Block(statements, result) => {
                statements.iter().for_each(|statement| self.note_loops(statement, after));
                let live = self.before(result, after);
                statements.iter().rfold(live, |live, statement| self.statement(statement, live))
            }
            _ => after.iter().cloned().chain(self.through_loops(free([code]))).collect(),
        }
    }

    fn note_loops(&mut self, statement: &Statement, after: &Set<Var>) {
        let Statement::Fix(group) = statement else { return };
        let needed = Vec::from_iter(self.through_loops(free_in_group(group)));
        self.loops.extend(group.iter().map(|(var, _)| (var.clone(), needed.clone())));
        for (var, clause) in
            group.iter().flat_map(|(var, it)| it.clauses.iter().map(move |c| (var, c)))
        {
            self.before(&clause.body, after);
            let live = after.iter().chain(&needed).chain(&clause.parameters);
            self.at.insert(Place::Loop(var.clone()), live.cloned().collect());
        }
    }

    fn statement(&mut self, statement: &Statement, mut live: Set<Var>) -> Set<Var> {
        let (Statement::Let(_, code) | Statement::Receive(_, code, _) | Statement::Effect(code)) =
            statement
        else {
            return live;
        };
        if self.effects.needs_checkpoint(code) {
            self.at.insert(Place::After(address(statement)), live.clone());
        }
        statement.bound().into_iter().for_each(|var| _ = live.remove(var));
        self.before(code, &live)
    }
}
