//! Bodies and top levels. A first pass finds the definitions, expanding macros only as far as it
//! must; a second expands the expressions, with every definition in scope.

use super::classic::{assign_repeated_definitions, uncurried};
use super::keyword::Keyword;
use super::limits::MAX_SPLICE_DEPTH;
use super::redefinition::Moment;
use super::scope::{Binding, Rib, Scope};
use super::transformer::Macro;
use super::{Expander, Form, head_of};
use crate::diagnostic::{Problem, Result};
use crate::dialect::Rules;
use crate::ir::Var;
use crate::ir::core::{Expr, Letrec, Variable};
use schemite_runtime::syntax::{Datum, Identifier, Position, Scope as _, Syntax};
use std::cell::OnceCell;
use std::rc::Rc;

/// Which rules a body follows.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum BodyKind {
    /// Definitions of local variables, then expressions.
    Local,
    /// Definitions of globals, then expressions.
    Library,
    /// Definitions of globals among expressions.
    Program,
}

/// A form whose expansion waits for the second pass.
#[derive(Clone)]
pub(super) struct Deferred {
    /// What it defines, if it is a definition.
    variable: Option<Variable>,
    syntax: Syntax,
    scope: Scope,
    /// When the first pass met it, if it is at the top level.
    moment: Option<Moment>,
}

/// How far the first pass has got.
struct Scan {
    /// The forms that are left, last first, each with how deeply it was spliced.
    pending: Vec<(Syntax, Scope, usize)>,
    deferred: Vec<Deferred>,
    relied_on: Vec<(Identifier, Position, Scope, u64)>,
    mixes_freely: bool,
    takes_definitions: bool,
}

