//! Macros: making a transformer, and applying it.

use super::keyword::Keyword;
use super::rules::Rules;
use super::scope::{Binding, Local, Rib, Scope};
use super::{Expander, Failure, Form, Libraries, Transformer, head_of};
use crate::diagnostic::{Problem, Result};
use crate::ir::core::Expr;
use crate::ir::tree;
use crate::normalize;
use schemite_runtime::machine::Unwind;
use schemite_runtime::syntax::{self, Closed, Identifier, Marker, Position, Syntax};
use std::any::Any;
use std::cell::OnceCell;
use std::rc::Rc;

/// A transformer as an interface stores it, and its usable form once that is made.
pub enum Macro {
    /// A `syntax-rules` form and its scope.
    Rules(Syntax, Scope, OnceCell<Rules>),
    /// Any other transformer expression.
    Procedure(tree::Expr, OnceCell<Transformer>),
}

fn bridge(home: &Rc<dyn syntax::Scope>, horizon: &Scope) -> Option<Rc<dyn syntax::Scope>> {
    let home: Rc<dyn Any> = home.clone();
    Some(Rib::bridge(&home.downcast().ok()?, horizon))
}

/// The transformer procedure that the identifier in `keyword` is bound to as a macro, if it is.
pub fn bound_to(libraries: &Libraries, keyword: &Closed) -> Result<Option<Transformer>, Unwind> {
    let Some(identifier) = keyword.syntax.as_identifier() else { return Ok(None) };
    let identifier = Marker::fresh().carry(identifier, &keyword.scope);
    let transformer = macro_of(libraries, &libraries.resolve(&identifier, &Scope::default()));
    let Some(Macro::Procedure(code, made)) = transformer.as_deref() else { return Ok(None) };
    if made.get().is_none()
        && let Some(procedure) = libraries.evaluator.transformer(&libraries.evaluate(code)?)
    {
        made.get_or_init(|| procedure);
    }
    Ok(made.get().cloned())
}

fn macro_of(libraries: &Libraries, binding: &Option<Binding>) -> Option<Rc<Macro>> {
    match binding.as_ref()? {
        Binding::Local(_, Local::Macro(transformer)) => Some(transformer.clone()),
        Binding::GlobalMacro(library, index) => {
            libraries.library(library).macro_at(*index, libraries)
        }
        _ => None,
    }
}

