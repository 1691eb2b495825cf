//! What a program's code can come to use, in the libraries that it imports.

use crate::collections::Set;
use crate::expand::Libraries;
use crate::ir::Global;
use crate::ir::core::Expr;
use crate::source::LibraryId;
use schemite_runtime::syntax::Name;

#[derive(Default)]
pub(super) struct Reach {
    pub has_eval: bool,
    /// Whether code that is yet to come may use anything.
    is_unlimited: bool,
    /// The variables of other libraries.
    globals: Set<Global>,
    /// The primitives and built-in variables that are named as mutators are.
    mutators: Set<Name>,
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
                self.has_eval |= primitive.is(schemite_runtime::primitives::Intrinsic::Eval);
                self.note_name(primitive.name);
            }
            Expr::Reference(variable, _) | Expr::Assignment(variable, ..) => {
                let foreign = variable.as_global().filter(|global| global.library != *program);
                let new = foreign.filter(|&global| self.globals.insert(global.clone()));
                new.filter(|global| global.library.built_in).inspect(|it| self.note_name(&it.name));
                self.pending.extend(new.cloned());
            }
            _ => {}
        });
    }

    fn note_name(&mut self, name: &str) {
        self.mutators.extend(name.ends_with('!').then(|| Name::new(name)));
    }

    /// Whether it includes a mutator with one of these `words` in its name.
    pub fn can_mutate(&self, words: &[&str]) -> bool {
        let is_wanted = |name: &Name| name.split(['-', '!']).any(|word| words.contains(&word));
        self.is_unlimited || self.mutators.iter().any(is_wanted)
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
