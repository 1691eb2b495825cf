//! The derived conditionals.

use super::keyword::Keyword;
use super::{Expander, Form};
use crate::diagnostic::Result;
use crate::ir::core::Expr;
use crate::ir::{Constant, Var};
use schemite_runtime::syntax::Syntax;
use schemite_runtime::value::Value;

/// A clause of `case` with more data than this searches a list of them.
const COMPARED_DATA: usize = 12;

/// `(or first second)`.
fn either(first: Expr, second: Expr) -> Expr {
    let var = Var::temporary();
    Expr::bind(var.clone(), first, Expr::conditional(Expr::local(&var), Expr::local(&var), second))
}

impl Expander<'_> {
    /// `and` or `or`.
    pub(super) fn connective(&mut self, form: Form) -> Result<Expr> {
        self.check_depth(form.position)?;
        let is_and = form.keyword == Keyword::And;
        let (first, operands) = match form.operands {
            [] => return Ok(Expr::immediate(Value::boolean(is_and))),
            [only] => return Ok(self.expression(only, form.scope)),
            [first, operands @ ..] => (self.expression(first, form.scope), operands),
        };
        let rest = self.connective(Form { operands, ..form })?;
        Ok(if is_and {
            Expr::conditional(first, rest, Expr::immediate(Value::FALSE))
        } else {
            either(first, rest)
        })
    }

    /// `when` or `unless`.
    pub(super) fn one_armed(&mut self, form: Form, test: &Syntax, body: &[Syntax]) -> Result<Expr> {
        let test = self.expression(test, form.scope);
        let body = self.sequence(form, body)?;
        Ok(match form.keyword {
            Keyword::When => Expr::conditional(test, body, Expr::VOID),
            _ => Expr::conditional(test, Expr::VOID, body),
        })
    }

    /// Takes a clause apart: its head, or `None` for `else`, and the rest.
    fn clause<'a>(
        &self,
        form: Form<'a>,
        clause: &'a Syntax,
        is_last: bool,
    ) -> Result<(Option<&'a Syntax>, &'a [Syntax])> {
        match form.list(clause)? {
            [head, rest @ ..] if self.keyword(head, form.scope) != Some(Keyword::Else) => {
                Ok((Some(head), rest))
            }
            [_, rest @ ..] if is_last => Ok((None, rest)),
            _ => Err(form.malformed_at(clause.position())),
        }
    }

    /// What a clause does once chosen, where `=>` passes on `subject`.
    fn consequence(&mut self, form: Form, rest: &[Syntax], subject: &Var) -> Result<Expr> {
        match rest {
            [arrow, receiver] if self.keyword(arrow, form.scope) == Some(Keyword::Arrow) => {
                let callee = Box::new(self.expression(receiver, form.scope));
                Ok(Expr::Call(callee, vec![Expr::local(subject)], receiver.position()))
            }
            _ => self.sequence(form, rest),
        }
    }

    pub(super) fn cond(&mut self, form: Form, clauses: &[Syntax]) -> Result<Expr> {
        self.check_depth(form.position)?;
        let Some((clause, others)) = clauses.split_first() else { return Ok(Expr::VOID) };
        let (test, rest) = match self.clause(form, clause, others.is_empty())? {
            (None, body) => return self.sequence(form, body),
            (Some(test), rest) => (self.expression(test, form.scope), rest),
        };
        let Some(second) = rest.first() else {
            return Ok(if others.is_empty() {
                test
            } else {
                either(test, self.cond(form, others)?)
            });
        };
        let subject = Var::temporary();
        let consequent = self.consequence(form, rest, &subject)?;
        let alternative = self.cond(form, others)?;
        Ok(match self.keyword(second, form.scope) {
            Some(Keyword::Arrow) => {
                let choice = Expr::conditional(Expr::local(&subject), consequent, alternative);
                Expr::bind(subject, test, choice)
            }
            _ => Expr::conditional(test, consequent, alternative),
        })
    }

    pub(super) fn case(&mut self, form: Form, key: &Syntax, clauses: &[Syntax]) -> Result<Expr> {
        let subject = Var::temporary();
        let key = self.expression(key, form.scope);
        let choice = self.case_clauses(form, &subject, clauses)?;
        Ok(Expr::bind(subject, key, choice))
    }

    fn case_clauses(&mut self, form: Form, subject: &Var, clauses: &[Syntax]) -> Result<Expr> {
        self.check_depth(form.position)?;
        let Some((clause, others)) = clauses.split_first() else { return Ok(Expr::VOID) };
        let (data, rest) = self.clause(form, clause, others.is_empty())?;
        let consequent = self.consequence(form, rest, subject)?;
        let Some(data) = data else { return Ok(consequent) };
        let compare = |name, datum| {
            let arguments = vec![Expr::local(subject), Expr::Constant(Constant::of(datum))];
            self.call_primitive(name, arguments, clause.position())
        };
        let test = match form.list(data)? {
            many if many.len() > COMPARED_DATA => compare("memv", data),
            few => few
                .iter()
                .rev()
                .map(|datum| compare("eqv?", datum))
                .reduce(|rest, first| Expr::conditional(first, Expr::immediate(Value::TRUE), rest))
                .unwrap_or(Expr::immediate(Value::FALSE)),
        };
        Ok(Expr::conditional(test, consequent, self.case_clauses(form, subject, others)?))
    }
}
