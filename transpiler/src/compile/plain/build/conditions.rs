//! Tests, and what their outcomes say of the ranges of variables.

use super::conversions::leave;
use super::{Builder, Demand, Typed};
use crate::ir::plain::{Expr, Range, Type, Variable};
use crate::ir::{Constant, tree};
use schemite_runtime::primitives::{Intrinsic, Primitive, Relation, Type as Declared};
use schemite_runtime::value::Value;

type Ranges = Vec<(Variable, Range)>;

/// The integers that a double holds exactly.
const EXACT_IN_DOUBLES: Range = Range(-(1 << 53), 1 << 53);

pub struct Condition {
    pub code: Expr,
    pub when_true: Ranges,
    pub when_false: Ranges,
}

impl Condition {
    fn of(code: Expr) -> Condition {
        Condition { code, when_true: Vec::new(), when_false: Vec::new() }
    }

    pub fn negated(self) -> Condition {
        Condition {
            code: self.code.negated(),
            when_true: self.when_false,
            when_false: self.when_true,
        }
    }
}

fn truth(code: &tree::Expr) -> Option<bool> {
    match code {
        tree::Expr::Constant(constant) => {
            Some(!matches!(constant, Constant::Immediate(Value::FALSE)))
        }
        _ => None,
    }
}

fn operator(relation: Relation) -> &'static str {
    match relation {
        Relation::Equal => "==",
        Relation::Less => "<",
        Relation::Greater => ">",
        Relation::AtMost => "<=",
        Relation::AtLeast => ">=",
    }
}

pub fn ordered(relation: Relation, a: Expr, b: Expr) -> Expr {
    Expr::Ordered(operator(relation), Box::new([a, b]))
}

impl<'a> Builder<'a> {
    /// Runs `job` for code that is only run when the variables are in these `ranges`.
    pub(super) fn assuming<R>(&mut self, ranges: &Ranges, job: impl FnOnce(&mut Self) -> R) -> R {
        self.scoped(|this| {
            ranges.iter().for_each(|&(variable, range)| this.narrow(variable, range));
            job(this)
        })
    }

    /// Whether `code` is true, unless it gives no value.
    pub(super) fn condition(&mut self, code: &'a tree::Expr) -> Option<Condition> {
        match (code, code.intrinsic()) {
            _ if let Some(truth) = truth(code) => Some(Condition::of(Expr::Bool(truth))),
            (tree::Expr::If(parts), _)
                if parts[1..].iter().all(|arm| !self.unit.survey.raises(arm))
                    && let Some(connected) = self.connective(parts) =>
            {
                connected
            }
            (_, Some((Intrinsic::Not, _, [operand]))) => {
                self.condition(operand).map(Condition::negated)
            }
            (_, Some((Intrinsic::Compare(relation), primitive, operands @ [_, _])))
            | (_, Some((Intrinsic::CompareToZero(relation), primitive, operands @ [_]))) => {
                let values = self.operands(operands, |_, _| Demand::Exact)?;
                self.compare(relation, primitive, operands, values.clone())
                    .or_else(|| Some(Condition::of(self.call_primitive(primitive, values).code)))
            }
            _ => Some(Condition::of(match self.value(code, Demand::Exact) {
                Typed { known: Type::Never, .. } => return None,
                Typed { code, known: Type::Bool } => code,
                Typed { code, known } if known != Type::Value && code.is_atomic() => {
                    Expr::Bool(true)
                }
                other => self.boxed(other).method("is_true", []),
            })),
        }
    }

    /// The truth of a constant, or of one after a comparison that is only there to check its operands
    /// and that cannot fail.
    fn evident_truth(&mut self, code: &'a tree::Expr) -> Option<bool> {
        let tree::Expr::Block(statements, result) = code else { return truth(code) };
        let [tree::Statement::Effect(check)] = &statements[..] else { return None };
        let (Intrinsic::Compare(_), _, operands) = check.intrinsic()? else { return None };
        operands
            .iter()
            .all(|it| matches!(it, tree::Expr::Local(_) | tree::Expr::Constant(_)))
            .then_some(())?;
        truth(result).filter(|_| self.condition(check).is_some_and(|mut it| !it.code.may_leave()))
    }

