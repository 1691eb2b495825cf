//! Expressions: macro uses, variables, calls and the primitive forms.

use super::body::misplaced_definition;
use super::keyword::Keyword;
use super::limits::MAX_REWRITES;
use super::scope::{Binding, Local, Scope};
use super::transformer::Macro;
use super::{Expander, Form, head_of};
use crate::diagnostic::{Problem, Result};
use crate::dialect::Rules;
use crate::ir::Constant;
use crate::ir::core::{Expr, Variable};
use crate::source::keyword_form;
use schemite_runtime::reader::Atom;
use schemite_runtime::syntax::{Datum, Identifier, Name, Position, Syntax};
use std::rc::Rc;

impl Expander<'_> {
    /// Expands an expression. An error in it is noted, so that the next can be looked at.
    pub(super) fn expression(&mut self, syntax: &Syntax, scope: &Scope) -> Expr {
        let outer = self.enclosing;
        if matches!(syntax.datum_as_code(), Datum::List(..)) {
            self.enclosing = syntax.position();
        }
        let expression = self.try_expression(syntax, scope).unwrap_or_else(|problem| {
            self.report(problem);
            Expr::VOID
        });
        self.enclosing = outer;
        expression
    }

    pub(super) fn expressions(&mut self, forms: &[Syntax], scope: &Scope) -> Vec<Expr> {
        forms.iter().map(|form| self.expression(form, scope)).collect()
    }

    /// The expressions of a part of `form`, of which there must be some.
    pub(super) fn sequence(&mut self, form: Form, forms: &[Syntax]) -> Result<Expr> {
        if forms.is_empty() {
            return Err(form.malformed());
        }
        Ok(Expr::sequence(self.expressions(forms, form.scope)))
    }

    /// Gives `value`, if it is a procedure, the name of the variable that it is bound to.
    pub(super) fn name_procedure(&self, mut value: Expr, name: &Name, position: Position) -> Expr {
        if let Expr::Lambda(lambda) = &mut value
            && lambda.name.is_none()
        {
            lambda.name = Some(name.clone());
            self.libraries.sources.map.note_procedure(position, name);
        }
        value
    }

    /// The macro that `syntax` is a use of, if any, where its head has this `binding`.
    fn macro_used(
        &self,
        syntax: &Syntax,
        binding: &Option<Binding>,
        scope: &Scope,
    ) -> Result<Option<Rc<Macro>>> {
        let (Some(Binding::Keyword(Keyword::Set)), Some([_, name, _])) =
            (binding, syntax.as_list())
        else {
            return Ok(self.macro_of(binding));
        };
        match self.macro_of(&name.as_identifier().and_then(|name| self.resolve(name, scope))) {
            Some(target) if self.is_variable_transformer(&target, syntax.position())? => {
                Ok(Some(target))
            }
            _ => Ok(None),
        }
    }

    /// Rewrites `syntax` until it is not a macro use, and gives it with the binding of its head.
    /// `body` is the rib that takes its definitions, if it may be one. `used` is told of each use.
    pub(super) fn expand_head(
        &mut self,
        syntax: &Syntax,
        scope: &Scope,
        body: Option<&Scope>,
        mut used: impl FnMut(&Syntax, &Binding),
    ) -> Result<(Syntax, Option<Binding>)> {
        let horizon = body.map_or(Some(scope), |body| body.parent.0.as_ref());
        let mut syntax = syntax.clone();
        for _ in 0..MAX_REWRITES {
            let binding = head_of(&syntax).and_then(|head| self.resolve_use(head, scope));
            let transformer = self.macro_used(&syntax, &binding, scope)?;
            // In a body's first pass, a variable may yet be defined.
            if body.is_none()
                || transformer.is_some()
                || matches!(binding, Some(Binding::Keyword(_)))
            {
                self.notes.inspect(|notes| notes.note_use(&syntax, scope, binding.as_ref()));
            }
            let Some((transformer, binding)) = transformer.zip(binding.as_ref()) else {
                return Ok((syntax, binding));
            };
            used(&syntax, binding);
            let output = self.transform(&transformer, &syntax, scope, horizon)?;
            if let Some(head) = head_of(&syntax) {
                self.note_rewrite(syntax.position(), &head.name);
            }
            self.check_output(&output, syntax.position())?;
            syntax = output;
        }
        let message = format!("this macro use is still expanding after {MAX_REWRITES} steps");
        Err(self.give_up(Problem::new(syntax.position(), message)))
    }

    pub(super) fn try_expression(&mut self, syntax: &Syntax, scope: &Scope) -> Result<Expr> {
        self.check_depth(syntax.position())?;
        let (syntax, head) = self.expand_head(syntax, scope, None, |_, _| {})?;
        let position = syntax.position();
        match (syntax.datum_as_code(), head) {
            (_, Some(Binding::Keyword(Keyword::Late))) if self.library.rules == Rules::Mutable => {
                self.classic.is_late = true;
                Ok(Expr::VOID)
            }
            (_, Some(Binding::Keyword(keyword))) => {
                self.special(Form::new(keyword, &syntax, scope)?)
            }
            (Datum::Identifier(_), Some(Binding::Primitive(primitive))) => {
                Ok(Expr::Primitive(primitive))
            }
            (Datum::Identifier(identifier), None) if self.is_constant_word(&identifier.name) => {
                Ok(Expr::Constant(Constant::of(&syntax)))
            }
            (Datum::Identifier(identifier), None)
                if self.library.excuses_unbound && self.phase == self.top_level_phase =>
            {
                Ok(self.use_of_unbound(&identifier.name, scope, position))
            }
            (Datum::Identifier(identifier), binding) => {
                Ok(Expr::Reference(self.variable(identifier, binding, scope, position)?, position))
            }
            (Datum::List(..), None)
                if let Some((name @ ("import" | "export" | "library" | "define-library"), _)) =
                    keyword_form(&syntax)
                    && matches!(self.library.rules, Rules::Strict | Rules::Relaxed) =>
            {
                let help = "a library stands alone in its file or before the program, and \
                            imports and exports come before any body";
                Err(Problem::new(position, format!("`{name}` is out of place here"))
                    .with_help(help.to_owned()))
            }
            (Datum::List(items, None), _) if let [callee, arguments @ ..] = &items[..] => {
                let callee = Box::new(self.expression(callee, scope));
                Ok(Expr::Call(callee, self.expressions(arguments, scope), position))
            }
            (Datum::List(_, None), _) if self.library.dialect.is_classic() => {
                Ok(Expr::Constant(Constant::of(&syntax)))
            }
            (Datum::List(_, None), _) => Err(Problem::new(position, "`()` is not an expression")
                .with_help("write '() for the empty list".to_owned())),
            (Datum::List(..), _) => Err(Problem::new(position, "a call cannot have a dotted tail")),
            (Datum::Vector(_) | Datum::Atom(_) | Datum::Opaque(_), _) => {
                Ok(Expr::Constant(Constant::of(&syntax)))
            }
        }
    }

    /// Whether `name` is a keyword object or `#!default`. These symbols stand for themselves.
    fn is_constant_word(&self, name: &str) -> bool {
        let has_keywords = self.library.has_keywords() || self.library.dialect.is_plain();
        name == "#!default" || name.starts_with("#:") && has_keywords
    }

    /// The variable that `identifier` is bound to, if the code being expanded can use it.
    pub(super) fn variable(
        &mut self,
        identifier: &Identifier,
        binding: Option<Binding>,
        scope: &Scope,
        position: Position,
    ) -> Result<Variable> {
        let (name, library) = (&identifier.name, &self.library);
        let is_run_time = self.phase == self.top_level_phase || library.is_interactive();
        let is_mutable = library.rules == Rules::Mutable;
        let (message, help) = match binding {
            Some(Binding::Local(_, Local::Variable(var, phase))) if phase == self.phase => {
                if scope.is_within_binding_of(identifier) {
                    return Ok(Variable::Local(var));
                }
                (format!("a macro has put `{name}` outside the form that binds it"), None)
            }
            Some(Binding::Global(global)) if is_run_time || global.library != library.id => {
                return Ok(Variable::Global(global));
            }
            Some(Binding::Global(_)) | None if is_mutable && !is_run_time => {
                return Ok(Variable::Local(self.helper(name)));
            }
            None if !is_run_time && self.classic.defines(name) => {
                return Ok(Variable::Local(self.helper(name)));
            }
            // The definition may come later, or through `eval`.
            None if is_mutable || library.is_interactive() => {
                let global = library.add_global(name.clone());
                library.scope.insert((name.clone(), 0, Binding::Global(global.clone())));
                return Ok(Variable::Global(global));
            }
            None => return Err(self.unbound(name, scope, position)),
            Some(Binding::Local(_, Local::Pattern(..))) => (
                format!("the pattern variable `{name}` is used outside a template"),
                Some(format!("write #'{name}")),
            ),
            Some(
                Binding::Global(_) | Binding::Local(_, Local::Variable(..) | Local::OutOfReach),
            ) => (
                format!("`{name}` does not exist in this phase"),
                Some(
                    "a transformer can use only its own variables and those of imported libraries"
                        .into(),
                ),
            ),
            Some(_) => (format!("`{name}` is not a variable"), None),
        };
        Err(Problem::new(position, message).with_help(help))
    }

    fn special(&mut self, form: Form) -> Result<Expr> {
        let Form { keyword, operands, scope, position, .. } = form;
        match (keyword, operands) {
            (Keyword::Quote, [datum]) => Ok(Expr::Constant(Constant::of(datum))),
            (Keyword::Quasiquote, [template]) => self.quasiquote(template, scope),
            (Keyword::Lambda, [formals, body @ ..]) => self.lambda(form, [(formals, body)]),
            (Keyword::CaseLambda, _) => self.case_lambda(form),
            (Keyword::If, [test, consequent, alternative @ ..]) if alternative.len() <= 1 => {
                let test = self.expression(test, scope);
                let consequent = self.expression(consequent, scope);
                Ok(Expr::conditional(
                    test,
                    consequent,
                    Expr::sequence(self.expressions(alternative, scope)),
                ))
            }
            (Keyword::Set, [place, value])
                if self.library.dialect == crate::Dialect::Guile
                    && let Some([getter, operands @ ..]) = place.as_list() =>
            {
                self.assignment_by_setter(form, getter, operands, value)
            }
            (Keyword::Set, [name, value]) => self.assignment(form, name, value),
            // MIT leaves the variable with no value. Here it gets #f.
            (Keyword::Set, [name]) if self.library.dialect == crate::Dialect::MitGnu => {
                let nothing = Syntax::new(Datum::Atom(Atom::Boolean(false)), form.position);
                self.assignment(form, name, &nothing)
            }
            (Keyword::Begin | Keyword::LetSyntax | Keyword::LetrecSyntax, _)
            | (Keyword::Include | Keyword::IncludeCi | Keyword::CondExpand, _) => {
                let (forms, scope) = self.splice(form)?;
                let may_be_empty =
                    keyword == Keyword::CondExpand || self.library.dialect.is_classic();
                if forms.is_empty() && may_be_empty {
                    return Ok(Expr::VOID);
                }
                self.sequence(Form { scope: &scope, ..form }, &forms)
            }
            (Keyword::Let, [name, bindings, body @ ..]) if name.as_identifier().is_some() => {
                self.named_let(form, name, bindings, body)
            }
            (Keyword::Let | Keyword::LetStar, [bindings, body @ ..]) => {
                self.let_(form, bindings, body)
            }
            (Keyword::Letrec | Keyword::LetrecStar, [bindings, body @ ..]) => {
                self.letrec(form, bindings, body)
            }
            (Keyword::LetValues | Keyword::LetStarValues, [bindings, body @ ..]) => {
                let bindings = form.pairs(bindings)?;
                self.let_values(form, &bindings, &super::scope::Rib::inside(scope), body)
            }
            (Keyword::Do, [bindings, exit, commands @ ..]) => {
                self.do_(form, bindings, exit, commands)
            }
            (Keyword::And | Keyword::Or, _) => self.connective(form),
            (Keyword::When | Keyword::Unless, [test, body @ ..]) => {
                self.one_armed(form, test, body)
            }
            (Keyword::Cond, [_, ..]) => self.cond(form, operands),
            (Keyword::Case, [key, clauses @ ..]) if !clauses.is_empty() => {
                self.case(form, key, clauses)
            }
            (Keyword::SyntaxRules, _) => self.syntax_rules_procedure(form),
            (Keyword::SyntaxCase, [input, literals, clauses @ ..]) => {
                self.syntax_case(form, input, literals, clauses)
            }
            (Keyword::Syntax | Keyword::Quasisyntax, [template]) => self.syntax(form, template),
            (Keyword::SyntaxError, [message, forms @ ..]) => {
                let message = match message.datum() {
                    Datum::Atom(Atom::String(text)) => text.clone(),
                    _ => message.to_text(),
                };
                let forms = forms.iter().map(|form| format!(" {}", form.to_text()));
                Err(Problem::new(position, message + &forms.collect::<String>()))
            }
            (Keyword::FluidLetSyntax, [bindings, body @ ..]) => {
                self.fluid_let_syntax(form, bindings, body)
            }
            (Keyword::Late, [expression]) => self.try_expression(expression, scope),
            (Keyword::IsDefined, [name]) => self.is_defined(form, name),
            (Keyword::TheEnvironment, []) => Ok(self.the_environment()),
            (Keyword::InFrame, [frame, expression]) => self.in_frame(form, frame, expression),
            (Keyword::Define, _)
                if self.library.dialect.is_classic() && self.is_outside_bodies() =>
            {
                self.conditional_definition(form)
            }
            (Keyword::Define | Keyword::DefineSyntax | Keyword::Module | Keyword::Import, _) => {
                Err(misplaced_definition(position))
            }
            _ => Err(form.malformed()),
        }
    }

    fn assignment(&mut self, form: Form, name: &Syntax, value: &Syntax) -> Result<Expr> {
        let (identifier, scope) = (form.identifier(name)?, form.scope);
        let binding = self.resolve_use(identifier, scope);
        let binding = self.assignable(identifier, binding);
        self.notes.inspect(|notes| notes.note_use(name, scope, binding.as_ref()));
        let position = name.position().or(form.position);
        let imported = || {
            Problem::new(
                position,
                format!("`{}` is imported, so it cannot be assigned", identifier.name),
            )
        };
        if let Some(Binding::Primitive(_)) = binding {
            return Err(imported());
        }
        let variable = self.variable(identifier, binding, scope, position)?;
        match &variable {
            Variable::Local(var) => var.note_assignment(),
            Variable::Global(global) => {
                let home = self.libraries.library(&global.library);
                if home.id != self.library.id && !self.may_assign_import(identifier, global) {
                    return Err(imported());
                }
                home.note_assignment(global, position);
            }
        }
        Ok(Expr::Assignment(variable, Box::new(self.expression(value, scope)), form.position))
    }
}
