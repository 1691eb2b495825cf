//! Checks what each intermediate language promises, so that a faulty pass is caught at once.

pub mod cfg;
pub mod core;
pub mod lir;
pub mod tree;

use super::Var;
use crate::collections::Set;

/// The first fault that a verifier has found.
pub type Verdict = Result<(), String>;

fn require(holds: bool, fault: impl FnOnce() -> String) -> Verdict {
    if holds { Ok(()) } else { Err(fault()) }
}

/// The local variables of an expression. Each is bound in one place, and used only inside that.
#[derive(Default)]
struct Scopes {
    ever_bound: Set<Var>,
    visible: Set<Var>,
}

impl Scopes {
    fn bind(&mut self, var: &Var) -> Verdict {
        self.visible.insert(var.clone());
        require(self.ever_bound.insert(var.clone()), || format!("`{}` is bound twice", var.name()))
    }

    fn unbind<'a>(&mut self, vars: impl IntoIterator<Item = &'a Var>) {
        vars.into_iter().for_each(|var| _ = self.visible.remove(var));
    }

    fn refer(&self, var: &Var) -> Verdict {
        require(self.visible.contains(var), || format!("`{}` is used out of scope", var.name()))
    }

    fn lambda<E, P>(
        &mut self,
        lambda: &super::Lambda<E, P>,
        body: fn(&mut Self, &E) -> Verdict,
    ) -> Verdict {
        lambda.clauses.iter().try_for_each(|clause| {
            require(!clause.has_rest || !clause.parameters.is_empty(), || {
                "a rest parameter is missing".into()
            })?;
            clause.parameters.iter().try_for_each(|var| self.bind(var))?;
            body(self, &clause.body).map(|()| self.unbind(&clause.parameters))
        })
    }
}

#[cfg(test)]
mod tests {
    use crate::ir::cfg::{Atom, Block, Definition, Environment, Exit, Procedure};
    use crate::ir::lir::{self, Function, Kind, Statement};
    use crate::ir::tree::{Expr, Operator, TopLevel};
    use crate::ir::{Arity, Var, core};

    #[track_caller]
    fn assert_fault(verdict: super::Verdict, fault: &str) {
        assert!(verdict.as_ref().is_err_and(|found| found.contains(fault)), "{verdict:?}");
    }

    #[test]
    fn an_expression_with_a_stray_variable_or_operand_is_refused() {
        let (bound, stray) = (core::Variable::Local(Var::temporary()), Var::temporary());
        let bindings = vec![(bound, core::Expr::local(&stray))];
        assert_fault(
            super::core::body(&core::Letrec { bindings, is_simultaneous: false }),
            "out of scope",
        );
        let effect = |code| super::tree::steps(&[TopLevel::Effect(code)]);
        assert_fault(effect(Expr::Local(stray)), "out of scope");
        assert_fault(effect(Expr::Operation(Operator::Unbox, Vec::new(), None)), "0 operands");
    }

    #[test]
    fn a_graph_with_a_bad_edge_or_an_unbound_variable_is_refused() {
        let verdict = |exit| {
            let clauses = vec![(
                Arity { required: 0, has_rest: false },
                vec![Block { exit, ..Block::default() }],
            )];
            let environment = Environment::Static;
            let procedure = Procedure {
                name: None,
                site: None,
                itself: 0,
                clauses,
                escapes: true,
                environment,
            };
            super::cfg::definition(
                &Definition { procedures: vec![procedure], ..Definition::default() },
                true,
            )
        };
        assert_eq!(verdict(Exit::Jump(0, Vec::new())), Ok(()));
        assert_fault(verdict(Exit::Jump(1, Vec::new())), "leads to no block");
        assert_fault(verdict(Exit::Jump(0, vec![Atom::Static(0)])), "does not pass");
        assert_fault(verdict(Exit::Return(Atom::Temp(1))), "before it is bound");
    }

    #[test]
    fn a_function_with_a_bad_frame_or_an_unbound_variable_is_refused() {
        let verdict = |statement| {
            let (kind, parameters) = (Kind::ReturnPoint(2), vec![Some(1)]);
            let functions = vec![Function {
                label: 0,
                kind,
                parameters,
                cost: 0,
                is_cold: false,
                body: vec![statement],
            }];
            let procedures = vec![lir::Procedure { clauses: vec![lir::Clause { functions }] }];
            super::lir::definition(&lir::Definition { outline: Definition::default(), procedures })
        };
        assert_eq!(verdict(Statement::Push(2, 0, None)), Ok(()));
        assert_fault(verdict(Statement::Push(1, 0, None)), "does not fit its target");
        assert_fault(verdict(Statement::Return(Atom::Temp(2))), "before it is bound");
    }
}
