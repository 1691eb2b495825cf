//! Assigned globals that only ever hold 64-bit words, as the state of a generator does.

use crate::collections::Set;
use crate::compile::plain::flow::Flow;
use crate::ir::tree::{Expr, Operator, TopLevel};
use crate::ir::{Constant, Global};
use schemite_runtime::primitives::vectors;
use schemite_runtime::value::Value;

/// Has each global that is assigned only words, which are mostly bignums, hold a vector of one
/// instead. The next analysis finds that raw. Says whether there were any.
pub fn put_words_in_vectors(
    steps: &mut [&mut TopLevel],
    flow: &Flow,
    is_private: impl Fn(&Global) -> bool,
) -> bool {
    let (mut checked, mut held) = (Set::default(), Set::default());
    for step in steps.iter() {
        step.walk(&mut |code| {
            if let Expr::Operation(Operator::CheckDefined(_), operands, _) = code {
                checked.extend(operands[0].global().cloned());
            }
        });
    }
    for step in steps.iter_mut() {
        let (global, first) = match &mut **step {
            TopLevel::Effect(Expr::Operation(Operator::SetGlobal(global), first, _))
                if flow.of_global(global).are_words() =>
            {
                (global, first)
            }
            TopLevel::Constant(global, Expr::Operation(Operator::MakeBox, first, _))
                if flow.of_global(global).hold_words()
                    && !matches!(
                        first[0],
                        Expr::Constant(Constant::Immediate(Value::UNDEFINED))
                    ) =>
            {
                (global, first)
            }
            _ => continue,
        };
        if is_private(global) && !checked.contains(global) && held.insert(global.clone()) {
            let vector = Expr::Operation(
                Operator::Primitive(&vectors::vector::PRIMITIVE),
                std::mem::take(first),
                None,
            );
            **step = TopLevel::Constant(global.clone(), vector);
        }
    }
    steps
        .iter_mut()
        .flat_map(|step| step.children_mut())
        .for_each(|code| reach_through_vectors(code, &held));
    !held.is_empty()
}

fn reach_through_vectors(code: &mut Expr, held: &Set<Global>) {
    let (global, mut value) = match code {
        Expr::Global(global) if held.contains(global) => (global.clone(), Vec::new()),
        Expr::Operation(Operator::SetGlobal(global), value, _) if held.contains(global) => {
            (global.clone(), std::mem::take(value))
        }
        Expr::Operation(Operator::Unbox | Operator::SetBox, operands, _)
            if let Some(global) = operands[0].global().filter(|it| held.contains(it)).cloned() =>
        {
            (global, operands.split_off(1))
        }
        _ => {
            return code
                .children_mut()
                .into_iter()
                .for_each(|child| reach_through_vectors(child, held));
        }
    };
    value.iter_mut().for_each(|value| reach_through_vectors(value, held));
    let access = if value.is_empty() {
        &vectors::vector_ref::PRIMITIVE
    } else {
        &vectors::vector_set::PRIMITIVE
    };
    let operands =
        [Expr::Global(global), Expr::immediate(Value::fixnum(0))].into_iter().chain(value);
    *code = Expr::Operation(Operator::Primitive(access), operands.collect(), None);
}
