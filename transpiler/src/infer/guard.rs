//! Recognises the tests that tell what a variable holds.

use super::code::{Code, primitive_call};
use super::records::RecordId;
use super::standard::{Model, model};
use super::{Kinds, Shape};
use crate::ir::tree::{Expr, Operator, Statement};
use crate::ir::{Constant, Var};
use schemite_runtime::primitives::{Intrinsic, Type};
use schemite_runtime::value::Value;

/// How many predicates in a row are looked into, each of which calls the next.
const MAX_DEPTH: usize = 4;

/// A test that holds only if its `subject` is of some kinds.
#[derive(Clone, Copy)]
pub struct Guard<'a> {
    pub subject: &'a Var,
    pub kinds: Kinds,
    pub record: Option<RecordId>,
    /// Whether it holds of all values of those kinds.
    pub is_exact: bool,
}

impl Guard<'_> {
    /// What the subject may be where the test `holds`, or where it does not.
    pub fn narrow<'s>(&self, shape: &Shape<'s>, holds: bool, code: &Code) -> Shape<'s> {
        let is_known = |wanted| shape.record.is_some_and(|it| code.records.extends(it, wanted));
        let is_closed = !shape.kinds.meets(Kinds::UNKNOWN);
        match (holds, self.record) {
            (true, Some(wanted)) if !(is_closed && is_known(wanted)) => {
                let may_be = shape.kinds.meets(Kinds::RECORD | Kinds::UNKNOWN);
                if may_be { Shape::of_record(wanted) } else { Shape::default() }
            }
            (true, _) => shape.narrowed(self.kinds),
            (false, Some(wanted)) if !is_known(wanted) => shape.clone(),
            (false, _) if !self.is_exact => shape.clone(),
            (false, _) if self.kinds.meets(Kinds::UNKNOWN) => {
                shape.narrowed(Kinds::ANY - self.kinds)
            }
            (false, _) => shape.narrowed(shape.kinds - self.kinds),
        }
    }
}

impl Code {
    pub(super) fn guard<'a>(&'a self, test: &'a Expr) -> Option<Guard<'a>> {
        self.guard_within(test, MAX_DEPTH)
    }

    fn guard_within<'a>(&'a self, test: &'a Expr, depth: usize) -> Option<Guard<'a>> {
        let guard = |tested: &'a Expr, kinds, is_exact| {
            Some(Guard { subject: variable(tested)?, kinds, record: None, is_exact })
        };
        if variable(test).is_some() {
            return guard(test, Kinds::ANY - Kinds::FALSE, true);
        }
        match (test, test.intrinsic()) {
            (_, Some((Intrinsic::Is(wanted), _, [tested]))) => {
                let kinds = Kinds::accepted_as(wanted);
                let is_partial =
                    matches!(wanted, Type::Fixnum | Type::Real) || kinds == Kinds::OTHER;
                guard(tested, kinds, !is_partial)
            }
            (_, Some((Intrinsic::IsRecord, _, [tested, descriptor]))) => {
                let record = Some(self.records.named_by(descriptor)?);
                Some(Guard { record, ..guard(tested, Kinds::RECORD, true)? })
            }
            (_, Some((Intrinsic::Eq | Intrinsic::Equivalent, _, [a, b]))) => match (a, b) {
                (tested, Expr::Constant(constant)) | (Expr::Constant(constant), tested) => {
                    let kinds = Kinds::of_constant(constant);
                    let is_exact = kinds.is_within(Kinds::BOOLEAN | Kinds::NULL);
                    guard(tested, widened(kinds), is_exact)
                }
                _ => None,
            },
            (Expr::Operation(Operator::Primitive(primitive), operands, _), _) => {
                match (primitive.name, &operands[..]) {
                    ("memq" | "memv" | "member", [tested, Expr::Constant(constants)]) => {
                        guard(tested, widened(Shape::of_constant(constants).item().kinds), false)
                    }
                    (name, [tested]) if let Some(Model::Tests(kinds)) = model(name) => {
                        guard(tested, kinds, false)
                    }
                    _ => None,
                }
            }
            (Expr::Call(callee, arguments, _), _) if let [tested] = &arguments[..] => {
                if let Some(&Model::Tests(kinds)) =
                    callee.global().and_then(|it| self.models.get(it))
                {
                    return guard(tested, kinds, false);
                }
                let Expr::Lambda(lambda) = self.definition(callee)? else { return None };
                let clause = &lambda.clauses[lambda.clause_for(1)?];
                let inner = self.predicate(&clause.body, depth.checked_sub(1)?)?;
                let is_of_parameter = !clause.has_rest && *inner.subject == clause.parameters[0];
                Some(Guard { subject: variable(tested).filter(|_| is_of_parameter)?, ..inner })
            }
            _ => None,
        }
    }

    /// The guard that the `body` of a predicate is, or starts with.
    fn predicate<'a>(&'a self, body: &'a Expr, depth: usize) -> Option<Guard<'a>> {
        match body {
            Expr::If(parts) if is_false(&parts[2]) => {
                Some(Guard { is_exact: false, ..self.predicate(&parts[0], depth)? })
            }
            _ => self.guard_within(body, depth),
        }
    }
}

/// The kinds that a value may have been given, if it is equal to a constant of these `kinds`.
fn widened(kinds: Kinds) -> Kinds {
    let with = |group| if kinds.meets(group) { group } else { Kinds::NONE };
    match kinds.meets(Kinds::UNKNOWN) {
        true => Kinds::ANY,
        false => kinds | with(Kinds::INTEGER) | with(Kinds::PAIR),
    }
}

fn variable(expression: &Expr) -> Option<&Var> {
    match expression {
        Expr::Local(var) => Some(var),
        Expr::Operation(Operator::Unbox, place, _) => variable(&place[0]),
        _ => None,
    }
}

pub fn is_false(expression: &Expr) -> bool {
    matches!(expression, Expr::Constant(Constant::Immediate(Value::FALSE)))
}

/// The operand of a `not`.
pub fn negated(test: &Expr) -> Option<&Expr> {
    primitive_call(test, "not")?.first()
}

/// The two sides of an `or`.
pub fn alternatives(test: &Expr) -> Option<(&Expr, &Expr)> {
    if let Expr::Block(statements, result) = test
        && let ([Statement::Let(var, first)], Expr::If(parts)) = (&statements[..], &**result)
        && let [Expr::Local(tested), Expr::Local(given), second] = &**parts
        && tested == var
        && given == var
    {
        return Some((first, second));
    }
    None
}
