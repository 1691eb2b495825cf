//! In the low-level language each variable is bound before its use, each jump has its target, and
//! a frame is as large as its return point expects.

use super::{Verdict, require};
use crate::collections::{Map, Set};
use crate::ir::cfg::{Label, Temp};
use crate::ir::lir::{Definition, Kind, Statement};

pub fn definition(definition: &Definition) -> Verdict {
    for clause in definition.procedures.iter().flat_map(|procedure| &procedure.clauses) {
        let labelled =
            clause.functions.iter().filter(|function| !matches!(function.kind, Kind::Direct));
        let functions = labelled.map(|function| (function.label, &function.kind)).collect();
        for function in &clause.functions {
            let bound = function.parameters.iter().flatten().copied().collect();
            let mut verifier = Verifier { functions: &functions, bound, enclosing: Vec::new() };
            verifier
                .block(&function.body)
                .map_err(|fault| format!("in b{}, {fault}", function.label))?;
        }
    }
    Ok(())
}

struct Verifier<'a> {
    functions: &'a Map<Label, &'a Kind>,
    bound: Set<Temp>,
    /// The joins and loops around the statement at hand.
    enclosing: Vec<Label>,
}

impl Verifier<'_> {
    fn block(&mut self, statements: &[Statement]) -> Verdict {
        let outer = self.bound.clone();
        statements.iter().try_for_each(|statement| self.statement(statement))?;
        self.bound = outer;
        Ok(())
    }

    fn statement(&mut self, statement: &Statement) -> Verdict {
        let has_target = match statement {
            Statement::Once(binding) => return self.statement(binding),
            Statement::Break(label, _) | Statement::Continue(label, _) => {
                self.enclosing.contains(label)
            }
            Statement::Jump(label, _) | Statement::Suspend(label, ..) => {
                matches!(self.functions.get(label), Some(Kind::Entry | Kind::Label(_)))
            }
            Statement::Push(slots, label, _) => {
                matches!(self.functions.get(label), Some(Kind::ReturnPoint(expected)) if expected == slots)
            }
            _ => true,
        };
        require(has_target, || "a jump or a frame does not fit its target".into())?;
        // Closures that are made together may capture each other.
        let made = statement.bound();
        let used = statement.atoms().into_iter().filter_map(|atom| atom.temp());
        let unbound =
            used.into_iter().find(|temp| !self.bound.contains(temp) && !made.contains(temp));
        unbound
            .map_or(Ok(()), |temp| Err(format!("variable {temp} is used before it is bound")))?;

        let depth = self.enclosing.len();
        if let Statement::Join(label, ..) | Statement::Loop(label, ..) = statement {
            self.enclosing.push(*label);
        }
        if !statement.inner().is_empty() {
            self.block(statement.inner())?;
        }
        self.enclosing.truncate(depth);
        self.bound.extend(made);
        Ok(())
    }
}
