//! The names that are in scope.

use super::{Analysis, Kind, Point, bytes};
use crate::collections::Set;
use crate::expand::scope::Binding;
use crate::ir::core::{Expr, Variable};
use std::ops::Range;

/// A name, and what it stands for.
pub struct Name {
    /// How it is written.
    pub name: String,
    /// What it stands for.
    pub kind: Kind,
}

impl Analysis<'_> {
    /// The names in scope at `point` that have in them what is typed before it, innermost first,
    /// and the range of that.
    pub fn completions(&self, point: Point) -> (Vec<Name>, Range<Point>) {
        let offset = self.text.offset(point);
        let word = self.text.name_at(offset).filter(|word| word.start < offset);
        let typed = word.as_ref().map_or(offset, |word| word.start)..offset;
        let mentions = self.notes().mentions.borrow();
        let mention = mentions.iter().rfind(|it| {
            Some(bytes(it.position)) == word
                && it.identifier.marks() == 0
                && self.is_here(it.position)
        });
        let scope = mention.map(|mention| mention.scope.clone());
        let scope = scope.or_else(|| self.scope_at(self.text.inside_added_brackets(offset)));
        let wanted = self.text.mended.text[typed.clone()].to_lowercase();
        let (mut names, mut seen) = (Vec::new(), Set::default());
        for (name, marks, binding) in
            scope.iter().flat_map(|it| it.outwards()).flat_map(|it| it.entries())
        {
            let is_offered = marks == 0 && name.to_lowercase().contains(&wanted);
            if is_offered && seen.insert(name.clone()) && !self.is_only_used(&binding) {
                let mut written = String::new();
                schemite_runtime::printer::write_symbol(&name, &mut written);
                let name =
                    if name.contains([' ', '(', ')', '|']) { written } else { name.to_string() };
                names.push(Name { name, kind: self.kind_of(&binding) });
            }
        }
        (names, self.text.range(typed))
    }

    /// A mutable top level has a variable for each name that it uses, such as the one being typed.
    fn is_only_used(&self, binding: &Binding) -> bool {
        let Binding::Global(global) = binding else { return false };
        let variable = self.libraries().variable(global);
        !global.library.built_in && variable.definition.get().file == 0 && !variable.is_assigned()
    }

    pub(super) fn kind_of(&self, binding: &Binding) -> Kind {
        match binding {
            Binding::Primitive(_) => Kind::Procedure,
            Binding::Global(global) => {
                let library = self.libraries().library(&global.library);
                let mut definitions = library.body.get().into_iter().flat_map(|it| &it.bindings);
                let is_lambda = definitions.any(|definition| {
                    matches!(definition, (Variable::Global(it), Expr::Lambda(_)) if it.index == global.index)
                });
                match is_lambda || library.variable(global.index).arities.is_some() {
                    true => Kind::Procedure,
                    false => Kind::Variable,
                }
            }
            Binding::Local(_, crate::expand::scope::Local::Macro(_)) => Kind::Syntax,
            Binding::Local(..) => Kind::Variable,
            Binding::Keyword(_) | Binding::GlobalMacro(..) => Kind::Syntax,
        }
    }
}
