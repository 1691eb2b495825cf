//! What a program's code can come to use, in the libraries that it imports.

use crate::collections::Set;
use crate::expand::Libraries;
use crate::ir::Global;
use crate::ir::core::Expr;
use crate::source::LibraryId;

#[derive(Default)]
pub(super) struct Reach {
    pub has_eval: bool,
    /// Whether code that is yet to come may use anything.
    is_unlimited: bool,
    /// The variables of other libraries.
    globals: Set<Global>,
    pending: Vec<Global>,
}

impl Reach {
    pub fn everything() -> Reach {
        Reach { has_eval: true, is_unlimited: true, ..Reach::default() }
    }

    /// What `code`, which is all of `program`, can use.
    pub fn of<'a>(
        libraries: &Libraries,
        program: &LibraryId,
        code: impl Iterator<Item = &'a Expr>,
    ) -> Reach {
        let mut reach = Reach::default();
        code.for_each(|expression| reach.add(expression, program));
        while let Some(global) = reach.pending.pop() {
            let library = libraries.library(&global.library);
            for (variable, value) in library.body.get().iter().flat_map(|body| &body.bindings) {
                if variable.as_global() == Some(&global) {
                    reach.add(value, program);
                }
            }
        }
        reach
    }

    fn add(&mut self, code: &Expr, program: &LibraryId) {
        code.walk(&mut |expression| match expression {
            Expr::Primitive(primitive) => {
                self.has_eval |= primitive.is(schemite_runtime::primitives::Intrinsic::Eval)
            }
            Expr::Reference(variable, _) | Expr::Assignment(variable, ..) => {
                let foreign = variable.as_global().filter(|global| global.library != *program);
                let new = foreign.filter(|&global| self.globals.insert(global.clone()));
                self.pending.extend(new.cloned());
            }
            _ => {}
        });
    }

    /// Whether it includes any variable of the built-in library called `name`.
    pub fn includes_library(&self, name: &str) -> bool {
        self.globals.iter().any(|global| global.library.built_in && *global.library.name == *name)
    }

    /// Whether it includes the variable `name` of a built-in library.
    pub fn includes(&self, name: &str) -> bool {
        self.is_unlimited
            || self.globals.iter().any(|global| global.library.built_in && *global.name == *name)
    }
}
