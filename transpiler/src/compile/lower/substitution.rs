//! Marks the statements whose result is used just once, so that they can be written inside that
//! use, and drops those that have no use and no effect.

use crate::collections::Map;
use crate::ir::cfg::{Atom, Step, Temp};
use crate::ir::lir::Statement;

pub fn substitute(statements: &mut Vec<Statement>) {
    visit(statements, &mut Map::default());
}

/// The variable that `statement` binds, if that is all that it does.
fn pure_binding(statement: &Statement) -> Option<Option<Temp>> {
    match statement {
        Statement::Load(temp, _) | Statement::LoadCaptured(temp, ..) => Some(Some(*temp)),
        Statement::Step(step @ (Step::Bind(..) | Step::Compute(..) | Step::Operate(..)), _) => {
            super::cost::is_movable(step).then(|| step.bound().pop())
        }
        _ => None,
    }
}

/// `uses` counts the uses in the statements that follow.
fn visit(statements: &mut Vec<Statement>, uses: &mut Map<Temp, usize>) {
    let mut kept = Vec::new();
    for mut statement in std::mem::take(statements).into_iter().rev() {
        let count = pure_binding(&statement)
            .map(|bound| bound.and_then(|temp| uses.get(&temp).copied()).unwrap_or(0));
        if count == Some(0) {
            continue;
        }
        for temp in &statement.bound() {
            uses.remove(temp);
        }
        statement.inner_mut().into_iter().for_each(|inner| visit(inner, uses));
        let used = statement.atoms().into_iter().filter_map(|atom: Atom| atom.temp());
        used.for_each(|temp| *uses.entry(temp).or_default() += 1);
        kept.push(if count == Some(1) { Statement::Once(Box::new(statement)) } else { statement });
    }
    statements.extend(kept.into_iter().rev());
}
