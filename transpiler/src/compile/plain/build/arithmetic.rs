//! Arithmetic on numbers of any type, and on flonums.
//!
//! An `fx` or `fl` primitive is its generic twin, with a check of its operands and its result.

use super::conditions::ordered;
use super::integers::Integers;
use super::{Builder, Demand, Typed};
use crate::ir::plain::{Expr, Range, Type, Width};
use crate::ir::tree;
use schemite_runtime::primitives::{Intrinsic, Primitive, Relation, Type as Declared};

fn float(code: Expr) -> Typed {
    Typed::new(code, Type::Float)
}

/// Whether a number may be an exact zero, which does not act as 0.0 does.
fn may_be_zero(number: &Typed) -> bool {
    number.known == Type::Real || number.known.range().is_some_and(|range| range.has(0))
}

impl Builder<'_> {
    /// The `values` as the numbers that `primitive` takes and that they are likely to be, unless one
    /// is likely to be of a kind that is not unboxed.
    pub(super) fn numbers(
        &mut self,
        primitive: &Primitive,
        operands: &[tree::Expr],
        values: Vec<Typed>,
    ) -> Option<Vec<Typed>> {
        let domain = primitive.signature.argument(0);
        let number = |(operand, value): (&tree::Expr, Typed)| {
            let likely = || self.unit.flow.of_expression(operand).as_number();
            let wanted = match (domain, &value.known) {
                (Declared::Flonum, _) => Type::Float,
                (Declared::Fixnum, Type::Integer(..)) => {
                    return Some(self.restrict(value, Width::I64, Range::FIXNUM));
                }
                (Declared::Fixnum, _) => Type::FIXNUM,
                (Declared::Number | Declared::Real, Type::Float | Type::Real)
                | (_, Type::Integer(..) | Type::Wrapped(_)) => return Some(value),
                (Declared::ExactInteger, _) => {
                    likely().filter(|it| *it == Type::U64).unwrap_or(Type::FIXNUM)
                }
                (Declared::Number | Declared::Real, Type::Value) => likely()?,
                _ => return None,
            };
            Some(Typed::new(self.convert(value, &wanted), wanted))
        };
        operands.iter().zip(values).map(number).collect()
    }

    /// The operation `code`, if it is one on numbers and has a form of its own.
    pub(super) fn on_numbers(
        &mut self,
        intrinsic: Intrinsic,
        code: &tree::Expr,
        primitive: &Primitive,
        operands: &[tree::Expr],
        values: &[Typed],
        demand: Demand,
    ) -> Option<Typed> {
        use Declared::{ExactInteger, Fixnum, Flonum, Number, Real};
        let domain = Some(primitive.signature.argument(0))
            .filter(|it| matches!(it, Number | Real | ExactInteger | Fixnum | Flonum))?;
        let mut numbers = self.numbers(primitive, operands, values.to_vec())?;
        // Only these are sure to keep what is not negative so.
        let demand = match (demand, intrinsic) {
            (Demand::LowNatural, Intrinsic::Add | Intrinsic::Multiply | Intrinsic::ShiftLeft) => {
                demand
            }
            (Demand::LowNatural, Intrinsic::Shift) if numbers[1].literal() >= Some(0) => demand,
            (Demand::LowNatural, _) => Demand::Exact,
            _ => demand,
        };
        numbers = numbers.into_iter().map(|number| self.meet_demand(number, demand)).collect();
        if numbers.iter().all(|number| number.known.width().is_some()) {
            let values = self.unit.flow.of_expression(code);
            let demand = if domain == Fixnum { Demand::Exact } else { demand };
            let result = self.on_integers(
                intrinsic,
                Integers { numbers, demand, values, are_fixnums: domain == Fixnum },
            )?;
            return Some(match result.known {
                Type::Integer(..) if domain == Fixnum => {
                    self.restrict(result, Width::I64, Range::FIXNUM)
                }
                _ => result,
            });
        }
        match <[Typed; 2]>::try_from(numbers) {
            Ok([a, b]) => self.on_two_reals(intrinsic, a, b),
            Err(mut numbers) => {
                self.on_one_real(intrinsic, numbers.pop().filter(|_| numbers.is_empty())?)
            }
        }
    }

    pub(super) fn real(&mut self, number: Typed) -> Option<Expr> {
        number.known.is_real().then(|| self.convert(number, &Type::Real))
    }

    /// The double that is nearest to a number.
    pub(super) fn inexact(&self, number: Typed) -> Option<Expr> {
        Some(match number.known {
            _ if let Some(n) = number.literal() => Expr::Float(n as f64),
            Type::Float => number.code,
            Type::Real => number.code.method("inexact", []),
            Type::Integer(..) => number.code.cast("f64"),
            _ => return None,
        })
    }

    /// `number` as a double to add to `other`. An exact zero must keep the sign of a zero there.
    fn summand(&mut self, number: Typed, other: &Expr) -> Option<Expr> {
        if may_be_zero(&number) && !matches!(*other, Expr::Float(x) if x != 0.0) {
            Some(self.real(number)?.method("summand", []))
        } else {
            self.inexact(number)
        }
    }

    pub(super) fn on_two_reals(
        &mut self,
        intrinsic: Intrinsic,
        a: Typed,
        b: Typed,
    ) -> Option<Typed> {
        let has_flonum = a.known == Type::Float || b.known == Type::Float;
        let (operator, method) = match intrinsic {
            Intrinsic::Add => ("+", "plus"),
            Intrinsic::Subtract => ("-", "minus"),
            Intrinsic::Multiply => ("*", "times"),
            Intrinsic::Divide => ("/", "over"),
            Intrinsic::Max | Intrinsic::Min if has_flonum => {
                let extreme = if intrinsic == Intrinsic::Max { "larger" } else { "smaller" };
                return Some(float(
                    Expr::helper(extreme, [self.inexact(a)?, self.inexact(b)?]).tried(),
                ));
            }
            _ => return None,
        };
        let (a, b) = match intrinsic {
            _ if !has_flonum
                || intrinsic == Intrinsic::Multiply && (may_be_zero(&a) || may_be_zero(&b)) =>
            {
                return Some(Typed::new(
                    self.real(a)?.method(method, [self.real(b)?]).tried(),
                    Type::Real,
                ));
            }
            Intrinsic::Add => (self.summand(a.clone(), &b.code)?, self.summand(b, &a.code)?),
            Intrinsic::Subtract => (self.summand(a, &b.code)?, self.inexact(b)?),
            _ => (self.inexact(a)?, self.inexact(b)?),
        };
        Some(float(Expr::binary(operator, a, b)))
    }

    fn on_one_real(&mut self, intrinsic: Intrinsic, number: Typed) -> Option<Typed> {
        let method = match intrinsic {
            Intrinsic::Inexact => return self.inexact(number).map(float),
            Intrinsic::Subtract if number.known == Type::Real => {
                return self.on_two_reals(intrinsic, Typed::integer(0), number);
            }
            _ if number.known != Type::Float => return None,
            Intrinsic::Subtract => return Some(float(Expr::Unary("-", Box::new(number.code)))),
            Intrinsic::Divide => {
                return Some(float(Expr::binary("/", Expr::Float(1.0), number.code)));
            }
            Intrinsic::PrincipalRoot => {
                return Some(float(Expr::helper("sqrt", [number.code]).tried()));
            }
            Intrinsic::Exact => {
                return Some(Typed::new(
                    Expr::helper("exact", [number.code]).tried(),
                    Type::FIXNUM,
                ));
            }
            Intrinsic::Abs => "abs",
            Intrinsic::Floor => "floor",
            Intrinsic::Ceiling => "ceil",
            Intrinsic::Truncate => "trunc",
            Intrinsic::Round => "round_ties_even",
            Intrinsic::SquareRoot => "sqrt",
            _ => return None,
        };
        Some(float(number.code.method(method, [])))
    }

    /// `even?` or `odd?` of an integer.
    pub(super) fn parity(&self, is_even: bool, number: Typed) -> Option<Typed> {
        let width = number.known.width()?;
        let low_bit = Expr::binary("&", number.code, Expr::Integer(1, width));
        let code = ordered(Relation::Equal, low_bit, Expr::Integer((!is_even).into(), width));
        Some(Typed::new(code, Type::Bool))
    }
}
