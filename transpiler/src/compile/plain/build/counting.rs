//! Finds the shape of a loop: its test, its counter, and whether a sequence bounds it.

use crate::collections::Map;
use crate::compile::plain::Unit;
use crate::compile::plain::variables::variable;
use crate::ir::Var;
use crate::ir::core::Variable;
use crate::ir::tree::{Clause, Expr, Operator, Statement};
use schemite_runtime::primitives::{Effect, Intrinsic, Primitive, Relation, Type};

/// The arguments of each jump to `name` that `code` ends with.
pub fn jumps<'a>(code: &'a Expr, name: &Variable) -> Vec<&'a [Expr]> {
    match code {
        Expr::Call(callee, arguments, _) if variable(callee).as_ref() == Some(name) => {
            vec![arguments]
        }
        Expr::If(parts) => parts[1..].iter().flat_map(|arm| jumps(arm, name)).collect(),
        Expr::Block(statements, result) => {
            let loops = statements
                .iter()
                .filter_map(|it| if let Statement::Fix(group) = it { Some(group) } else { None });
            let bodies = loops.flatten().flat_map(|(_, lambda)| lambda.bodies());
            bodies.chain([&**result]).flat_map(|code| jumps(code, name)).collect()
        }
        _ => Vec::new(),
    }
}

/// A loop that starts with a test of whether to go round.
pub struct Tested<'a> {
    pub test: &'a Expr,
    pub goes_on_if: bool,
    pub turn: &'a Expr,
    pub exit: &'a Expr,
}

/// A parameter that goes up by one, while it is below a bound.
pub struct Counter<'a> {
    pub index: usize,
    pub bound: &'a Expr,
    /// How it stands to the bound while the loop goes on: less, at most, or, for `Equal`, unequal.
    pub relation: Relation,
    /// Whether a primitive on fixnums is applied to it.
    pub is_fixnum: bool,
}

/// How a value changes from one turn of a loop to the next.
#[derive(Clone, Copy, PartialEq)]
enum Motion {
    Still,
    /// Always in the same direction.
    Steady,
    Other,
}

/// How a loop goes from one turn to the next.
#[derive(Clone)]
pub struct Course<'a> {
    unit: &'a Unit<'a>,
    clause: &'a Clause,
    jumps: Vec<&'a [Expr]>,
    /// Any other variable is bound outside the loop.
    motions: Map<&'a Var, Motion>,
}

impl<'a> Tested<'a> {
    pub fn of(body: &'a Expr, name: &Variable) -> Option<Tested<'a>> {
        let Expr::If(parts) = body else { return None };
        let [test, yes, no] = &**parts;
        match (jumps(yes, name).is_empty(), jumps(no, name).is_empty()) {
            (false, true) => Some(Tested { test, goes_on_if: true, turn: yes, exit: no }),
            (true, false) => Some(Tested { test, goes_on_if: false, turn: no, exit: yes }),
            _ => None,
        }
    }
}

fn is_variable(code: &Expr, wanted: &Var) -> bool {
    matches!(code, Expr::Local(var) if var == wanted)
}

impl<'a> Course<'a> {
    pub fn of(clause: &'a Clause, name: &Variable, unit: &'a Unit) -> Course<'a> {
        let jumps = jumps(&clause.body, name);
        let changes = |&(index, var): &(usize, &Var)| {
            jumps.iter().any(|jump| !is_variable(&jump[index], var))
        };
        let motions = clause
            .parameters
            .iter()
            .enumerate()
            .filter(changes)
            .map(|(_, var)| (var, Motion::Other))
            .collect();
        Course { unit, clause, jumps, motions }
    }

