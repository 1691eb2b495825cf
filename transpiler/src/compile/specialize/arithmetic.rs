//! The plans for primitives on numbers.
//!
//! An `fx` or `fl` primitive is its generic twin after a check of the operands' types.

use super::plan::Plan;
use super::types::{Range, Type};
use crate::ir::Constant;
use crate::ir::cfg::Atom;
use crate::ir::inline::Spelling::{self, Function, Infix, OfDouble, Prefix};
use schemite_runtime::primitives::{Intrinsic, Relation};
use schemite_runtime::value::Value;

/// The fixnums that a double holds exactly.
const EXACT_IN_DOUBLES: Range = Range(-(1 << 53), 1 << 53);

/// How Rust does `+`, `-` or `*`: its operator on doubles, and functions of the runtime.
struct Operation {
    on_doubles: &'static str,
    on_fixnums: &'static str,
    fits: &'static str,
    generic: &'static str,
    exactly: fn(i128, i128) -> i128,
}

/// The same for a comparison.
pub(super) struct Comparison {
    on_doubles: &'static str,
    pub on_fixnums: &'static str,
    generic: &'static str,
}

pub(super) fn comparison(relation: Relation) -> Comparison {
    let (on_doubles, on_fixnums, generic) = match relation {
        Relation::Equal => ("==", "is_eq", "equal"),
        Relation::Less => ("<", "is_less", "less"),
        Relation::Greater => (">", "is_greater", "greater"),
        Relation::AtMost => ("<=", "is_at_most", "less_or_equal"),
        Relation::AtLeast => (">=", "is_at_least", "greater_or_equal"),
    };
    Comparison { on_doubles, on_fixnums, generic }
}

fn operation(intrinsic: Intrinsic) -> Option<Operation> {
    let (on_doubles, on_fixnums, fits, generic, exactly): (_, _, _, _, fn(_, _) -> _) =
        match intrinsic {
            Intrinsic::Add => ("+", "sum", "sum_fits", "add", |a, b| a + b),
            Intrinsic::Subtract => ("-", "difference", "difference_fits", "subtract", |a, b| a - b),
            Intrinsic::Multiply => ("*", "product", "product_fits", "multiply", |a, b| a * b),
            _ => return None,
        };
    Some(Operation { on_doubles, on_fixnums, fits, generic, exactly })
}

/// What does to any flonum what the intrinsic does to one operand.
fn unary(intrinsic: Intrinsic) -> Option<Spelling> {
    Some(match intrinsic {
        Intrinsic::Subtract => Prefix("-"),
        Intrinsic::Abs => OfDouble("abs"),
        Intrinsic::Floor => OfDouble("floor"),
        Intrinsic::Ceiling => OfDouble("ceil"),
        Intrinsic::Truncate => OfDouble("trunc"),
        Intrinsic::Round => OfDouble("round_ties_even"),
        Intrinsic::SquareRoot => OfDouble("sqrt"),
        _ => return None,
    })
}

