//! The forms that manage names inside a body: `module`, `import`, `export`, `alias` and `meta`.
//!
//! A module's body is given a fresh mark, as a macro's output is, so that only it can see what it
//! defines. Its exports are aliases for those marked names. A module with a name is kept as a macro
//! that lists them, and so it can be stored and exported like any other.

use super::keyword::Keyword;
use super::library::import::{Names, modify};
use super::scope::{Binding, Scope};
use super::transformer::Macro;
use super::{BodyKind, Expander, Form, foreign};
use crate::Dialect;
use crate::diagnostic::{Problem, Result};
use crate::source::keyword_form;
use schemite_runtime::syntax::{self, Datum, Identifier, Marker, Syntax};
use std::rc::Rc;

/// The keyword, the inner set and the other operands of a set such as `(only set name ...)`.
fn layer(set: &Syntax) -> Option<(&str, &Syntax, &[Syntax])> {
    match keyword_form(set)? {
        (keyword @ ("only" | "except" | "prefix" | "rename"), [inner, rest @ ..]) => {
            Some((keyword, inner, rest))
        }
        _ => None,
    }
}

/// The name of the library or module in an import spec.
fn source_of(spec: &Syntax) -> &Syntax {
    std::iter::successors(Some(spec), |set| Some(layer(set)?.1)).last().unwrap_or(spec)
}

/// Whether an import spec is for a module, and not for a library.
pub fn names_module(spec: &Syntax) -> bool {
    source_of(spec).as_identifier().is_some()
}

