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