impl Plan<'_> {
    /// Completes the plan, if its primitive is one of those.
    pub fn on_numbers(&mut self, intrinsic: Intrinsic) -> Option<()> {
        let (domain, operands) = (self.domain(), self.operands.to_vec());
        match (intrinsic, &self.types[..]) {
            (Intrinsic::Inexact, [Type::Flonum]) if domain == Type::Any => {
                self.give(operands[0].clone(), Type::Flonum);
                Some(())
            }
            (Intrinsic::Inexact, [given]) if given.meet(domain).is(Type::FIXNUM) == Some(true) => {
                self.demand(0, Type::FIXNUM);
                self.compute(Function("to_double"), operands, Type::Flonum);
                Some(())
            }
            (Intrinsic::KeepsFlonum, [Type::Flonum]) => {
                self.result = Type::Flonum;
                Some(())
            }
            (Intrinsic::Compare(relation), [_, _]) | (Intrinsic::CompareToZero(relation), [_]) => {
                self.demand_all(domain);
                self.compare(relation)
            }
            (_, [_, _]) if let Some(operation) = operation(intrinsic) => {
                self.demand_all(domain);
                self.combine(&operation, domain == Type::FIXNUM)
            }
            (Intrinsic::Divide, [_, _]) => {
                self.demand_all(domain);
                self.on_doubles(Infix("/"), operands, |_| true, Type::Flonum)
            }
            (_, [_])
                if domain != Type::FIXNUM
                    && let Some(spelling) = unary(intrinsic) =>
            {
                self.demand_all(domain);
                self.on_doubles(spelling, operands, |_| false, Type::Flonum)
            }
            (_, [_, _]) if domain != Type::Flonum => {
                self.on_integers(intrinsic, domain == Type::FIXNUM)
            }
            _ => None,
        }
    }

    fn demand_all(&mut self, kind: Type) {
        if kind == Type::Any {
            return;
        }
        let places = 0..self.operands.len();
        if kind == Type::Flonum {
            // A double would have to be boxed just to be found blameless.
            let unknown: Vec<_> = places.clone().filter(|&p| self.types[p] != kind).collect();
            self.suspects = self.pick(&unknown);
        }
        places.for_each(|place| self.demand(place, kind));
    }

    /// Works on doubles, if the operands are flonums, or one is a fixnum that `can_widen`.
    fn on_doubles(
        &mut self,
        spelling: Spelling,
        operands: Vec<Atom>,
        can_widen: fn(Range) -> bool,
        result: Type,
    ) -> Option<()> {
        let widened = match self.types[..] {
            // The zero that a sign is found by is a fixnum.
            [Type::Flonum] => (operands.len() == 2).then_some(1),
            [Type::Flonum, Type::Flonum] => None,
            [Type::Fixnum(range), Type::Flonum] if can_widen(range) => Some(0),
            [Type::Flonum, Type::Fixnum(range)] if can_widen(range) => Some(1),
            _ => return None,
        };
        self.compute(spelling, operands, result).widened = widened;
        Some(())
    }

    fn compare(&mut self, relation: Relation) -> Option<()> {
        let Comparison { on_doubles: operator, on_fixnums, generic } = comparison(relation);
        let mut operands = self.operands.to_vec();
        operands.resize(2, Atom::Constant(Constant::Immediate(Value::fixnum(0))));
        let is_exact = |range| EXACT_IN_DOUBLES.hull(range) == EXACT_IN_DOUBLES;
        match (self.types[0], self.types.get(1).map_or(Type::Fixnum(Range(0, 0)), |&b| b)) {
            (Type::Fixnum(a), Type::Fixnum(b)) => {
                self.compute(Function(on_fixnums), operands, Type::BOOLEAN);
                self.outcomes = outcomes(relation, a, b).map(|both| both.map(Type::Fixnum).into());
            }
            (Type::Flonum, _) | (_, Type::Flonum) => {
                self.on_doubles(Infix(operator), operands, is_exact, Type::BOOLEAN)?
            }
            // It is mostly flonums whose sign is asked for.
            _ if self.types.len() == 1 && relation != Relation::Equal => return None,
            (Type::Fixnum(_), _) | (_, Type::Fixnum(_)) => {
                self.attempt(generic, operands, Type::BOOLEAN)
            }
            _ => return None,
        }
        Some(())
    }

    fn combine(&mut self, operation: &Operation, must_fit: bool) -> Option<()> {
        let operands = self.pick(&[0, 1]);
        match self.types[..] {
            [Type::Fixnum(a), Type::Fixnum(b)]
                if let Some(range) =
                    a.combine(b, operation.exactly).or(must_fit.then_some(Range::ALL)) =>
            {
                if a.combine(b, operation.exactly).is_none() {
                    self.check(Function(operation.fits), &[0, 1]);
                }
                self.compute(Function(operation.on_fixnums), operands, Type::Fixnum(range));
            }
            // An exact zero does not act as 0.0 does.
            [Type::Flonum, _] | [_, Type::Flonum] => self.on_doubles(
                Infix(operation.on_doubles),
                operands,
                |range| !range.has(0),
                Type::Flonum,
            )?,
            [Type::Fixnum(_), _] | [_, Type::Fixnum(_)] => {
                self.attempt(operation.generic, operands, Type::Any)
            }
            _ => return None,
        }
        Some(())
    }

    /// Divisions, and the operations on bits.
    fn on_integers(&mut self, intrinsic: Intrinsic, must_be_fixnums: bool) -> Option<()> {
        use Intrinsic::{
            And, Div, Ior, Max, Min, Modulo, Quotient, Remainder, Shift, ShiftLeft, ShiftRight, Xor,
        };
        if must_be_fixnums && matches!(intrinsic, And | Ior | Xor) {
            self.demand_all(Type::FIXNUM);
        }
        let range = |operand: Type| match operand {
            Type::Fixnum(range) => Some((range, true)),
            _ => must_be_fixnums.then_some((Range::ALL, false)),
        };
        let ((a, is_a_known), (b, is_b_known)) = match (range(self.types[0]), range(self.types[1]))
        {
            (Some(a), Some(b)) => (a, b),
            (Some((mask @ Range(0.., _), _)), _) | (_, Some((mask @ Range(0.., _), _)))
                if intrinsic == And =>
            {
                self.result = Type::Fixnum(Range(0, mask.1));
                return Some(());
            }
            _ => return None,
        };
        let are_natural = is_a_known && is_b_known && a.0 >= 0 && b.0 >= 0;
        let either = if intrinsic == Ior { "ior" } else { "xor" };
        let (function, result) = match intrinsic {
            And if a.0 >= 0 => (Some("and"), Range(0, a.1)),
            And if b.0 >= 0 => (Some("and"), Range(0, b.1)),
            And => (Some("and"), Range::ALL),
            Ior | Xor if are_natural => {
                (Some(either), Range(0, ((a.1 | b.1) as u64 + 1).next_power_of_two() as i64 - 1))
            }
            Ior | Xor => (Some(either), Range::ALL),
            Quotient | Div if b.0 > 0 => (are_natural.then_some("quotient"), a.hull(Range(0, 0))),
            Modulo if b.0 > 0 => (are_natural.then_some("remainder"), Range(0, b.1 - 1)),
            Remainder if are_natural && b.0 > 0 => (Some("remainder"), Range(0, b.1 - 1)),
            Remainder | Modulo => (None, Range::ALL),
            ShiftRight => (None, a.hull(Range(0, 0))),
            Max | Min => (None, a.hull(b)),
            Div | Shift | ShiftLeft if must_be_fixnums => (None, Range::ALL),
            _ => return None,
        };
        self.types = vec![Type::Fixnum(a), Type::Fixnum(b)];
        match function {
            Some(name) => {
                _ = self.compute(Function(name), self.pick(&[0, 1]), Type::Fixnum(result))
            }
            None => self.result = Type::Fixnum(result),
        }
        Some(())
    }
}

/// The ranges of two fixnums if their comparison is true, and if it is false.
fn outcomes(relation: Relation, a: Range, b: Range) -> [[Range; 2]; 2] {
    let below = |a: Range, b: Range, gap: i64| {
        [a.within(Range(a.0, b.1 - gap)), b.within(Range(a.0 + gap, b.1))]
    };
    let above = |gap| {
        let [b, a] = below(b, a, gap);
        [a, b]
    };
    let other_than = |a: Range, Range(only, greatest): Range| match only == greatest {
        true => a.within(Range(a.0 + i64::from(a.0 == only), a.1 - i64::from(a.1 == only))),
        false => a,
    };
    match relation {
        Relation::Less => [below(a, b, 1), above(0)],
        Relation::AtMost => [below(a, b, 0), above(1)],
        Relation::Greater => [above(1), below(a, b, 0)],
        Relation::AtLeast => [above(0), below(a, b, 1)],
        Relation::Equal => [[a.within(b); 2], [other_than(a, b), other_than(b, a)]],
    }
}