impl Expander<'_> {
    /// Carries out one of these forms in the body of `rib`, and gives the forms that it stands for.
    pub(super) fn manage_names(
        &mut self,
        form: Form,
        rib: &Scope,
        kind: BodyKind,
    ) -> Result<Vec<Syntax>> {
        match (form.keyword, form.operands) {
            (Keyword::Module, [name, exports, body @ ..]) if name.as_identifier().is_some() => {
                return self.module(form, Some(name), exports, body);
            }
            (Keyword::Module, [exports, body @ ..]) => {
                return self.module(form, None, exports, body);
            }
            (Keyword::Import, specs) => {
                specs.iter().try_for_each(|spec| self.import(form, spec, rib, kind))?;
                if kind != BodyKind::Local && !specs.iter().any(names_module) {
                    self.classic.macro_definitions.push(form.whole.clone());
                }
            }
            (Keyword::Export, specs) => {
                self.library.body_exports.borrow_mut().extend_from_slice(specs)
            }
            (Keyword::Alias, [new, old]) => {
                let identifier = form.identifier(old)?;
                let binding = self.resolve_use(identifier, form.scope);
                let binding = binding
                    .ok_or_else(|| self.unbound(&identifier.name, form.scope, old.position()))?;
                self.alias(form.identifier(new)?, binding, rib, kind);
            }
            (Keyword::Meta, [_, _, ..]) => {
                let definition = Syntax::list(form.operands.to_vec(), None, form.position);
                self.classic.learn_for_macros(&definition);
            }
            _ => return Err(form.malformed()),
        }
        Ok(Vec::new())
    }

    fn module(
        &self,
        form: Form,
        name: Option<&Syntax>,
        exports: &Syntax,
        body: &[Syntax],
    ) -> Result<Vec<Syntax>> {
        let (mut marker, scope): (_, Rc<dyn syntax::Scope>) = (Marker::fresh(), form.scope.clone());
        let mut inside =
            |syntax: &Syntax| syntax.map_identifiers(|id| marker.introduce(id, &scope), |at| at);
        let list = |items| Syntax::list(items, None, form.position);
        let keyword = |name| self.core_keyword(name, form.position);
        // A macro may be listed with the variables that its uses refer to.
        let exports =
            form.list(exports)?.iter().map(|it| it.as_list().and_then(<[_]>::first).unwrap_or(it));
        let exports =
            exports.map(|it| form.identifier(it).map(|_| it)).collect::<Result<Vec<_>>>()?;
        let mut forms = Vec::from_iter(body.iter().map(&mut inside));
        if let Some(name) = name {
            let listing = [keyword("module")].into_iter().chain(exports.into_iter().map(inside));
            let rule = list(vec![list(vec![keyword("_")]), list(listing.collect())]);
            let rules = list(vec![keyword("syntax-rules"), list(Vec::new()), rule]);
            forms.push(list(vec![keyword("define-syntax"), name.clone(), rules]));
        } else {
            forms.extend(
                exports.into_iter().map(|it| list(vec![keyword("alias"), it.clone(), inside(it)])),
            );
        }
        Ok(forms)
    }

    /// The names take the marks of the name of their library or module.
    fn import(&mut self, form: Form, spec: &Syntax, rib: &Scope, kind: BodyKind) -> Result<()> {
        let source = source_of(spec);
        if self.libraries.defer_import(&self.library, source, spec) {
            return Ok(());
        }
        let word = source.as_list().and_then(<[_]>::first).unwrap_or(source);
        let context = &form.identifier(word)?.context;
        for (name, binding) in self.imported_names(spec, form.scope)? {
            self.alias(&Identifier { name, context: context.clone() }, binding, rib, kind);
        }
        Ok(())
    }

    fn imported_names(&mut self, spec: &Syntax, scope: &Scope) -> Result<Names> {
        self.check_depth(spec.position())?;
        match (layer(spec), spec.as_identifier()) {
            (Some((keyword, inner, operands)), _) if names_module(inner) => {
                modify(self.imported_names(inner, scope)?, spec, keyword, operands)
            }
            (_, Some(name)) => self.module_exports(spec, name, scope),
            _ => (self.libraries.import_set(&self.library, spec))
                .map_err(|errors| Problem::caused_by(spec.position(), errors)),
        }
    }

    fn module_exports(
        &mut self,
        syntax: &Syntax,
        name: &Identifier,
        scope: &Scope,
    ) -> Result<Names> {
        let (binding, position) = (self.resolve(name, scope), syntax.position());
        let alone = Syntax::list(vec![syntax.clone()], None, position);
        if binding.is_none() && matches!(&*name.name, "scheme" | "chezscheme") {
            return self.imported_names(&alone, scope);
        }
        let listing = self.macro_of(&binding).filter(|it| matches!(**it, Macro::Rules(..)));
        let listing = listing.and_then(|it| self.transform(&it, &alone, scope, None).ok());
        match listing.as_ref().and_then(Syntax::as_list) {
            Some([head, exports @ ..]) if self.keyword(head, scope) == Some(Keyword::Module) => {
                let export = |export: &Syntax| {
                    let Datum::Identifier(inner) = export.datum() else { return None };
                    Some((inner.name.clone(), self.resolve(inner, scope)?))
                };
                Ok(exports.iter().filter_map(export).collect())
            }
            _ => Err(foreign::library(&[&name.name], position).unwrap_or_else(|| {
                Problem::new(position, format!("`{}` is not a module", name.name))
            })),
        }
    }

    /// Gives `identifier` a `binding` that exists already. In Guile and Racket, a definition
    /// outranks that.
    fn alias(&mut self, identifier: &Identifier, binding: Binding, rib: &Scope, kind: BodyKind) {
        if kind == BodyKind::Local {
            return drop(rib.bind(identifier, binding));
        }
        let old = rib.get(&identifier.name, identifier.marks());
        let is_own = old.as_ref().is_some_and(|old| self.library.is_home_of(old));
        let has_modules =
            self.library.dialect == Dialect::Guile || self.library.dialect.is_racket();
        if is_own && has_modules && !self.library.is_interactive() {
            return;
        }
        self.library.bind(identifier, binding.clone());
        if let Some(old) = old.filter(|old| old.label() != binding.label()) {
            self.redefinitions.note_former_meaning(identifier, old);
        }
    }
}
