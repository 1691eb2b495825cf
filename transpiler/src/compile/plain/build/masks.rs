//! Masks: operations whose results depend only on the low 64 bits of an operand.

use super::Demand;
use crate::collections::Set;
use crate::compile::plain::constants::Constants;
use crate::ir::Var;
use crate::ir::plain::Range;
use crate::ir::tree::{Expr, Statement};
use schemite_runtime::primitives::{Intrinsic, Type};

/// Below this, a modulus gains little from wrapping or from 128 bits, and may well meet negatives.
const LARGE_MODULUS: i128 = 1 << 31;

/// Whether `modulus` is a power of two, up to 2^64.
pub fn is_binary_modulus(modulus: i128) -> bool {
    modulus > 0 && modulus.count_ones() == 1 && Range::U64.has(modulus - 1)
}

/// What is needed of the operand at `index`, when `demand` is made of the operation `code`.
pub fn operand_demand(code: &Expr, index: usize, demand: Demand, constants: &Constants) -> Demand {
    use Intrinsic::*;
    let Some((intrinsic, primitive, operands)) = code.intrinsic() else { return Demand::Boxed };
    let other =
        operands.get(index ^ 1).filter(|_| operands.len() == 2).and_then(|it| constants.value(it));
    let passed =
        |demands: &[Demand]| if demands.contains(&demand) { demand } else { Demand::Exact };
    match (intrinsic, index, other) {
        _ if matches!(primitive.signature.argument(0), Type::Fixnum | Type::Flonum) => {
            Demand::Exact
        }
        (Cons | ConsStar | List | Vector | MakeRecord | SetCar | SetCdr | Fill | Overwrite, ..) => {
            Demand::Boxed
        }
        _ if operands.len() > 2 => Demand::Exact,
        (And, _, Some(mask)) if Range::U64.has(mask) => Demand::Low,
        (Modulo, 0, Some(modulus)) if is_binary_modulus(modulus) => Demand::Low,
        (Remainder, 0, Some(modulus @ LARGE_MODULUS..)) if is_binary_modulus(modulus) => {
            Demand::LowNatural
        }
        (Modulo | Remainder, 0, Some(modulus)) if modulus > 2 * LARGE_MODULUS => Demand::Wide,
        (ShiftRight, 0, Some(32..)) | (Shift, 0, Some(..=-32)) => Demand::Wide,
        (Add | Multiply, ..) | (ShiftLeft, 0, _) | (Shift, 0, Some(0..)) => {
            passed(&[Demand::Low, Demand::LowNatural, Demand::Wide])
        }
        (Subtract | And | Ior | Xor | Complement, ..) => passed(&[Demand::Low]),
        _ => Demand::Exact,
    }
}

/// The variables of `body` of which no more is ever needed than the low 64 bits.
pub fn masked_variables(body: &Expr, constants: &Constants) -> Set<Var> {
    let mut finder = Finder { constants, masked: Set::default(), exact: Set::default() };
    finder.visit(body, Demand::Exact);
    let Finder { mut masked, exact, .. } = finder;
    masked.retain(|var| !exact.contains(var));
    masked
}

struct Finder<'a> {
    constants: &'a Constants,
    masked: Set<Var>,
    exact: Set<Var>,
}

impl Finder<'_> {
    /// Goes backwards, so that all the uses of a variable are seen before its binding.
    fn visit(&mut self, code: &Expr, demand: Demand) {
        match code {
            Expr::Local(var) if demand == Demand::Low => _ = self.masked.insert(var.clone()),
            Expr::Local(var) => _ = self.exact.insert(var.clone()),
            Expr::Operation(_, operands, _) => {
                for (index, operand) in operands.iter().enumerate() {
                    self.visit(operand, operand_demand(code, index, demand, self.constants));
                }
            }
            Expr::If(parts) => parts
                .iter()
                .zip([Demand::Exact, demand, demand])
                .for_each(|(it, demand)| self.visit(it, demand)),
            Expr::Block(statements, result) => {
                self.visit(result, demand);
                for statement in statements.iter().rev() {
                    let is_masked = matches!(statement, Statement::Let(var, _)
                        if self.masked.contains(var) && !self.exact.contains(var));
                    let demand = if is_masked { Demand::Low } else { Demand::Exact };
                    statement.for_each_child(&mut |child| self.visit(child, demand));
                }
            }
            _ => code.for_each_child(&mut |child| self.visit(child, Demand::Exact)),
        }
    }
}
