//! Macros: making a transformer, and applying it.

use super::keyword::Keyword;
use super::rules::Rules;
use super::scope::{Binding, Local, Rib, Scope};
use super::{Expander, head_of};
use crate::Session;
use crate::diagnostic::{Problem, Result};
use crate::ir::plain;
use crate::passes;
use schemite_runtime::Error;
use schemite_runtime::condition::ConditionType;
use schemite_runtime::heap::Root;
use schemite_runtime::machine::{Unwind, Vm};
use schemite_runtime::primitives::syntax::VariableTransformer;
use schemite_runtime::syntax::{self, Closed, Identifier, Marker, Position, Syntax};
use schemite_runtime::value::Value;
use std::any::Any;
use std::cell::OnceCell;
use std::rc::Rc;

/// A transformer as an interface stores it, and its usable form once that is made.
pub enum Macro {
    /// A `syntax-rules` form and its scope.
    Rules(Syntax, Scope, OnceCell<Rules>),
    /// Any other transformer expression.
    Procedure(plain::Expr, OnceCell<Procedure>),
}

#[derive(Clone)]
pub struct Procedure {
    procedure: Root,
    takes_assignments: bool,
}

impl Procedure {
    fn of(vm: Vm, value: Value) -> Option<Procedure> {
        match value.as_native::<VariableTransformer>() {
            Some(variable) => {
                Some(Procedure { procedure: variable.0.clone(), takes_assignments: true })
            }
            None => value
                .as_procedure()
                .map(|_| Procedure { procedure: Root::new(vm, value), takes_assignments: false }),
        }
    }
}

fn bridge(home: &Rc<dyn syntax::Scope>, horizon: &Scope) -> Option<Rc<dyn syntax::Scope>> {
    let home: Rc<dyn Any> = home.clone();
    Some(Rib::bridge(&home.downcast().ok()?, horizon))
}

impl Session {
    fn macro_of(&self, binding: &Option<Binding>) -> Option<Rc<Macro>> {
        match binding.as_ref()? {
            Binding::Local(_, Local::Macro(transformer)) => Some(transformer.clone()),
            Binding::GlobalMacro(library, index) => self.library(library).macro_at(*index, self),
            _ => None,
        }
    }

    /// The procedure that the identifier `keyword` is bound to as a macro, if it is.
    pub(crate) fn transformer_named(&self, keyword: Value) -> Result<Option<Root>, Unwind> {
        let Some((identifier, home)) = Closed::identifier_in(&keyword) else { return Ok(None) };
        let identifier = Marker::new(self.vm).carry(identifier, &home.scope);
        let transformer = self.macro_of(&self.resolve(&identifier, &Scope::default()));
        let Some(Macro::Procedure(code, made)) = transformer.as_deref() else { return Ok(None) };
        if made.get().is_none()
            && let Some(procedure) = Procedure::of(self.vm, self.evaluate(code)?.get(self.vm))
        {
            made.get_or_init(|| procedure);
        }
        Ok(made.get().map(|made| made.procedure.clone()))
    }
}

impl Expander<'_> {
    pub(super) fn macro_of(&self, binding: &Option<Binding>) -> Option<Rc<Macro>> {
        self.session.macro_of(binding)
    }

    /// The macro for the right side of a `define-syntax`.
    pub(super) fn transformer(&mut self, syntax: &Syntax, scope: &Scope) -> Result<Rc<Macro>> {
        let (syntax, head) = self.expand_head(syntax, scope, None, |_, _| {})?;
        if let Some(Binding::Keyword(Keyword::SyntaxRules)) = head {
            let rules = self.rules(&syntax, scope)?;
            self.check_literals(&rules.literals, scope)?;
            return Ok(Rc::new(Macro::Rules(syntax, scope.clone(), rules.into())));
        }
        let known = self.problems.len();
        let expression = self.early_expression(&syntax, scope);
        if self.problems.len() > known || self.has_given_up || self.classic.is_late {
            self.has_given_up = true;
            return Err(Problem::new(syntax.position(), ""));
        }
        let code = passes::resolve_expression(self.session, &expression);
        let procedure = self.evaluate_transformer(&code, syntax.position())?;
        Ok(Rc::new(Macro::Procedure(code, procedure.into())))
    }

    fn evaluate_transformer(&self, code: &plain::Expr, position: Position) -> Result<Procedure> {
        let vm = self.session.vm;
        let value =
            self.session.evaluate(code).map_err(|unwind| self.failure(unwind, position))?.get(vm);
        Procedure::of(vm, value)
            .ok_or_else(|| Problem::new(position, "a transformer must be a procedure"))
    }

    fn procedure(
        &self,
        code: &plain::Expr,
        made: &OnceCell<Procedure>,
        position: Position,
    ) -> Result<Procedure> {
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
                &self.procedure(code, made, input.position())?.procedure,
                input,
                scope,
                horizon,
            ),
        }
    }

    fn call_transformer(
        &self,
        procedure: &Root,
        input: &Syntax,
        scope: &Scope,
        horizon: Option<&Scope>,
    ) -> Result<Syntax> {
        let (vm, position) = (self.session.vm, input.position());
        let here: Rc<dyn syntax::Scope> = scope.clone();
        let argument =
            Closed { syntax: input.clone(), scope: here.clone(), is_input: true }.into_value(vm);
        let output = self.session.call(procedure, &[argument]);
        let output = output.map_err(|unwind| self.failure(unwind, position))?.get(vm);

        let (mut marker, mut raw_symbol) = (Marker::new(vm), None);
        let symbol = |name: &str| raw_symbol.insert(Identifier::new(name)).clone();
        let unwrap = |Closed { syntax, scope, is_input }: &Closed| match is_input {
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
        let output = Syntax::from_value(vm, output, position, symbol, unwrap);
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
        let vm = self.session.vm;
        let error = Error::from_unwind(vm, &unwind);
        let violation = match &unwind {
            Unwind::Raised(object, _) => ConditionType::Syntax.find_in(vm, object.get(vm)),
            _ => None,
        };
        self.session.failure.replace(Some(unwind));
        if self.session.is_stopped() {
            self.work.has_stopped.set(true);
            return Problem::new(position, format!("expansion was stopped: {error}"))
                .with_help("a macro, or a library that it uses, may never end".to_owned());
        }
        let Some(violation) = violation else {
            let help =
                error.location().map(|(path, line)| format!("the error arose at {path}:{line}"));
            return Problem::new(position, format!("expansion failed: {error}")).with_help(help);
        };
        let forms = violation.fields()[..2].iter().filter_map(|form| form.as_native::<Closed>());
        let position = forms.fold(position, |outer, form| form.syntax.position().or(outer));
        let who = error.who().map(|who| format!("{who}: ")).unwrap_or_default();
        Problem::new(position, format!("{who}{}", error.message()))
    }
}
