//! Lets code that runs during expansion use the program's own procedures and constants.
//!
//! It is given copies of them. If it needs a variable that can change, there is no one value to
//! copy, and its form is left until the program runs.

use super::super::keyword::Keyword;
use super::super::scope::{Phase, Scope};
use super::super::{Expander, Form};
use super::{each_part, uncurried};
use crate::collections::{Map, Set};
use crate::ir::core::{Expr, Letrec, Variable};
use crate::ir::{Constant, Var};
use crate::source::keyword_form;
use schemite_runtime::reader::Atom;
use schemite_runtime::syntax::{Datum, Name, Position, Syntax, fresh_mark};

#[derive(Default)]
pub(super) struct Helpers {
    /// The definitions whose values need nothing to have run.
    definitions: Map<Name, Syntax>,
    /// The names that are defined in any other way, defined twice, or assigned.
    changing: Set<Name>,
    /// The copies that the code at hand uses. A name that is never defined has no definition.
    copies: Vec<(Var, Option<Syntax>)>,
}

/// The name that `form` defines, and whether its value needs nothing to have run.
pub fn definition(form: &Syntax) -> Option<(&Name, bool)> {
    let ("define" | "defconst" | "define-public", [target, rest @ ..]) = keyword_form(form)? else {
        return None;
    };
    let headers = std::iter::successors(Some(target), |header| match header.datum() {
        Datum::List(items, _) => items.first(),
        _ => None,
    });
    let is_inert = |value: &Syntax| match value.datum() {
        Datum::List(..) => matches!(keyword_form(value), Some(("lambda" | "quote", _))),
        _ => true,
    };
    let is_procedure = target.as_identifier().is_none();
    Some((&headers.last()?.as_identifier()?.name, is_procedure || rest.iter().all(is_inert)))
}

impl Helpers {
    /// Takes account of one more form of the program.
    pub fn learn(&mut self, form: &Syntax) {
        if let Some(("eval-when", [_, forms @ ..]) | ("begin-for-syntax", forms)) =
            keyword_form(form)
        {
            return forms.iter().for_each(|form| self.learn_for_macros(form));
        }
        if let Some((name, is_inert)) = definition(form)
            && (self.definitions.insert(name.clone(), form.clone()).is_some() || !is_inert)
        {
            self.changing.insert(name.clone());
        }
        each_part(form, |part| {
            if let Some(("set!", [target, _])) = keyword_form(part) {
                self.changing.extend(target.as_identifier().map(|target| target.name.clone()));
            }
        });
    }

    /// Takes account of a form that is meant to run during expansion, whatever that takes.
    pub fn learn_for_macros(&mut self, form: &Syntax) {
        self.definitions.extend(definition(form).map(|(name, _)| (name.clone(), form.clone())));
    }

    pub fn has(&self, name: &Name) -> bool {
        self.definitions.contains_key(name)
    }

    /// Starts again with the whole program.
    pub fn learn_all(&mut self, forms: &[Syntax]) {
        *self = Helpers::default();
        forms.iter().for_each(|form| self.learn(form));
    }
}

impl Expander<'_> {
    /// What stands for the program's variable `name` in code that runs during expansion.
    pub(in crate::expand) fn helper(&mut self, name: &Name) -> Var {
        let Helpers { definitions, changing, copies } = &mut self.classic.helpers;
        if let Some((var, _)) = copies.iter().find(|(var, _)| var.name() == name) {
            return var.clone();
        }
        let var = Var::new(name.clone());
        match definitions.get(name).filter(|_| !changing.contains(name)) {
            Some(definition) => copies.push((var.clone(), Some(definition.clone()))),
            // Nothing can give a module the name later, but the code may never come to call it.
            None if self.library.is_guile_module() && self.library.scope.get(name, 0).is_none() => {
                copies.push((var.clone(), None))
            }
            None => self.classic.is_late = true,
        }
        var
    }

    /// A procedure that reports that `name` is not defined.
    fn refusal(&self, name: &Name, position: Position) -> Expr {
        let message = Atom::String("the variable is not defined".into());
        let message = Constant::of(&Syntax::new(Datum::Atom(message), position));
        let arguments = vec![super::symbol(name), Expr::Constant(message)];
        let report = self.call_primitive("error", arguments, position);
        Expr::lambda(vec![Var::temporary()], true, report, position)
    }

    /// Expands an expression that is to run now, in a phase of its own.
    pub(in crate::expand) fn early_expression(&mut self, syntax: &Syntax, scope: &Scope) -> Expr {
        let outer_phase = std::mem::replace(&mut self.phase, Phase(fresh_mark()));
        let outer_copies = std::mem::take(&mut self.classic.helpers.copies);
        let expression = self.expression(syntax, scope);
        let mut bindings = Vec::new();
        while let Some((var, definition)) = self.classic.helpers.copies.get(bindings.len()).cloned()
        {
            let Some(definition) = definition else {
                let refusal = self.refusal(var.name(), syntax.position());
                bindings.push((0, (Variable::Local(var), refusal)));
                continue;
            };
            let definition = uncurried(self, definition);
            let scope = self.library.scope.clone();
            let value = Form::new(Keyword::Define, &definition, &scope)
                .and_then(|form| self.defined_value(form));
            let value = value.map_err(|problem| self.report(problem)).unwrap_or(Expr::VOID);
            bindings.push((definition.position().start, (Variable::Local(var), value)));
        }
        (self.phase, self.classic.helpers.copies) = (outer_phase, outer_copies);
        if bindings.is_empty() {
            return expression;
        }
        bindings.sort_by_key(|(start, _)| *start);
        let bindings = bindings.into_iter().map(|(_, binding)| binding).collect();
        Expr::Letrec(Letrec { bindings, is_simultaneous: false }, Box::new(expression))
    }
}
