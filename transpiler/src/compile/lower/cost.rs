//! What a step takes of the heap and the stack, and whether it can be moved.

use crate::ir::cfg::Step;
use crate::ir::inline::Effect;
use crate::ir::tree::Operator;
use schemite_runtime::primitives::{self, Intrinsic, Primitive};

/// The most fields of an object that generated code allocates itself.
const INLINE_FIELDS: usize = 16;

/// An object that generated code allocates itself.
#[derive(Clone, Copy)]
pub enum Allocation {
    Pair,
    List,
    Vector,
    Values,
    Record,
}

/// What the operation makes, if generated code allocates that.
pub fn allocation(primitive: &Primitive, operands: usize) -> Option<Allocation> {
    match (primitive.signature.intrinsic?, operands) {
        (Intrinsic::Cons, _) => Some(Allocation::Pair),
        (Intrinsic::List, 0..=INLINE_FIELDS) => Some(Allocation::List),
        (Intrinsic::Vector, 1..=INLINE_FIELDS) => Some(Allocation::Vector),
        (Intrinsic::Values, 0 | 2..=INLINE_FIELDS) => Some(Allocation::Values),
        (Intrinsic::MakeRecord, 1..=INLINE_FIELDS) => Some(Allocation::Record),
        _ => None,
    }
}

/// Whether the operands are laid in scratch slots.
fn takes_slice(primitive: &Primitive, operands: usize) -> bool {
    allocation(primitive, operands).is_none()
        && primitive.case(operands).is_some_and(|case| case.takes_slice)
}

/// At least as many words as `step` takes of the heap's reserve, or of scratch slots.
pub fn words(step: &Step) -> usize {
    match step {
        Step::Operate(_, Operator::Primitive(primitive), operands, _) => {
            match (allocation(primitive, operands.len()), operands.len()) {
                (Some(Allocation::Pair), _) => 2,
                (Some(Allocation::List), count) => 2 * count,
                (Some(_), count) => 1 + count,
                (None, count) if takes_slice(primitive, count) => count,
                _ => 0,
            }
        }
        Step::Operate(_, Operator::MakeBox, ..) => 2,
        Step::Close(group) => group.iter().map(|closure| 1 + closure.captured.len()).sum(),
        _ => 0,
    }
}

/// Whether `step` can be put off until something that it reads is changed, or be left out.
pub fn is_movable(step: &Step) -> bool {
    match step {
        Step::Bind(..) | Step::Operate(_, Operator::MakeBox | Operator::Unbox, ..) => true,
        Step::Compute(_, form, _) => matches!(form.effect, Effect::None | Effect::Reads),
        Step::Operate(_, Operator::Primitive(primitive), operands, _) => {
            primitive.signature.effect == primitives::Effect::Pure
                && primitive.signature.is_quick
                && !takes_slice(primitive, operands.len())
        }
        _ => false,
    }
}
