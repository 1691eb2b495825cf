//! The patterns of `syntax-rules` and `syntax-case`.

use super::keyword::Keyword;
use super::scope::Scope;
use super::{Expander, Form};
use crate::diagnostic::{Problem, Result};
use crate::dialect::Rules;
use schemite_runtime::syntax::{Datum, Identifier, MAX_NESTING, Syntax};

/// Variables are numbered in the order that they appear.
pub enum Pattern {
    Any,
    Variable,
    /// A literal identifier, by its index in the list of them.
    Literal(usize),
    /// A datum that is not an identifier, or an ellipsis that `(... ...)` has quoted.
    Atom(Syntax),
    /// The macro's name alone, in a classic dialect.
    BareName,
    List(Box<Sequence>),
    Vector(Box<Sequence>),
}

#[derive(Default)]
pub struct Sequence {
    pub before: Vec<Pattern>,
    /// The pattern before an ellipsis, and how many variables it has.
    pub repeated: Option<(Pattern, usize)>,
    pub after: Vec<Pattern>,
    /// What a dotted pattern ends with.
    pub tail: Option<Pattern>,
}

/// A variable of a pattern.
pub struct Variable {
    pub name: Syntax,
    /// How many ellipses it is under.
    pub depth: usize,
    /// The number of the first variable under the outermost of those.
    pub family: usize,
}

pub type Variables = Vec<Variable>;

/// What stands for repetition in the patterns and templates of a form.
#[derive(Clone, Copy)]
pub enum Ellipsis<'a> {
    Dots,
    /// The name that an R7RS `syntax-rules` gives before its literals.
    Named(&'a Identifier),
    /// Nothing, because the ellipsis is among the literals.
    Absent,
}

struct Parser<'a> {
    expander: &'a Expander<'a>,
    literals: &'a [Syntax],
    ellipsis: Ellipsis<'a>,
    scope: &'a Scope,
    variables: Variables,
}

impl<'a> Form<'a> {
    /// The ellipsis that a `syntax-rules` names, if any, and its other operands.
    pub(super) fn split_ellipsis(&self) -> (Ellipsis<'a>, &'a [Syntax]) {
        match (self.keyword, self.operands) {
            (Keyword::SyntaxRules, [first, rest @ ..])
                if let Some(name) = first.as_identifier() =>
            {
                (Ellipsis::Named(name), rest)
            }
            (_, operands) => (Ellipsis::Dots, operands),
        }
    }
}

impl Expander<'_> {
    pub(super) fn ellipsis<'a>(&self, form: Form<'a>) -> Ellipsis<'a> {
        let (ellipsis, operands) = form.split_ellipsis();
        let literals = operands.first().filter(|_| form.keyword == Keyword::SyntaxRules);
        let mut literals = literals.and_then(Syntax::as_list).into_iter().flatten();
        let is_literal = literals.any(|literal| self.is_ellipsis(literal, ellipsis, form.scope));
        if is_literal { Ellipsis::Absent } else { ellipsis }
    }

    pub(super) fn is_ellipsis(&self, syntax: &Syntax, ellipsis: Ellipsis, scope: &Scope) -> bool {
        match ellipsis {
            Ellipsis::Dots => self.keyword(syntax, scope) == Some(Keyword::Ellipsis),
            Ellipsis::Named(name) => syntax.as_identifier().is_some_and(|other| other.binds(name)),
            Ellipsis::Absent => false,
        }
    }

    /// The identifiers in the literals list of `form`.
    pub(super) fn literals<'a>(&self, form: Form<'a>, list: &'a Syntax) -> Result<&'a [Syntax]> {
        let literals = form.list(list)?;
        literals.iter().try_for_each(|literal| form.identifier(literal).map(drop))?;
        Ok(literals)
    }

    /// R6RS forbids `...` and `_` as literals, and R7RS allows them. One that a macro has put there
    /// may be from an R7RS library.
    pub(super) fn check_literals(&self, literals: &[Syntax], scope: &Scope) -> Result<()> {
        let is_own = |literal: &&Syntax| literal.as_identifier().is_some_and(|id| id.marks() == 0);
        for literal in
            literals.iter().filter(is_own).filter(|_| self.library.rules == Rules::Strict)
        {
            if let Some(keyword @ (Keyword::Ellipsis | Keyword::Underscore)) =
                self.keyword(literal, scope)
            {
                let message = format!("`{}` cannot be a literal", keyword.name());
                return Err(Problem::new(literal.position(), message));
            }
        }
        Ok(())
    }

    pub(super) fn pattern(
        &self,
        syntax: &Syntax,
        literals: &[Syntax],
        form: Form,
    ) -> Result<(Pattern, Variables)> {
        let (ellipsis, scope) = (self.ellipsis(form), form.scope);
        let mut parser =
            Parser { expander: self, literals, ellipsis, scope, variables: Vec::new() };
        Ok((parser.pattern(syntax, 0, 0)?, parser.variables))
    }
}

