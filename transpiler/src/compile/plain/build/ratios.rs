//! Quotients of integers that are made inexact at once, and so need never be ratios.

use super::{Builder, Demand, Typed};
use crate::ir::plain::{Expr, Type};
use crate::ir::tree;
use schemite_runtime::primitives::{Intrinsic, Primitive, Type as Declared};

/// An operation that rounds the quotient of two `terms`.
pub enum Rounding<'a> {
    Inexact {
        terms: &'a [tree::Expr],
    },
    WithFlonum {
        operation: Intrinsic,
        terms: &'a [tree::Expr],
        flonum: &'a tree::Expr,
        is_first: bool,
    },
}

fn is_generic(primitive: &Primitive) -> bool {
    primitive.signature.argument(0) == Declared::Number
}

impl<'a> Builder<'a> {
    fn is_likely(&self, code: &tree::Expr, number: Type) -> bool {
        self.unit.flow.of_expression(code).as_number() == Some(number)
    }

    /// The operands of `code`, if it divides likely integers.
    fn terms(&self, code: &'a tree::Expr) -> Option<&'a [tree::Expr]> {
        let (Intrinsic::Divide, divide, terms @ [_, _]) = code.intrinsic()? else { return None };
        let are_integers = terms.iter().all(|term| self.is_likely(term, Type::FIXNUM));
        (is_generic(divide) && are_integers).then_some(terms)
    }

    pub(super) fn rounding(
        &self,
        primitive: &Primitive,
        operands: &'a [tree::Expr],
    ) -> Option<Rounding<'a>> {
        use Intrinsic::{Add, Divide, Inexact, Multiply, Subtract};
        match (primitive.signature.intrinsic.filter(|_| is_generic(primitive))?, operands) {
            (Inexact, [quotient]) => Some(Rounding::Inexact { terms: self.terms(quotient)? }),
            (operation @ (Add | Subtract | Multiply | Divide), [a, b]) => {
                let is_first = self.is_likely(b, Type::Float);
                let (quotient, flonum) = if is_first { (a, b) } else { (b, a) };
                let terms = self.terms(quotient).filter(|_| self.is_likely(flonum, Type::Float))?;
                Some(Rounding::WithFlonum { operation, terms, flonum, is_first })
            }
            _ => None,
        }
    }

    /// The result, unless an operand gives no value.
    pub(super) fn round(&mut self, rounding: Rounding<'a>) -> Option<Typed> {
        match rounding {
            Rounding::Inexact { terms } => self.quotient("inexact_ratio", terms, Type::Float),
            Rounding::WithFlonum { operation, terms, flonum, is_first } => {
                let quotient = self.quotient("rounded_ratio", terms, Type::Real)?;
                let flonum = Some(self.value(flonum, Demand::Exact)).filter(|it| !it.is_never())?;
                let flonum = Typed::new(self.convert(flonum, &Type::Float), Type::Float);
                let (a, b) = if is_first { (quotient, flonum) } else { (flonum, quotient) };
                self.on_two_reals(operation, a, b)
            }
        }
    }

    fn quotient(
        &mut self,
        helper: &'static str,
        terms: &'a [tree::Expr],
        known: Type,
    ) -> Option<Typed> {
        let terms: [Typed; 2] = self.operands(terms, |_, _| Demand::Exact)?.try_into().ok()?;
        let terms = terms.map(|term| self.convert(term, &Type::I64));
        Some(Typed::new(Expr::helper(helper, terms).tried(), known))
    }
}
