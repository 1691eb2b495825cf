//! Decides where each variable of a mutable top level is kept.
//!
//! Most stay globals. One that may be unbound when it is used, or that `eval` shares, is kept in
//! a cell, and the global holds the cell.

use super::super::Expander;
use super::super::scope::Binding;
use super::{effect, symbol};
use crate::collections::Set;
use crate::ir::Global;
use crate::ir::core::{Expr, Letrec, Variable};
use crate::source::LibraryId;
use schemite_runtime::syntax::{Name, Position};

/// The globals that `bindings` define, in order.
pub(super) fn defined<'a>(bindings: impl Iterator<Item = &'a (Variable, Expr)>) -> Vec<Global> {
    let mut seen = Set::default();
    let globals = bindings.filter_map(|(variable, _)| variable.as_global());
    globals.filter(|global| seen.insert(*global)).cloned().collect()
}

/// The names of the globals of `program` that `bindings` call, and that are not `defined`.
pub(super) fn unknown_operators(
    bindings: &[(Variable, Expr)],
    program: &LibraryId,
    defined: &Set<&Global>,
) -> Vec<Name> {
    let mut names = Vec::new();
    for (_, value) in bindings {
        value.walk(&mut |expression| {
            if let Expr::Call(callee, ..) = expression
                && let Expr::Reference(Variable::Global(global), _) = &**callee
                && global.library == *program
                && !names.contains(&global.name)
                && !defined.contains(global)
            {
                names.push(global.name.clone());
            }
        });
    }
    names
}

/// The global whose cell `expression` works on directly.
pub(super) fn cell_operand(expression: &Expr) -> Option<&Global> {
    match expression {
        Expr::Call(callee, operands, _)
            if let (Expr::Primitive(primitive), [Expr::Reference(variable, _), ..]) =
                (&**callee, &operands[..])
                && matches!(primitive.name, "%variable-define!" | "%variable-bound?") =>
        {
            variable.as_global()
        }
        _ => None,
    }
}

fn reference(global: &Global) -> Expr {
    Expr::Reference(Variable::Global(global.clone()), Position::default())
}

impl Expander<'_> {
    /// Rewrites `body` to use cells where it must, and gives the name and the place of the value
    /// of each `exported` variable.
    pub(super) fn place_variables(
        &mut self,
        body: &mut Letrec,
        exported: &[Global],
        is_open: bool,
    ) -> Vec<(Name, Global)> {
        let library = self.library.clone();
        let named = library.scope.entries().into_iter().filter_map(|entry| match entry {
            (_, 0, Binding::Global(global)) if global.library == library.id => Some(global),
            _ => None,
        });
        let named: Set<Global> = named.collect();
        self.start_with_imports(body, is_open);

        let bound: Set<Global> = defined(body.bindings.iter()).into_iter().collect();
        let mut direct = Set::default();
        for (_, value) in &body.bindings {
            value.walk(&mut |expression| direct.extend(cell_operand(expression).cloned()));
        }
        library.is_open.set(is_open);
        self.warn_of_undefined(body, |global| !bound.contains(global) && !direct.contains(global));
        self.judge_undefined(body);
        let needs_cell = |global: &Global| {
            !bound.contains(global) || direct.contains(global) || is_open && named.contains(global)
        };
        let in_cells: Vec<Global> = library.globals().into_iter().filter(needs_cell).collect();
        let has_cell: Set<Global> = in_cells.iter().cloned().collect();

        let position = Position::default();
        let cells = in_cells.into_iter().map(|global| {
            library.variable(global.index).assignment.set(None);
            let cell = if is_open && named.contains(&global) {
                self.call_primitive("%share-variable", vec![symbol(&global.name)], position)
            } else {
                self.call_primitive("%make-variable", Vec::new(), position)
            };
            (Variable::Global(global), cell)
        });
        let mut bindings: Vec<_> = cells.collect();
        for (variable, mut value) in body.bindings.drain(..) {
            self.use_cells(&mut value, &has_cell);
            bindings.push(match variable.as_global() {
                Some(global) if has_cell.contains(global) => {
                    effect(self.as_statement((variable, value)))
                }
                _ => (variable, value),
            });
        }
        body.bindings = bindings;

        let exported = exported.iter().filter(|global| named.contains(global));
        self.export_variables(exported, &has_cell, body)
    }

    /// Notes the first use of each of the program's globals that `is_undefined`.
    fn warn_of_undefined(&self, body: &Letrec, is_undefined: impl Fn(&Global) -> bool) {
        let mut seen = Set::default();
        for (_, value) in &body.bindings {
            value.walk(&mut |expression| {
                if let Expr::Reference(variable, at) | Expr::Assignment(variable, _, at) =
                    expression
                    && let Some(global) = variable.as_global()
                    && global.library == self.library.id
                    && is_undefined(global)
                    && seen.insert(global)
                {
                    let problem = self.unbound(&global.name, &self.library.scope, *at);
                    self.library.undefined.borrow_mut().push(*problem);
                }
            });
        }
    }

    fn use_cells(&self, expression: &mut Expr, has_cell: &Set<Global>) {
        if cell_operand(expression).is_some()
            && let Expr::Call(_, operands, _) = expression
        {
            return operands[1..].iter_mut().for_each(|operand| self.use_cells(operand, has_cell));
        }
        expression.for_each_child_mut(&mut |child| self.use_cells(child, has_cell));
        let (global, value, position) = match expression {
            Expr::Reference(Variable::Global(global), position) if has_cell.contains(global) => {
                (global, None, *position)
            }
            Expr::Assignment(Variable::Global(global), value, position)
                if has_cell.contains(global) =>
            {
                (global, Some(std::mem::replace(&mut **value, Expr::VOID)), *position)
            }
            _ => return,
        };
        let name = if value.is_some() { "%variable-set!" } else { "%variable-ref" };
        let operands = [reference(global), symbol(&global.name)].into_iter().chain(value);
        *expression = self.call_primitive(name, operands.collect(), position);
    }
}