impl Parser<'_> {
    fn pattern(&mut self, syntax: &Syntax, ellipses: usize, depth: usize) -> Result<Pattern> {
        let problem = |message: &str| Err(Problem::new(syntax.position(), message));
        if depth > MAX_NESTING {
            return problem("the pattern nests too deeply");
        }
        let identifier = match syntax.datum() {
            Datum::Identifier(identifier) => identifier,
            Datum::Atom(_) | Datum::Opaque(_) => return Ok(Pattern::Atom(syntax.clone())),
            Datum::List(items, None)
                if let [_, quoted] = &items[..]
                    && self.expander.library.dialect.is_classic()
                    && items
                        .iter()
                        .all(|i| self.expander.is_ellipsis(i, self.ellipsis, self.scope)) =>
            {
                return Ok(Pattern::Atom(quoted.clone()));
            }
            Datum::List(items, tail) => {
                return self.sequence(items, tail, ellipses, depth).map(Pattern::List);
            }
            Datum::Vector(items) => {
                return self.sequence(items, &None, ellipses, depth).map(Pattern::Vector);
            }
        };
        let is_same =
            |other: &Syntax| other.as_identifier().is_some_and(|other| other.binds(identifier));
        if let Some(index) = self.literals.iter().position(is_same) {
            return Ok(Pattern::Literal(index));
        } else if identifier.name.starts_with("#:") && self.expander.library.has_keywords() {
            return Ok(Pattern::Atom(syntax.clone()));
        }
        match self.expander.keyword(syntax, self.scope) {
            _ if self.expander.is_ellipsis(syntax, self.ellipsis, self.scope) => problem(&format!(
                "`{}` must follow a pattern, and only once in a list",
                identifier.name
            )),
            Some(Keyword::Underscore) => Ok(Pattern::Any),
            _ if self.variables.iter().any(|other| is_same(&other.name)) => {
                problem(&format!("the pattern variable `{}` is bound twice", identifier.name))
            }
            _ => {
                let family = self.variables.len();
                self.variables.push(Variable { name: syntax.clone(), depth: ellipses, family });
                Ok(Pattern::Variable)
            }
        }
    }

    fn sequence(
        &mut self,
        items: &[Syntax],
        tail: &Option<Syntax>,
        ellipses: usize,
        depth: usize,
    ) -> Result<Box<Sequence>> {
        let mut sequence = Box::<Sequence>::default();
        let mut items = items.iter().peekable();
        let (expander, ellipsis, scope) = (self.expander, self.ellipsis, self.scope);
        let is_ellipsis = |next: &&Syntax| expander.is_ellipsis(next, ellipsis, scope);
        while let Some(item) = items.next() {
            if sequence.repeated.is_some() {
                sequence.after.push(self.pattern(item, ellipses, depth + 1)?);
            } else if items.next_if(is_ellipsis).is_some() {
                let known = self.variables.len();
                let pattern = self.pattern(item, ellipses + 1, depth + 1)?;
                self.variables[known..].iter_mut().for_each(|variable| variable.family = known);
                sequence.repeated = Some((pattern, self.variables.len() - known));
            } else {
                sequence.before.push(self.pattern(item, ellipses, depth + 1)?);
            }
        }
        sequence.tail =
            tail.as_ref().map(|tail| self.pattern(tail, ellipses, depth + 1)).transpose()?;
        Ok(sequence)
    }
}
