//! The forms that SCM acts on as it reads a file: `#.`, `#+`, `#-`, `#?` and `#;`.

use super::super::Expander;
use super::helpers::definition;
use super::{each_part, identifier};
use crate::diagnostic::{Problem, Result};
use schemite_runtime::heap::Root;
use schemite_runtime::number::Number;
use schemite_runtime::reader::{Atom, Lexicon};
use schemite_runtime::syntax::{Closed, Datum, Identifier, Syntax};
use schemite_runtime::value::Value;

/// The tag of a form as the reader left it, and the datum that followed.
fn tagged(syntax: &Syntax) -> Option<(&str, &Syntax)> {
    let Datum::Vector(items) = syntax.known_datum() else { return None };
    let [tag, datum] = &items[..] else { return None };
    let tag = &*tag.as_identifier()?.name;
    matches!(tag, "#." | "#+" | "#-" | "#?" | "#;").then_some((tag, datum))
}

fn call(name: &str, operand: &Syntax) -> Syntax {
    let position = operand.position();
    Syntax::list(vec![identifier(name, position), operand.clone()], None, position)
}

impl Expander<'_> {
    /// The top-level forms that `forms` stand for.
    pub(super) fn read_time_forms(&mut self, forms: &[Syntax]) -> Result<Vec<Syntax>> {
        if self.library.dialect.lexicon() != Lexicon::Scm {
            return Ok(forms.to_vec());
        }
        let (mut all, mut pending) = (Vec::new(), forms.iter());
        while let Some(form) = pending.as_slice().first() {
            let form = match tagged(form) {
                Some(("#.", inner)) if definition(inner).is_some() => {
                    pending.next().map(|_| inner.clone())
                }
                _ => self.next_form(&mut pending, &mut all)?,
            };
            form.iter().for_each(|form| self.classic.helpers.learn(form));
            all.extend(form);
        }
        Ok(all)
    }

    /// Takes one item from `pending`, and gives what it stands for. Calls of `comment` go to
    /// `comments`.
    fn next_form(
        &mut self,
        pending: &mut std::slice::Iter<Syntax>,
        comments: &mut Vec<Syntax>,
    ) -> Result<Option<Syntax>> {
        let Some(syntax) = pending.next() else { return Ok(None) };
        let position = syntax.position();
        self.check_depth(position)?;
        match tagged(syntax) {
            None => self.inside(syntax, comments).map(Some),
            Some(("#;", text)) => {
                comments.push(call("comment", text));
                Ok(None)
            }
            Some(("#?", query)) => self.place(query).map(Some),
            Some(("#.", expression)) => {
                let expression = self.inside(expression, comments)?;
                let value = self.value_now(&expression)?;
                let unwrap = &mut |closed: &Closed| closed.syntax.clone();
                let syntax =
                    self.libraries.evaluator.syntax(&value, position, &mut Identifier::new, unwrap);
                let syntax =
                    syntax.map_err(|_| Problem::new(position, "this value is circular"))?;
                Ok(Some(syntax).filter(|_| value.immediate() != Some(Value::VOID)))
            }
            Some((sign, feature)) => {
                let test = self.value_now(&call("provided?", &call("quote", feature)))?;
                if (test.immediate() == Some(Value::FALSE)) == (sign == "#+") {
                    pending.next();
                }
                Ok(None)
            }
        }
    }

    fn inside(&mut self, syntax: &Syntax, comments: &mut Vec<Syntax>) -> Result<Syntax> {
        let mut has_tags = false;
        each_part(syntax, |part| has_tags |= tagged(part).is_some());
        let mut all = |items: &[Syntax]| {
            let (mut pending, mut forms) = (items.iter(), Vec::new());
            while pending.len() > 0 {
                forms.extend(self.next_form(&mut pending, comments)?);
            }
            Ok::<_, Box<Problem>>(forms)
        };
        Ok(match syntax.known_datum() {
            Datum::List(items, tail) if has_tags => {
                Syntax::list(all(items)?, all(tail.as_slice())?.pop(), syntax.position())
            }
            Datum::Vector(items) if has_tags => {
                Syntax::new(Datum::Vector(all(items)?), syntax.position())
            }
            _ => syntax.clone(),
        })
    }

    fn value_now(&mut self, syntax: &Syntax) -> Result<Root> {
        let (known, position) = (self.problems.len(), syntax.position());
        let expression = self.early_expression(syntax, &self.library.scope.clone());
        if self.classic.is_late {
            let help = "it can use only procedures and constants that are defined above it";
            return Err(Problem::new(position, "this cannot be evaluated as the file is read")
                .with_help(help.to_owned()));
        } else if self.problems.len() > known {
            self.has_given_up = true;
            return Err(Problem::new(position, ""));
        }
        let code = crate::normalize::expression(self.libraries, &expression);
        self.libraries.evaluate(&code).map_err(|unwind| self.failure(unwind, position))
    }

    /// `#?line`, `#?column` or `#?file`.
    fn place(&self, query: &Syntax) -> Result<Syntax> {
        let position = query.position();
        let problem = Problem::new(position, "expected #?line, #?column or #?file");
        let place = self.libraries.sources.map.diagnose(*Problem::new(position, "")).place;
        let atom = match (query.as_identifier().map(|query| &*query.name), place) {
            (Some("line"), Some(place)) => Atom::Number(Number::from(place.line as i64)),
            (Some("column"), Some(place)) => Atom::Number(Number::from(place.column as i64)),
            (Some("file"), _)
                if let Some(file) = self.libraries.sources.map.file(position.file) =>
            {
                Atom::String(file.source.label.clone())
            }
            _ => return Err(problem),
        };
        Ok(Syntax::new(Datum::Atom(atom), position))
    }
}