impl Expander<'_> {
    /// Expands the body of `form`.
    pub(super) fn body(&mut self, form: Form, forms: &[Syntax], scope: &Scope) -> Result<Expr> {
        let rib = Rib::inside(scope);
        self.notes.inspect(|notes| notes.bodies.borrow_mut().push((form.position, rib.clone())));
        self.framed(&rib, |expander| expander.body_in(form, forms, &rib))
    }

    fn body_in(&mut self, form: Form, forms: &[Syntax], rib: &Scope) -> Result<Expr> {
        let deferred = self.scan(forms, rib, BodyKind::Local)?;
        let definitions =
            deferred.iter().rposition(|item| item.variable.is_some()).map_or(0, |last| last + 1);
        let is_classic = self.library.dialect.is_classic();
        if definitions == deferred.len() && !(is_classic && definitions > 0) {
            let message =
                format!("the body of this `{}` does not end in an expression", form.keyword.name());
            return Err(Problem::new(form.position, message));
        }
        let mut letrec = self.finish(deferred);
        if is_classic {
            assign_repeated_definitions(&mut letrec);
        }
        let expressions = letrec.bindings.drain(definitions..).map(|(_, expression)| expression);
        let result = Expr::sequence(expressions.collect());
        Ok(if definitions == 0 { result } else { Expr::Letrec(letrec, Box::new(result)) })
    }

    /// Expands the body of the library or program.
    pub fn top_level(mut self, forms: &[Syntax], kind: BodyKind) -> Result<Letrec, Vec<Problem>> {
        let body = self.top_level_body(forms, kind);
        self.conclude(body)
    }

    pub(super) fn top_level_body(&mut self, forms: &[Syntax], kind: BodyKind) -> Result<Letrec> {
        let deferred = self.scan(forms, &self.library.scope.clone(), kind)?;
        let mut body = self.finish(deferred);
        self.go_to_the_end();
        self.excuse_unbound(&body);
        if self.problems.is_empty() {
            self.start_with_imports(&mut body, self.library.is_interactive());
        }
        Ok(body)
    }

    /// Expands one expression in the scope of the library.
    pub fn sole_expression(mut self, syntax: &Syntax) -> Result<Expr, Vec<Problem>> {
        let expression = self.try_expression(syntax, &self.library.scope.clone());
        self.release_local_macros();
        self.conclude(expression)
    }

    /// Lets the ribs that hold macros be freed, since `eval` may be called without end.
    fn release_local_macros(&mut self) {
        self.ribs_with_macros.dedup_by(|a, b| Rc::ptr_eq(a, b));
        self.ribs_with_macros.drain(..).for_each(|rib| rib.release_macros());
    }

    pub(super) fn conclude<T>(mut self, result: Result<T>) -> Result<T, Vec<Problem>> {
        let result = result.map_err(|problem| self.report(problem));
        if self.library.is_interactive() {
            self.release_local_macros();
            self.restore_imports();
        }
        if let Some(notes) = self.notes.filter(|_| result.is_ok()) {
            let sources = &self.libraries.sources;
            if self.lacks_import() {
                self.library.undefined.take();
            } else {
                notes.add_errors(sources.diagnose(self.into_problems()));
            }
            return result.map_err(|()| Vec::new());
        }
        result.ok().filter(|_| self.problems.is_empty()).ok_or_else(|| self.into_problems())
    }

    pub(super) fn scan(
        &mut self,
        forms: &[Syntax],
        rib: &Scope,
        kind: BodyKind,
    ) -> Result<Vec<Deferred>> {
        let mut scan = Scan {
            pending: forms.iter().rev().map(|form| (form.clone(), rib.clone(), 0)).collect(),
            deferred: Vec::new(),
            relied_on: Vec::new(),
            mixes_freely: kind == BodyKind::Program || self.library.rules != Rules::Strict,
            takes_definitions: true,
        };
        while let Err(problem) = self.scan_pending(&mut scan, rib, kind) {
            if kind == BodyKind::Local || !self.goes_on_after_errors() {
                return Err(problem);
            }
            self.report(problem);
            self.recover();
        }
        if kind == BodyKind::Local {
            check_meanings_held(&scan.relied_on)?;
        }
        Ok(scan.deferred)
    }

    fn scan_pending(&mut self, scan: &mut Scan, rib: &Scope, kind: BodyKind) -> Result<()> {
        let Scan { pending, deferred, relied_on, mixes_freely, takes_definitions } = scan;
        // In an editor, one stray expression does not undo all the definitions after it.
        let is_lenient = kind == BodyKind::Library && self.notes.is_some();
        while let Some((syntax, scope, depth)) = pending.pop() {
            if !*takes_definitions && !is_lenient {
                deferred.push(self.defer(None, syntax, scope, kind));
                continue;
            }
            let mut rely_on = |syntax: &Syntax, binding: &Binding| {
                let reliance = |head: &Identifier| {
                    (head.clone(), syntax.position(), scope.clone(), binding.label())
                };
                relied_on.extend(head_of(syntax).map(reliance));
            };
            let (syntax, head) = self.expand_head(&syntax, &scope, Some(rib), &mut rely_on)?;
            let Some(head @ Binding::Keyword(keyword)) = head else {
                *takes_definitions = *mixes_freely;
                deferred.push(self.defer(None, syntax, scope, kind));
                continue;
            };
            rely_on(&syntax, &head);
            if !*takes_definitions && matches!(keyword, Keyword::Define | Keyword::DefineSyntax) {
                self.report(misplaced_definition(syntax.position()));
                *takes_definitions = true;
            }
            match keyword {
                Keyword::Define => {
                    let is_classic = self.library.dialect.is_classic();
                    let syntax = if is_classic { uncurried(self, syntax) } else { syntax };
                    let variable =
                        Some(self.declare(Form::new(keyword, &syntax, &scope)?, rib, kind)?);
                    deferred.push(self.defer(variable, syntax, scope, kind));
                }
                Keyword::DefineSyntax => {
                    self.define_syntax(Form::new(keyword, &syntax, &scope)?, rib, kind)?
                }
                Keyword::Begin
                | Keyword::LetSyntax
                | Keyword::LetrecSyntax
                | Keyword::Include
                | Keyword::IncludeCi
                | Keyword::CondExpand => {
                    self.check_splice_depth(depth, &syntax)?;
                    let (forms, scope) = self.splice(Form::new(keyword, &syntax, &scope)?)?;
                    pending.extend(
                        forms.into_iter().rev().map(|form| (form, scope.clone(), depth + 1)),
                    );
                }
                Keyword::Module
                | Keyword::Import
                | Keyword::Export
                | Keyword::Alias
                | Keyword::Meta => {
                    self.check_splice_depth(depth, &syntax)?;
                    let forms =
                        self.manage_names(Form::new(keyword, &syntax, &scope)?, rib, kind)?;
                    // The expressions that end a module do not end the definitions around it.
                    *mixes_freely |= keyword == Keyword::Module;
                    pending.extend(
                        forms.into_iter().rev().map(|form| (form, scope.clone(), depth + 1)),
                    );
                }
                _ => {
                    *takes_definitions = *mixes_freely;
                    deferred.push(self.defer(None, syntax, scope, kind));
                }
            }
        }
        Ok(())
    }

    fn check_splice_depth(&mut self, depth: usize, form: &Syntax) -> Result<()> {
        if depth > MAX_SPLICE_DEPTH {
            let message = "this form expands into itself without end";
            return Err(self.give_up(Problem::new(form.position(), message)));
        }
        Ok(())
    }

    fn defer(
        &self,
        variable: Option<Variable>,
        syntax: Syntax,
        scope: Scope,
        kind: BodyKind,
    ) -> Deferred {
        let moment = (kind != BodyKind::Local).then(|| self.redefinitions.now());
        Deferred { variable, syntax, scope, moment }
    }

    pub(super) fn finish(&mut self, deferred: Vec<Deferred>) -> Letrec {
        let bindings = deferred.into_iter().map(|Deferred { variable, syntax, scope, moment }| {
            moment.inspect(|&moment| self.go_to(moment));
            let value = match variable {
                None => self.expression(&syntax, &scope),
                Some(_) => (Form::new(Keyword::Define, &syntax, &scope))
                    .and_then(|form| self.defined_value(form))
                    .map_err(|problem| self.report(problem))
                    .unwrap_or(Expr::VOID),
            };
            if moment.is_some() {
                self.recover();
            }
            (variable.unwrap_or_else(|| Variable::Local(Var::temporary())), value)
        });
        Letrec { bindings: bindings.collect(), is_simultaneous: false }
    }

    /// Binds the variable that a `define` names.
    pub(super) fn declare(&mut self, form: Form, rib: &Scope, kind: BodyKind) -> Result<Variable> {
        let name = defined_name(form)?;
        if kind == BodyKind::Local {
            let var = self.redefined(name, rib).map_or_else(|| self.bind_variable(name, rib), Ok);
            return var.map(Variable::Local);
        }
        let identifier = form.identifier(name)?;
        if let Some(setting) = self.setting(identifier) {
            return Ok(Variable::Global(setting));
        }
        let global = match rib.get(&identifier.name, identifier.marks()) {
            Some(Binding::Global(old))
                if self.library.rules != Rules::Strict && old.library == self.library.id =>
            {
                self.library.note_assignment(&old, name.position());
                old
            }
            _ => self.library.add_global(identifier.name.clone()),
        };
        self.library.variable(global.index).definition.set(name.position().or(form.position));
        self.bind_globally(
            identifier,
            Binding::Global(global.clone()),
            name.position().or(form.position),
        );
        self.notes.inspect(|notes| notes.note_binder(name, rib, form.position));
        Ok(Variable::Global(global))
    }

    pub(super) fn defined_value(&mut self, form: Form) -> Result<Expr> {
        self.check_depth(form.position)?;
        let value = match form.operands {
            [header, body @ ..] if let Datum::List(items, tail) = header.datum() => {
                let formals = Syntax::list(items[1..].to_vec(), tail.clone(), header.position());
                self.lambda(form, [(&formals, body)])?
            }
            [_] => Expr::VOID,
            [_, value] => self.expression(value, form.scope),
            _ => return Err(form.malformed()),
        };
        Ok(self.name_procedure(value, &form.identifier(defined_name(form)?)?.name, form.position))
    }

    fn define_syntax(&mut self, form: Form, rib: &Scope, kind: BodyKind) -> Result<()> {
        let [name, transformer] = form.operands else { return Err(form.malformed()) };
        let identifier = form.identifier(name)?;
        let ribs_before = self.ribs_with_macros.len();
        let transformer = match self.transformer(transformer, form.scope) {
            Err(problem) if self.goes_on_after_errors() => {
                self.report(problem);
                let no_rules = OnceCell::from(super::rules::Rules::default());
                Ok(Rc::new(Macro::Rules(transformer.clone(), form.scope.clone(), no_rules)))
            }
            transformer => transformer,
        };
        if kind == BodyKind::Local {
            return self.bind_macro(name, rib, transformer?);
        }
        // Its output may use the local macros inside it and around it, for as long as it lives.
        self.ribs_with_macros.truncate(ribs_before);
        if form.scope.library.is_none() {
            self.ribs_with_macros
                .retain(|rib| !form.scope.outwards().any(|around| std::ptr::eq(around, &**rib)));
        }
        self.classic.macro_definitions.push(form.whole.clone());
        let binding = match transformer {
            _ if self.classic.is_late => Binding::Keyword(Keyword::Late),
            transformer => self.library.add_macro(transformer?),
        };
        self.bind_globally(identifier, binding, name.position().or(form.position));
        self.notes.inspect(|notes| notes.note_binder(name, rib, form.position));
        Ok(())
    }

    fn bind_globally(&mut self, identifier: &Identifier, binding: Binding, position: Position) {
        let replaced = self.library.bind(identifier, binding.clone());
        let name = &identifier.name;
        let problem = match replaced {
            None => return,
            Some(old) if self.library.rules != Rules::Strict => {
                return self.note_redefinition(identifier, old, &binding);
            }
            Some(old) if self.library.is_home_of(&old) => {
                Problem::new(position, format!("`{name}` is defined twice"))
            }
            Some(_) => Problem::new(position, format!("`{name}` is both imported and defined"))
                .with_help(format!("leave it out of the import, with (except LIBRARY {name})")),
        };
        self.report(problem);
    }
}

pub(super) fn misplaced_definition(position: Position) -> Box<Problem> {
    let help = "definitions come first in a body, before any expression".to_owned();
    Problem::new(position, "a definition is not allowed here").with_help(help)
}

fn defined_name(form: Form<'_>) -> Result<&Syntax> {
    let target = form.operands.first().ok_or_else(|| form.malformed())?;
    let name = match target.datum() {
        Datum::List(items, _) => items.first().unwrap_or(target),
        _ => target,
    };
    form.identifier(name).map(|_| name)
}

/// Checks that no definition in a body has changed the meaning of a keyword used before it.
fn check_meanings_held(relied_on: &[(Identifier, Position, Scope, u64)]) -> Result<()> {
    for (head, position, scope, label) in relied_on {
        if scope.label(head).is_some_and(|now| now != *label) {
            let message =
                format!("`{}` is used as a keyword here, but this body redefines it", head.name);
            return Err(Problem::new(*position, message));
        }
    }
    Ok(())
}
