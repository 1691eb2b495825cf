//! Puts a plain procedure in the shape that Rust's statements can follow.
//!
//! Each loop is bound just around the code that enters it. Each effect is in a statement or in tail
//! position, so that no operand has one, and at a checkpoint all that is pending has a name.

use super::effects::Effects;
use super::variables::mentions;
use crate::collections::{Set, components};
use crate::ir::Var;
use crate::ir::tree::{Expr, Lambda, Statement};

pub type Group = Vec<(Var, Lambda)>;

pub fn sink_loops(code: &mut Expr, loops: &Set<Var>) {
    code.children_mut().into_iter().for_each(|child| sink_loops(child, loops));
    let Expr::Block(statements, result) = code else { return };
    let (before, mut rest) = (std::mem::take(statements), result.take());
    for statement in before.into_iter().rev() {
        match statement {
            Statement::Fix(group) if loops.contains(&group[0].0) => sink_apart(group, &mut rest),
            other => rest = Expr::block(vec![other], rest),
        }
    }
    *code = rest;
}

/// Sinks the loops of `group`, in parts that are as small as can be.
fn sink_apart(group: Group, code: &mut Expr) {
    let callees = |(_, lambda): &(Var, Lambda)| {
        (0..group.len()).filter(|&n| mentions(&lambda.clauses[0].body, &group[n..=n])).collect()
    };
    let cycles = components(&Vec::from_iter(group.iter().map(callees)));
    let mut members = Vec::from_iter(group.into_iter().map(Some));
    for cycle in cycles.into_iter().rev() {
        let mut cycle =
            Vec::from_iter(cycle.into_iter().filter_map(|member| members[member].take()));
        nest(&mut cycle, |member| mentions(code, member));
        sink(cycle, code);
    }
}

/// Puts loops that jump to each other inside the one that `is_entered`, if only one is.
pub fn nest(group: &mut Group, is_entered: impl Fn(&[(Var, Lambda)]) -> bool) {
    let entered =
        (0..group.len()).filter(|&index| group.len() > 1 && is_entered(&group[index..=index]));
    if let [entered] = Vec::from_iter(entered)[..] {
        let mut first = group.remove(entered);
        sink_apart(std::mem::take(group), &mut first.1.clauses[0].body);
        group.push(first);
    }
}

fn sink(group: Group, code: &mut Expr) {
    let is_jump = matches!(code, Expr::Call(callee, ..) if mentions(callee, &group));
    let mut users = code.children_mut();
    users.retain(|child| mentions(child, &group));
    match users.pop() {
        None => {}
        Some(only) if users.is_empty() && !is_jump => sink(group, only),
        Some(_) => *code = Expr::block(vec![Statement::Fix(group)], code.take()),
    }
}

pub fn name_effects(code: &mut Expr, effects: &Effects) {
    code.children_mut().into_iter().for_each(|child| name_effects(child, effects));
    let mut before = Vec::new();
    match code {
        Expr::If(parts) => name_operands(&mut parts[..1], effects, &mut before),
        Expr::Call(_, operands, _) | Expr::Operation(_, operands, _) => {
            name_operands(operands, effects, &mut before)
        }
        Expr::Block(statements, result) => {
            for mut statement in std::mem::take(statements) {
                if let Statement::Receive(_, values, _) = &mut statement {
                    name_operands(std::slice::from_mut(values), effects, &mut before);
                }
                before.push(statement);
            }
            *code = result.take();
        }
        _ => {}
    }
    *code = Expr::block(before, code.take());
}

/// Binds the operands up to the last that has an effect, in their order.
fn name_operands(operands: &mut [Expr], effects: &Effects, before: &mut Vec<Statement>) {
    let count = operands.iter().rposition(|operand| effects.changes(operand)).map_or(0, |n| n + 1);
    for operand in &mut operands[..count] {
        if !matches!(operand, Expr::Constant(_) | Expr::Local(_) | Expr::Primitive(_)) {
            let var = Var::temporary();
            before.push(Statement::Let(var.clone(), operand.take()));
            *operand = Expr::Local(var);
        }
    }
}
