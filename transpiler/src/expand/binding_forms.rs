//! `lambda`, and the forms that bind variables.

use super::keyword::Keyword;
use super::scope::{Rib, Scope};
use super::{Expander, Form};
use crate::diagnostic::{Problem, Result};
use crate::ir::Var;
use crate::ir::core::{Clause, Expr, Lambda, Letrec, Variable};
use schemite_runtime::syntax::{Datum, Name, Position, Syntax};

/// `procedure`, bound to `var` for its own body, called with `arguments`.
fn call_loop(var: Var, procedure: Expr, arguments: Vec<Expr>, position: Position) -> Expr {
    let call = Expr::Call(Box::new(Expr::local(&var)), arguments, position);
    let bindings = vec![(Variable::Local(var), procedure)];
    Expr::Letrec(Letrec { bindings, is_simultaneous: false }, Box::new(call))
}

impl Expander<'_> {
    /// Binds a parameter list in `rib`, and says whether it ends in a rest parameter.
    fn formals(&self, formals: &Syntax, rib: &Scope) -> Result<(Vec<Var>, bool)> {
        let (required, rest) = match formals.datum() {
            Datum::List(required, rest) => (&required[..], rest.as_ref()),
            _ => (&[][..], Some(formals)),
        };
        let is_marker = |name: &&Syntax| {
            name.as_identifier()
                .is_some_and(|id| ["#!", "#:"].iter().any(|s| id.name.starts_with(s)))
        };
        if let Some(marker) = required.iter().find(is_marker) {
            let message = "optional and keyword parameters are another Scheme's extension";
            return Err(Problem::new(marker.position(), message)
                .with_help("use `case-lambda`, or a rest parameter".to_owned()));
        }
        let parameters = required.iter().chain(rest).map(|name| self.bind_variable(name, rib));
        Ok((parameters.collect::<Result<_>>()?, rest.is_some()))
    }

    pub(super) fn lambda<'a>(
        &mut self,
        form: Form,
        clauses: impl IntoIterator<Item = (&'a Syntax, &'a [Syntax])>,
    ) -> Result<Expr> {
        let clauses = clauses.into_iter().map(|(formals, body)| {
            let plain = self.without_optionals(form, formals, body)?;
            let (formals, body) = plain.as_ref().map_or((formals, body), |it| (&it[0], &it[1..]));
            let rib = Rib::inside(form.scope);
            let (parameters, has_rest) = self.formals(formals, &rib)?;
            Ok(Clause { parameters, has_rest, body: self.body(form, body, &rib)? })
        });
        let clauses = clauses.collect::<Result<_>>()?;
        Ok(Expr::Lambda(Lambda { name: None, clauses, position: form.position }))
    }

    /// If `formals` have MIT's `#!optional`, other formals and a body that stand for the clause.
    fn without_optionals(
        &self,
        form: Form,
        formals: &Syntax,
        body: &[Syntax],
    ) -> Result<Option<[Syntax; 2]>> {
        let Datum::List(items, tail) = formals.datum() else { return Ok(None) };
        let is_marker = |item: &Syntax| {
            item.as_identifier().is_some_and(|it| matches!(&*it.name, "#!optional" | "#!rest"))
        };
        let Some(first) =
            items.iter().position(is_marker).filter(|_| self.library.dialect.is_classic())
        else {
            return Ok(None);
        };
        let (library, at) = ("(schemite internal mit-gnu optionals)", form.position);
        let word = |name| {
            self.libraries
                .built_in_word(library, name, at)
                .map_err(|errors| Problem::caused_by(at, errors))
        };
        let (rest, optionals) =
            (word("rest")?, Syntax::list(items[first..].to_vec(), tail.clone(), at));
        let binder = [&[word("bind-optionals")?, rest.clone(), optionals], body].concat();
        Ok(Some([
            Syntax::list(items[..first].to_vec(), Some(rest), at),
            Syntax::list(binder, None, at),
        ]))
    }

    pub(super) fn case_lambda(&mut self, form: Form) -> Result<Expr> {
        let clauses = form.operands.iter().map(|clause| {
            form.list(clause)?.split_first().ok_or_else(|| form.malformed_at(clause.position()))
        });
        self.lambda(form, clauses.collect::<Result<Vec<_>>>()?)
    }

    /// The expression that `name` is bound to.
    fn initial_value(&mut self, name: &Syntax, value: &Syntax, scope: &Scope) -> Expr {
        let expression = self.expression(value, scope);
        match name.as_identifier() {
            Some(name) => self.name_procedure(expression, &name.name, value.position()),
            None => expression,
        }
    }

    pub(super) fn let_(&mut self, form: Form, bindings: &Syntax, body: &[Syntax]) -> Result<Expr> {
        let is_sequential = form.keyword == Keyword::LetStar;
        let mut rib = Rib::inside(form.scope);
        let mut bound = Vec::new();
        for (name, value) in form.pairs(bindings)? {
            let value =
                self.initial_value(name, value, if is_sequential { &rib } else { form.scope });
            if is_sequential {
                rib = Rib::inside(&rib);
            }
            bound.push((self.bind_variable(name, &rib)?, value));
        }
        if !is_sequential && self.library.dialect.evaluates_backwards() {
            bound.reverse();
        }
        Ok(Expr::Let(bound, Box::new(self.body(form, body, &rib)?)))
    }

    pub(super) fn named_let(
        &mut self,
        form: Form,
        name: &Syntax,
        bindings: &Syntax,
        body: &[Syntax],
    ) -> Result<Expr> {
        let (names, values): (Vec<_>, Vec<_>) = form.pairs(bindings)?.into_iter().unzip();
        let arguments =
            values.into_iter().map(|value| self.expression(value, form.scope)).collect();
        let rib = Rib::inside(form.scope);
        let var = self.bind_variable(name, &rib)?;
        let formals = Syntax::list(names.into_iter().cloned().collect(), None, form.position);
        let procedure = self.lambda(Form { scope: &rib, ..form }, [(&formals, body)])?;
        // A backtrace is better served by the name of the procedure around a loop.
        let procedure = self.name_procedure(procedure, var.name(), Position::default());
        Ok(call_loop(var, procedure, arguments, form.position))
    }

    pub(super) fn letrec(
        &mut self,
        form: Form,
        bindings: &Syntax,
        body: &[Syntax],
    ) -> Result<Expr> {
        let rib = Rib::inside(form.scope);
        let pairs = form.pairs(bindings)?;
        let vars =
            pairs.iter().map(|(name, _)| self.bind_variable(name, &rib).map(Variable::Local));
        let vars = vars.collect::<Result<Vec<_>>>()?;
        let values = pairs.iter().map(|(name, value)| self.initial_value(name, value, &rib));
        let bindings = vars.into_iter().zip(values).collect();
        let letrec = Letrec { bindings, is_simultaneous: form.keyword == Keyword::Letrec };
        Ok(Expr::Letrec(letrec, Box::new(self.body(form, body, &rib)?)))
    }

    /// `rib` holds the variables of the bindings before these.
    pub(super) fn let_values(
        &mut self,
        form: Form,
        bindings: &[(&Syntax, &Syntax)],
        rib: &Scope,
        body: &[Syntax],
    ) -> Result<Expr> {
        self.check_depth(form.position)?;
        let Some(((formals, value), rest)) = bindings.split_first() else {
            return self.body(form, body, rib);
        };
        let (value, rib) = match form.keyword {
            Keyword::LetStarValues => (self.expression(value, rib), Rib::inside(rib)),
            _ => (self.expression(value, form.scope), rib.clone()),
        };
        let (parameters, has_rest) = self.formals(formals, &rib)?;
        let body = self.let_values(form, rest, &rib, body)?;
        let position = formals.position();
        let producer = Expr::lambda(Vec::new(), false, value, position);
        let consumer = Expr::lambda(parameters, has_rest, body, position);
        Ok(self.call_primitive("call-with-values", vec![producer, consumer], position))
    }

    pub(super) fn do_(
        &mut self,
        form: Form,
        bindings: &Syntax,
        exit: &Syntax,
        commands: &[Syntax],
    ) -> Result<Expr> {
        let rib = Rib::inside(form.scope);
        let (mut parameters, mut starts, mut steps) = (Vec::new(), Vec::new(), Vec::new());
        for binding in form.list(bindings)? {
            let ([name @ step, start] | [name, start, step]) = form.list(binding)? else {
                return Err(form.malformed_at(binding.position()));
            };
            starts.push(self.expression(start, form.scope));
            parameters.push(self.bind_variable(name, &rib)?);
            steps.push(step.clone());
        }
        let exit =
            form.list(exit)?.split_first().ok_or_else(|| form.malformed_at(exit.position()))?;
        let test = self.expression(exit.0, &rib);
        let results = self.expressions(exit.1, &rib);
        let var = Var::new(Name::new("do"));
        let mut round = self.expressions(commands, &rib);
        round.push(Expr::Call(
            Box::new(Expr::local(&var)),
            self.expressions(&steps, &rib),
            form.position,
        ));
        let body = Expr::conditional(test, Expr::sequence(results), Expr::sequence(round));
        let procedure = Expr::lambda(parameters, false, body, form.position);
        let procedure = self.name_procedure(procedure, var.name(), Position::default());
        Ok(call_loop(var, procedure, starts, form.position))
    }
}