    /// The primitive by which each jump changes a parameter, and the amount, if that is all they do.
    fn steps(&self, index: usize) -> Option<Vec<(&'static Primitive, &'a Expr)>> {
        let var = &self.clause.parameters[index];
        let step = |jump: &&'a [Expr]| match jump[index].intrinsic()? {
            (Intrinsic::Add | Intrinsic::Subtract, primitive, [a, b]) if is_variable(a, var) => {
                Some((primitive, b))
            }
            (Intrinsic::Add, primitive, [a, b]) if is_variable(b, var) => Some((primitive, a)),
            _ => None,
        };
        self.jumps.iter().map(step).collect()
    }

    pub fn counter(&self, tested: &Tested<'a>) -> Option<Counter<'a>> {
        use Relation::*;
        let (relation, compare, a, b) = match tested.test.intrinsic()? {
            (Intrinsic::Compare(relation), compare, [a, b]) => (relation, compare, a, b),
            (Intrinsic::Eq | Intrinsic::Equivalent, compare, [a, b]) => (Equal, compare, a, b),
            _ => return None,
        };
        let (counted, bound, is_flipped) =
            if self.motion(b) == Motion::Still { (a, b, false) } else { (b, a, true) };
        let index = self.clause.parameters.iter().position(|var| is_variable(counted, var))?;
        let relation = match (relation, is_flipped, tested.goes_on_if) {
            (Equal, _, false) => Equal,
            (Less, false, true)
            | (Greater, true, true)
            | (AtLeast, false, false)
            | (AtMost, true, false) => Less,
            (AtMost, false, true)
            | (AtLeast, true, true)
            | (Greater, false, false)
            | (Less, true, false) => AtMost,
            _ => return None,
        };
        let steps = self.steps(index)?;
        let adds_one = steps.iter().all(|(step, amount)| {
            step.is(Intrinsic::Add) && self.unit.constants.value(amount) == Some(1)
        });
        let primitives = steps.iter().map(|&(step, _)| step).chain([compare]);
        let domains = Vec::from_iter(primitives.map(|it| it.signature.argument(0)));
        let is_on_integers = domains
            .iter()
            .all(|it| matches!(it, Type::Any | Type::Number | Type::Real | Type::Fixnum));
        (adds_one && is_on_integers && self.motion(bound) == Motion::Still).then(|| Counter {
            index,
            bound,
            relation,
            is_fixnum: domains.contains(&Type::Fixnum),
        })
    }

    /// Whether `part` of a turn takes constant time.
    pub fn is_quick(&self, part: &Expr) -> bool {
        use Intrinsic::{BitField, BitIsSet, Ceiling, Complement, Exact, Floor, Round, Truncate};
        let is_jump =
            |arguments: &[Expr]| self.jumps.iter().any(|jump| std::ptr::eq(*jump, arguments));
        !part.any(&|code| match code {
            Expr::Call(_, arguments, _) if !arguments.is_empty() && is_jump(arguments) => false,
            Expr::Call(callee, ..) => callee
                .global()
                .and_then(|it| self.unit.signatures.get(it))
                .is_none_or(|it| it.is_lasting()),
            // The exceptions are quick on the numbers that plain functions are made for.
            Expr::Operation(Operator::Primitive(primitive), ..) => {
                !primitive.signature.is_quick
                    && !matches!(
                        primitive.signature.intrinsic,
                        Some(
                            Floor
                                | Ceiling
                                | Truncate
                                | Round
                                | Exact
                                | Complement
                                | BitField
                                | BitIsSet
                        )
                    )
            }
            _ => false,
        })
    }

    /// Whether each turn has an index further along a sequence, whose length then bounds the loop.
    pub fn walks_sequence(
        &self,
        tested: Option<&Tested<'a>>,
        is_positive: impl Fn(&Expr) -> bool,
    ) -> bool {
        let mut course = self.clone();
        for (index, var) in self.clause.parameters.iter().enumerate() {
            let is_steady = |steps: Vec<(&Primitive, &Expr)>| {
                steps.iter().all(|(step, amount)| {
                    step.signature.intrinsic == steps[0].0.signature.intrinsic
                        && self.motion(amount) == Motion::Still
                        && is_positive(amount)
                })
            };
            course
                .motions
                .extend(self.steps(index).is_some_and(is_steady).then_some((var, Motion::Steady)));
        }
        course.indexes_steadily(&self.clause.body)
            || tested.is_some_and(|it| course.indexes_steadily(it.turn))
    }

    fn motion(&self, code: &Expr) -> Motion {
        use Motion::{Other, Steady, Still};
        let Some((intrinsic, primitive, operands)) = code.intrinsic() else {
            return match code {
                Expr::Local(var) => self.motions.get(var).copied().unwrap_or(Still),
                Expr::Global(global) if !self.unit.summaries[global].is_assigned => Still,
                Expr::Constant(_) => Still,
                _ => Other,
            };
        };
        let motions = Vec::from_iter(operands.iter().map(|operand| self.motion(operand)));
        let has_factor =
            || operands.iter().any(|it| self.unit.constants.value(it).is_some_and(|n| n != 0));
        match (intrinsic, &motions[..]) {
            (Intrinsic::Add | Intrinsic::Subtract, [Steady, Still] | [Still, Steady]) => Steady,
            (Intrinsic::Multiply, [Steady, Still] | [Still, Steady]) if has_factor() => Steady,
            _ if primitive.signature.effect == Effect::Checks
                && motions.iter().all(|it| *it == Still) =>
            {
                Still
            }
            _ => Other,
        }
    }

    /// Whether what is always run of `code` has an index that moves steadily.
    fn indexes_steadily(&mut self, code: &'a Expr) -> bool {
        match code {
            Expr::If(parts) => self.indexes_steadily(&parts[0]),
            Expr::Call(_, arguments, _) => arguments.iter().any(|it| self.indexes_steadily(it)),
            Expr::Operation(_, operands, _) => {
                use Intrinsic::{Load, Ref, Set, Store};
                matches!(code.intrinsic(), Some((Ref | Set | Load(_) | Store(_), _, [_, index, ..]))
                    if self.motion(index) == Motion::Steady)
                    || operands.iter().any(|it| self.indexes_steadily(it))
            }
            Expr::Block(statements, result) => {
                statements.iter().any(|statement| self.statement(statement))
                    || self.indexes_steadily(result)
            }
            _ => false,
        }
    }

    fn statement(&mut self, statement: &'a Statement) -> bool {
        let (motion, code) = match statement {
            Statement::Let(_, code) => (self.motion(code), code),
            Statement::Receive(_, code, _) | Statement::Effect(code) => (Motion::Other, code),
            Statement::Fix(_) => return false,
        };
        self.motions.extend(statement.bound().into_iter().map(|var| (var, motion)));
        self.indexes_steadily(code)
    }
}
