//! The values of integer constants that are too large for the simplifier, as masks often are.

use crate::collections::Map;
use crate::ir::plain::Range;
use crate::ir::tree::{Expr, TopLevel};
use crate::ir::{Constant, Global};
use schemite_runtime::number::Number;
use schemite_runtime::primitives::{Intrinsic, Type};

#[derive(Default)]
pub struct Constants(Map<Global, i128>);

/// No formula for a constant is nested deeper.
const MAX_DEPTH: usize = 4;

const HALF_WORD_MASK: i128 = (1 << 31) - 1;
const WORD_MODULUS: i128 = 1 << 64;

impl Constants {
    pub fn add(&mut self, steps: &[TopLevel]) {
        for step in steps {
            if let TopLevel::Constant(global, value) = step {
                self.0.extend(self.value(value).map(|n| (global.clone(), n)));
            }
        }
    }

    pub fn value(&self, code: &Expr) -> Option<i128> {
        self.evaluate(code, MAX_DEPTH)
    }

    /// Whether `code` cuts down an integer that is likely to be too large for a fixnum.
    pub fn is_wide_mask(&self, code: &Expr) -> bool {
        use Intrinsic::{And, Modulo, Multiply, Remainder};
        let Some((And | Modulo | Remainder, primitive, [a, b])) = code.intrinsic() else {
            return false;
        };
        let is_product = |it: &Expr| matches!(it.intrinsic(), Some((Multiply, ..)));
        let has_product = |it: &Expr| match it {
            Expr::Operation(_, terms, _) => is_product(it) || terms.iter().any(is_product),
            _ => false,
        };
        primitive.signature.argument(0) != Type::Fixnum
            && [(a, b), (b, a)].into_iter().any(|(operand, mask)| match self.value(mask) {
                Some(mask @ ..=WORD_MODULUS) if mask > Range::FIXNUM.1 => true,
                Some(HALF_WORD_MASK..=WORD_MODULUS) => has_product(operand),
                _ => false,
            })
    }

    fn evaluate(&self, code: &Expr, depth: usize) -> Option<i128> {
        let (intrinsic, primitive, [a, b]) = (match code {
            Expr::Constant(Constant::Immediate(value)) => return value.as_fixnum().map(i128::from),
            Expr::Constant(constant) => return integer(constant.number()?),
            Expr::Global(global) => return self.0.get(global).copied(),
            _ => code.intrinsic()?,
        }) else {
            return None;
        };
        let depth = depth.checked_sub(1)?;
        let (a, b) = (self.evaluate(a, depth)?, self.evaluate(b, depth)?);
        let power = |base: i128| base.checked_pow(b.try_into().ok()?);
        match intrinsic {
            _ if !matches!(primitive.signature.result, Type::Number | Type::ExactInteger) => None,
            Intrinsic::Add => a.checked_add(b),
            Intrinsic::Subtract => a.checked_sub(b),
            Intrinsic::Multiply => a.checked_mul(b),
            Intrinsic::Power => power(a),
            Intrinsic::Shift | Intrinsic::ShiftLeft => a.checked_mul(power(2)?),
            _ => None,
        }
    }
}

pub fn integer(number: &Number) -> Option<i128> {
    match number {
        Number::Small(n) => Some((*n).into()),
        Number::Big(n) => n.try_into().ok(),
        _ => None,
    }
}