impl Expander<'_> {
    pub(super) fn macro_of(&self, binding: &Option<Binding>) -> Option<Rc<Macro>> {
        let is_it =
            |(label, _): &&(u64, _)| binding.as_ref().is_some_and(|it| it.label() == *label);
        let fluid = self.fluid_macros.iter().rfind(is_it).map(|(_, fluid)| fluid.clone());
        fluid.or_else(|| macro_of(self.libraries, binding))
    }

    /// Expands `body` while each name's binding stands for another macro, even in macros' output.
    pub(super) fn fluid_let_syntax(
        &mut self,
        form: Form,
        bindings: &Syntax,
        body: &[Syntax],
    ) -> Result<Expr> {
        let mut fluids = Vec::new();
        for (name, transformer) in form.pairs(bindings)? {
            let identifier = form.identifier(name)?;
            let binding = self.resolve_use(identifier, form.scope);
            let binding = binding
                .ok_or_else(|| self.unbound(&identifier.name, form.scope, name.position()))?;
            fluids.push((binding.label(), self.transformer(transformer, form.scope)?));
        }
        let outer = self.fluid_macros.len();
        self.fluid_macros.append(&mut fluids);
        let code = self.body(form, body, form.scope);
        self.fluid_macros.truncate(outer);
        code
    }

    /// The macro for the right side of a `define-syntax`.
    pub(super) fn transformer(&mut self, syntax: &Syntax, scope: &Scope) -> Result<Rc<Macro>> {
        let (syntax, head) = self.expand_head(syntax, scope, None, |_, _| {})?;
        if let Some(Binding::Keyword(Keyword::SyntaxRules)) = head {
            if let Some(procedure) = self.rules_with_fenders(&syntax) {
                return self.transformer(&procedure, scope);
            }
            let rules = self.rules(&syntax, scope)?;
            self.check_literals(&rules.literals, scope)?;
            return Ok(Rc::new(Macro::Rules(syntax, scope.clone(), rules.into())));
        }
        let known = self.problems.len();
        let expression = self.early_expression(&syntax, scope);
        if self.problems.len() > known || self.has_given_up || self.classic.is_late {
            self.has_given_up |= !self.goes_on_after_errors();
            return Err(Problem::new(syntax.position(), ""));
        }
        let code = normalize::expression(self.libraries, &expression);
        let procedure = self.evaluate_transformer(&code, syntax.position())?;
        Ok(Rc::new(Macro::Procedure(code, procedure.into())))
    }

    fn evaluate_transformer(&self, code: &tree::Expr, position: Position) -> Result<Transformer> {
        let value =
            self.libraries.evaluate(code).map_err(|unwind| self.failure(unwind, position))?;
        (self.libraries.evaluator.transformer(&value))
            .ok_or_else(|| Problem::new(position, "a transformer must be a procedure"))
    }

    fn procedure(
        &self,
        code: &tree::Expr,
        made: &OnceCell<Transformer>,
        position: Position,
    ) -> Result<Transformer> {
        let procedure =
            made.get().cloned().map_or_else(|| self.evaluate_transformer(code, position), Ok)?;
        Ok(made.get_or_init(|| procedure).clone())
    }

    pub(super) fn is_variable_transformer(
        &self,
        transformer: &Macro,
        position: Position,
    ) -> Result<bool> {
        match transformer {
            Macro::Rules(..) => Ok(false),
            Macro::Procedure(code, made) => {
                Ok(self.procedure(code, made, position)?.takes_assignments)
            }
        }
    }

    /// What `form` becomes in one step: itself if its head is a keyword, and nothing if it is
    /// not a macro use either.
    pub fn step(&self, form: &Syntax) -> Result<Option<Syntax>> {
        let scope = &self.library.scope;
        let binding = head_of(form).and_then(|head| self.resolve(head, scope));
        match (self.macro_of(&binding), binding) {
            (Some(_), _) if form.as_identifier().is_some() => Ok(Some(form.clone())),
            (Some(transformer), _) => self.transform(&transformer, form, scope, None).map(Some),
            (_, Some(Binding::Keyword(_))) => Ok(Some(form.clone())),
            _ => Ok(None),
        }
    }

    /// Rewrites one use of a macro. The ribs from `horizon` outwards are complete before it.
    pub(super) fn transform(
        &self,
        transformer: &Macro,
        input: &Syntax,
        scope: &Scope,
        horizon: Option<&Scope>,
    ) -> Result<Syntax> {
        match transformer {
            Macro::Rules(form, home, made) => {
                let rules = match made.get() {
                    Some(rules) => rules,
                    None => self.rules(form, home).map(|rules| made.get_or_init(|| rules))?,
                };
                self.apply_rules(rules, home, input, scope)
            }
            Macro::Procedure(code, made) => self.call_transformer(
                &self.procedure(code, made, input.position())?,
                input,
                scope,
                horizon,
            ),
        }
    }

    fn call_transformer(
        &self,
        transformer: &Transformer,
        input: &Syntax,
        scope: &Scope,
        horizon: Option<&Scope>,
    ) -> Result<Syntax> {
        let (evaluator, position) = (&self.libraries.evaluator, input.position());
        let here: Rc<dyn syntax::Scope> = scope.clone();
        let argument = Closed { syntax: input.clone(), scope: here.clone(), is_input: true };
        let output = evaluator.transform(transformer, argument);
        let output = output.map_err(|unwind| self.failure(unwind, position))?;

        let (mut marker, mut raw_symbol) = (Marker::fresh(), None);
        let mut symbol = |name: &str| raw_symbol.insert(Identifier::new(name)).clone();
        let mut unwrap = |Closed { syntax, scope, is_input }: &Closed| match is_input {
            true if Rc::ptr_eq(scope, &here) => syntax.clone(),
            true => {
                let bridge = horizon.and_then(|horizon| bridge(scope, horizon));
                // What had no meaning where it came from takes the one that it has here.
                let carry = |id: &Identifier| {
                    let bridge = bridge.as_ref().filter(|_| scope.label(id).is_some());
                    marker.carry(id, bridge.unwrap_or(scope))
                };
                syntax.map_identifiers(carry, |own| own.or(position))
            }
            false => syntax.map_identifiers(|id| marker.introduce(id, scope), |_| position),
        };
        let output = evaluator.syntax(&output, position, &mut symbol, &mut unwrap);
        let name = head_of(input).map_or("", |head| &head.name);
        match (output, raw_symbol) {
            (Ok(output), None) => Ok(output),
            (Err(_), _) => Err(Problem::new(
                position,
                format!("the output of `{name}` is circular or too large"),
            )),
            (_, Some(symbol)) => Err(Problem::new(
                position,
                format!("the output of `{name}` holds the bare symbol `{}`", symbol.name),
            )
            .with_help("make it an identifier, with `syntax` or `datum->syntax`".to_owned())),
        }
    }

    /// The error for Scheme code that failed while the macro use at `position` was expanded.
    pub(super) fn failure(&self, unwind: Unwind, position: Position) -> Box<Problem> {
        let Failure { error, violation } = self.libraries.evaluator.explain(&unwind);
        self.libraries.failure.replace(Some(unwind));
        if self.libraries.is_stopped() {
            self.work.has_stopped.set(true);
            return Problem::new(position, format!("expansion was stopped: {error}"))
                .with_help("a macro, or a library that it uses, may never end".to_owned());
        }
        let Some(violation) = violation else {
            let help =
                error.location().map(|(path, line)| format!("the error arose at {path}:{line}"));
            return Problem::new(position, format!("expansion failed: {error}")).with_help(help);
        };
        let position = violation.into_iter().fold(position, |outer, form| form.or(outer));
        let who = error.who().map(|who| format!("{who}: ")).unwrap_or_default();
        Problem::new(position, format!("{who}{}", error.message()))
    }
}
