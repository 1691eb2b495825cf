//! The derived conditionals.

use super::chain::Link;
use super::keyword::Keyword;
use super::{Expander, Form};
use crate::diagnostic::Result;
use crate::ir::core::Expr;
use crate::ir::{Constant, Var};
use schemite_runtime::syntax::Syntax;
use schemite_runtime::value::Value;

/// A clause of `case` with more data than this searches a list of them.
const COMPARED_DATA: usize = 12;

impl Expander<'_> {
    /// `and` or `or`.
    pub(super) fn connective(&mut self, form: Form) -> Result<Expr> {
        let is_and = form.keyword == Keyword::And;
        if form.operands.is_empty() {
            return Ok(Expr::immediate(Value::boolean(is_and)));
        }
        self.chain(form.operands, form.position, |expander, operand, is_last| {
            let operand = expander.expression(operand, form.scope);
            Ok(match (is_last, is_and) {
                (true, _) => Link::End(operand),
                (_, true) => Link::And(operand),
                (_, false) => Link::Or(operand),
            })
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
        self.chain(clauses, form.position, |expander, clause, is_last| {
            expander.cond_clause(form, clause, is_last)
        })
    }

    fn cond_clause(&mut self, form: Form, clause: &Syntax, is_last: bool) -> Result<Link> {
        let (test, rest) = match self.clause(form, clause, is_last)? {
            (None, body) => return self.sequence(form, body).map(Link::End),
            (Some(test), rest) => (self.expression(test, form.scope), rest),
        };
        let Some(second) = rest.first() else {
            return Ok(if is_last { Link::End(test) } else { Link::Or(test) });
        };
        let subject = Var::temporary();
        let consequent = self.consequence(form, rest, &subject)?;
        Ok(match self.keyword(second, form.scope) {
            Some(Keyword::Arrow) => Link::passing(subject, test, consequent),
            _ => Link::Branch(test, consequent),
        })
    }

    pub(super) fn case(&mut self, form: Form, key: &Syntax, clauses: &[Syntax]) -> Result<Expr> {
        let subject = Var::temporary();
        let key = self.expression(key, form.scope);
        let choice = self.chain(clauses, form.position, |expander, clause, is_last| {
            expander.case_clause(form, &subject, clause, is_last)
        })?;
        Ok(Expr::bind(subject, key, choice))
    }

    fn case_clause(
        &mut self,
        form: Form,
        subject: &Var,
        clause: &Syntax,
        is_last: bool,
    ) -> Result<Link> {
        let (data, rest) = self.clause(form, clause, is_last)?;
        let consequent = self.consequence(form, rest, subject)?;
        let Some(data) = data else { return Ok(Link::End(consequent)) };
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
        Ok(Link::Branch(test, consequent))
    }
}