    /// The condition for a conditional that is an `and` or an `or`, if it is one.
    fn connective(&mut self, [test, yes, no]: &'a [tree::Expr; 3]) -> Option<Option<Condition>> {
        let (goes_on_if, other, otherwise) = match (self.evident_truth(yes), self.evident_truth(no))
        {
            (_, Some(otherwise)) => (true, yes, otherwise),
            (Some(otherwise), _) => (false, no, otherwise),
            _ => return None,
        };
        let turned = |it: Condition, is_kept: bool| if is_kept { it } else { it.negated() };
        let Some(first) = self.condition(test) else { return Some(None) };
        let first = turned(first, goes_on_if);
        let second = self.assuming(&first.when_true, |this| this.condition(other));
        let second = second.unwrap_or_else(|| Condition::of(leave()));
        let first = turned(first, !otherwise);
        Some(Some(match otherwise {
            false => Condition {
                when_true: [first.when_true, second.when_true].concat(),
                ..Condition::of(Expr::binary("&&", first.code, second.code))
            },
            true => Condition {
                when_false: [first.when_false, second.when_false].concat(),
                ..Condition::of(Expr::binary("||", first.code, second.code))
            },
        }))
    }

    /// A comparison of two `values`, or of one with zero, if it can be made without the primitive.
    fn compare(
        &mut self,
        relation: Relation,
        primitive: &Primitive,
        operands: &[tree::Expr],
        values: Vec<Typed>,
    ) -> Option<Condition> {
        if primitive.signature.argument(0) == Declared::Char {
            let [a, b] = values.try_into().ok()?;
            let [a, b] = [a, b].map(|value| self.convert(value, &Type::Char));
            return Some(Condition::of(ordered(relation, a, b)));
        }
        let mut values = self.numbers(primitive, operands, values)?;
        values.resize(2, Typed::integer(0));
        let [a, b] = values.try_into().ok()?;
        let Some((x, y)) = a.known.range().zip(b.known.range()) else {
            let [a, b] = [a, b].map(|number| match number.known {
                Type::Float => Some(number.code),
                Type::Integer(_, range) if EXACT_IN_DOUBLES.holds(range) => self.inexact(number),
                _ => Some(self.real(number)?.method("unrounded", []).tried()),
            });
            return Some(Condition::of(match relation {
                Relation::Equal => ordered(relation, a?, b?),
                _ => Expr::binary(operator(relation), a?, b?),
            }));
        };
        let width = self.common_width(&[&a, &b], x.hull(y));
        let [when_true, when_false] = outcomes(relation, x, y).map(|ranges| {
            let variables = operands.iter().map(|operand| self.steady_variable(operand));
            variables.zip(ranges).filter_map(|(variable, range)| Some((variable?, range))).collect()
        });
        let code = ordered(relation, self.widened(a, width), self.widened(b, width));
        Some(Condition { code, when_true, when_false })
    }
}

/// The ranges of two integers if their comparison is true, and if it is false.
fn outcomes(relation: Relation, a: Range, b: Range) -> [[Range; 2]; 2] {
    let below = |a: Range, b: Range, gap: i128| {
        [Range(i128::MIN, b.1.saturating_sub(gap)), Range(a.0.saturating_add(gap), i128::MAX)]
    };
    let above = |gap| {
        let [b, a] = below(b, a, gap);
        [a, b]
    };
    let other_than = |a: Range, Range(only, greatest): Range| match only == greatest && a.0 < a.1 {
        true => Range(a.0 + i128::from(a.0 == only), a.1 - i128::from(a.1 == only)),
        false => a,
    };
    match relation {
        Relation::Less => [below(a, b, 1), above(0)],
        Relation::AtMost => [below(a, b, 0), above(1)],
        Relation::Greater => [above(1), below(a, b, 0)],
        Relation::AtLeast => [above(0), below(a, b, 1)],
        Relation::Equal => [[b, a], [other_than(a, b), other_than(b, a)]],
    }
}
