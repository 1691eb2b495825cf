//! The forms that stand for a run of other forms, in a body as in an expression.

use super::keyword::Keyword;
use super::scope::{Rib, Scope};
use super::{Expander, Form, features};
use crate::diagnostic::{Problem, Result};
use schemite_runtime::reader::Lexicon;
use schemite_runtime::syntax::{Identifier, Name, Syntax};
use std::rc::Rc;

impl Expander<'_> {
    /// The forms that `form` stands for, and their scope.
    pub(super) fn splice(&mut self, form: Form) -> Result<(Vec<Syntax>, Scope)> {
        let forms = match (form.keyword, form.operands) {
            (Keyword::Begin, forms) => forms.to_vec(),
            (Keyword::Include | Keyword::IncludeCi, [_, ..]) => self.include(form)?,
            (Keyword::CondExpand, clauses) => {
                features::choose(self.libraries, self.library.dialect, clauses)?.to_vec()
            }
            (Keyword::LetSyntax | Keyword::LetrecSyntax, [bindings, forms @ ..]) => {
                return Ok((forms.to_vec(), self.bind_macros(form, bindings)?));
            }
            _ => return Err(form.malformed()),
        };
        Ok((forms, form.scope.clone()))
    }

    fn bind_macros(&mut self, form: Form, bindings: &Syntax) -> Result<Scope> {
        let rib = Rib::inside(form.scope);
        let home = if form.keyword == Keyword::LetrecSyntax { &rib } else { form.scope };
        for (name, transformer) in form.pairs(bindings)? {
            let transformer = self.transformer(transformer, home)?;
            self.bind_macro(name, &rib, transformer)?;
        }
        Ok(rib)
    }

    fn include(&mut self, form: Form) -> Result<Vec<Syntax>> {
        let top_level = &self.library.scope;
        if top_level.is_confined.get() && top_level.get(&Name::new("open-input-file"), 0).is_none()
        {
            return Err(Problem::new(form.position, "this environment cannot include files"));
        }
        let context = super::head_of(form.whole).and_then(|keyword| keyword.context.clone());
        let folds_case = form.keyword == Keyword::IncludeCi;
        let lexicon = match self.library.dialect {
            _ if folds_case => Lexicon::Folded,
            dialect if dialect.is_historical() => Lexicon::Standard,
            dialect => dialect.lexicon(),
        };
        let forms = self.libraries.sources.include(form.operands, lexicon, form.position)?;
        // The text reads as if it stood where the keyword does.
        let adopt = |form: &Syntax| {
            let change =
                |id: &Identifier| Identifier { name: id.name.clone(), context: context.clone() };
            form.map_identifiers(change, |position| position)
        };
        let forms = Vec::from_iter(forms.iter().map(adopt));
        if self.library.is_guile_module() && Rc::ptr_eq(form.scope, top_level) {
            self.classic.learn_included(&forms);
        }
        Ok(forms)
    }
}
