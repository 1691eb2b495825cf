//! Exports a variable that is kept in a cell, which only its own program knows how to read.

use super::super::Expander;
use crate::collections::{Map, Set};
use crate::ir::core::{Clause, Expr, Lambda, Letrec, Variable};
use crate::ir::{Global, Var};
use schemite_runtime::syntax::{Name, Position};

/// The last value that `body` defines the variable in each cell as.
fn last_values(body: &Letrec) -> Map<&Global, &Expr> {
    let mut values = Map::default();
    for (_, value) in &body.bindings {
        value.walk(&mut |expression| {
            if let Some(global) = super::cells::cell_operand(expression)
                && let Expr::Call(_, operands, _) = expression
                && let [_, value] = &operands[..]
            {
                values.insert(global, value);
            }
        });
    }
    values
}

impl Expander<'_> {
    /// The name and the place of each `exported` variable. For one in a cell, that is a new global.
    pub(super) fn export_variables<'a>(
        &self,
        exported: impl Iterator<Item = &'a Global>,
        has_cell: &Set<Global>,
        body: &mut Letrec,
    ) -> Vec<(Name, Global)> {
        let values = last_values(body);
        let mut stand_ins = Vec::new();
        let mut place = |global: &Global| {
            if !has_cell.contains(global) {
                return global.clone();
            }
            let stand_in = self.library.add_global(global.name.clone());
            let definition = self.library.variable(global.index).definition.get();
            self.library.variable(stand_in.index).definition.set(definition);
            let value = self.content_of(global, values.get(global).copied());
            stand_ins.push((Variable::Global(stand_in.clone()), value));
            stand_in
        };
        let places = exported.map(|global| (global.name.clone(), place(global))).collect();
        body.bindings.append(&mut stand_ins);
        places
    }

    /// What stands for the content of the cell in `global`: if it is `defined` as a procedure, one
    /// that calls whatever the cell holds by then, and else its value once the program has run.
    fn content_of(&self, global: &Global, defined: Option<&Expr>) -> Expr {
        let position = Position::default();
        let cell = || Expr::Reference(Variable::Global(global.clone()), position);
        let content = || {
            self.call_primitive(
                "%variable-ref",
                vec![cell(), super::symbol(&global.name)],
                position,
            )
        };
        let forward = |clause: &Clause| {
            let parameters: Vec<Var> =
                clause.parameters.iter().map(|p| Var::new(p.name().clone())).collect();
            let operands = parameters.iter().map(Expr::local);
            let body = if clause.has_rest {
                self.call_primitive(
                    "apply",
                    [content()].into_iter().chain(operands).collect(),
                    position,
                )
            } else {
                Expr::Call(Box::new(content()), operands.collect(), position)
            };
            Clause { parameters, has_rest: clause.has_rest, body }
        };
        match defined {
            Some(Expr::Lambda(Lambda { name, clauses, position })) => Expr::Lambda(Lambda {
                name: name.clone(),
                clauses: clauses.iter().map(forward).collect(),
                position: *position,
            }),
            _ => {
                let is_bound = self.call_primitive("%variable-bound?", vec![cell()], position);
                Expr::conditional(is_bound, content(), Expr::VOID)
            }
        }
    }
}
