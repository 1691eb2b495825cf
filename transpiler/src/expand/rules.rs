//! `syntax-rules` transformers, which run without the heap or the interpreter.

use super::keyword::Keyword;
use super::pattern::{Pattern, Sequence, Variable, Variables};
use super::scope::{Local, Rib, Scope};
use super::template::{Driver, Element, Found, Slot, Template};
use super::{Expander, Form, head_of};
use crate::diagnostic::{Problem, Result};
use schemite_runtime::syntax::{self, Datum, Identifier, Marker, Position, Syntax};
use std::rc::Rc;

#[derive(Default)]
pub struct Rules {
    pub(super) literals: Vec<Syntax>,
    rules: Vec<Rule>,
}

struct Rule {
    pattern: Pattern,
    template: Template,
    slots: Vec<Slot<usize>>,
}

/// The pattern by which a built-in macro takes a use of its name alone, in any dialect.
const ALONE: &str = "%alone";

/// A pattern, its variables, and its template as written.
type ParsedRule<'a> = (Pattern, Variables, &'a Syntax);

/// What a pattern variable took.
#[derive(Clone)]
enum Match {
    One(Syntax),
    Many(Rc<[Match]>),
}

impl Expander<'_> {
    /// The literals of a `syntax-rules`, and its patterns, each with its template.
    pub(super) fn rule_patterns<'a>(
        &self,
        form: Form<'a>,
    ) -> Result<(&'a [Syntax], Vec<ParsedRule<'a>>)> {
        let (literals, rules) =
            form.split_ellipsis().1.split_first().ok_or_else(|| form.malformed())?;
        let literals = self.literals(form, literals)?;
        let parse = |rule: &'a Syntax| match form.list(rule)? {
            [pattern, template]
                if let (Datum::List(items, tail), Some(_)) =
                    (pattern.datum(), head_of(pattern)) =>
            {
                let operands = Syntax::list(items[1..].to_vec(), tail.clone(), pattern.position());
                let (operands, variables) = self.pattern(&operands, literals, form)?;
                let mut sequence = match operands {
                    Pattern::List(sequence) => sequence,
                    tail => Box::new(Sequence { tail: Some(tail), ..Sequence::default() }),
                };
                sequence.before.insert(0, Pattern::Any);
                Ok((Pattern::List(sequence), variables, template))
            }
            [name, template]
                if let Some(name) = name.as_identifier()
                    && (self.library.dialect.is_classic() || *name.name == *ALONE) =>
            {
                Ok((Pattern::BareName, Variables::new(), template))
            }
            _ => Err(form.malformed_at(rule.position())),
        };
        Ok((literals, rules.iter().map(parse).collect::<Result<_>>()?))
    }

    /// The `syntax-case` transformer for a `syntax-rules` in which some rule has a test before its
    /// template, as Chez Scheme allows.
    pub(super) fn rules_with_fenders(&self, syntax: &Syntax) -> Option<Syntax> {
        let [_, literals, rules @ ..] = syntax.as_list()? else { return None };
        let rules = rules.iter().map(Syntax::as_list).collect::<Option<Vec<_>>>()?;
        let is_allowed = self.library.dialect.is_classic() || self.library.excuses_unbound;
        if !is_allowed || literals.as_list().is_none() || rules.iter().all(|it| it.len() != 3) {
            return None;
        }
        let position = syntax.position();
        let list = |items| Syntax::list(items, None, position);
        let word = |name| self.core_keyword(name, position);
        let input = word("input");
        let mut cases = vec![word("syntax-case"), input.clone(), literals.clone()];
        for rule in rules {
            let [pattern, fender @ .., template] = rule else { return None };
            let Datum::List(items, tail) = pattern.datum() else { return None };
            let items = [&[word("_")], items.get(1..)?].concat();
            let pattern = Syntax::list(items, tail.clone(), pattern.position());
            let output = list(vec![word("syntax"), template.clone()]);
            cases.push(list([&[pattern], fender, &[output]].concat()));
        }
        Some(list(vec![word("lambda"), list(vec![input]), list(cases)]))
    }

    pub(super) fn rules(&self, syntax: &Syntax, scope: &Scope) -> Result<Rules> {
        let form = Form::new(Keyword::SyntaxRules, syntax, scope)?;
        let (literals, rules) = self.rule_patterns(form)?;
        let rules = rules.into_iter().map(|(pattern, variables, template)| {
            if let Some(notes) = self.notes.filter(|_| form.position.file != 0) {
                let rib = Rib::inside(scope);
                variables.iter().try_for_each(|it| self.bind(&it.name, &rib, Local::OutOfReach))?;
                notes.note_template(template, &rib);
            }
            let lookup = |wanted: &Identifier| {
                let is_wanted = |other: &Variable| {
                    other.name.as_identifier().is_some_and(|name| name.binds(wanted))
                };
                Ok(variables.iter().position(is_wanted).map(|index| {
                    let Variable { depth, family, .. } = variables[index];
                    Found { variable: index, depth, family: Some(family) }
                }))
            };
            let (template, slots) = self.template(template, form, &lookup)?;
            Ok(Rule { pattern, template, slots })
        });
        Ok(Rules { literals: literals.to_vec(), rules: rules.collect::<Result<_>>()? })
    }

    /// Rewrites `input`, a use in `scope` of a macro defined in `home`.
    pub(super) fn apply_rules(
        &self,
        rules: &Rules,
        home: &Scope,
        input: &Syntax,
        scope: &Scope,
    ) -> Result<Syntax> {
        let mut matcher = Matcher { literals: &rules.literals, home, scope, bound: Vec::new() };
        let matching = rules.rules.iter().find(|rule| {
            matcher.bound.clear();
            matcher.matches(&rule.pattern, input)
        });
        let Some(rule) = matching else {
            if self.notes.is_some() && rules.rules.is_empty() {
                // It stands for a macro whose definition has an error.
                return Err(Problem::new(input.position(), ""));
            }
            let name = head_of(input).map_or("", |head| &head.name);
            return Err(Problem::new(
                input.position(),
                format!("this use of `{name}` matches none of its patterns"),
            ));
        };
        let content = |slot: &Slot<usize>| match slot {
            Slot::Variable(index) => matcher.bound[*index].clone(),
            _ => Match::One(input.clone()),
        };
        let mut builder = Builder {
            slots: rule.slots.iter().map(content).collect(),
            marker: Marker::fresh(),
            home: home.clone(),
            position: input.position(),
            repeats: 0,
        };
        builder.build(&rule.template)
    }
}

struct Matcher<'a> {
    literals: &'a [Syntax],
    home: &'a Scope,
    scope: &'a Scope,
    bound: Vec<Match>,
}

impl Matcher<'_> {
    fn matches(&mut self, pattern: &Pattern, input: &Syntax) -> bool {
        match (pattern, input.datum()) {
            (Pattern::Any, _) | (Pattern::BareName, Datum::Identifier(_)) => true,
            (Pattern::Variable, _) => {
                self.bound.push(Match::One(input.clone()));
                true
            }
            (Pattern::Literal(index), Datum::Identifier(identifier)) => {
                let literal = self.literals[*index].as_identifier();
                literal
                    .is_some_and(|literal| identifier.means(&**self.scope, literal, &**self.home))
            }
            (Pattern::Atom(wanted), Datum::Identifier(identifier)) => {
                wanted.as_identifier().is_some_and(|wanted| wanted.name == identifier.name)
            }
            (Pattern::Atom(wanted), Datum::Atom(atom)) => {
                matches!(wanted.datum(), Datum::Atom(a) if a == atom)
            }
            (Pattern::List(sequence), Datum::List(items, tail)) => {
                self.matches_sequence(sequence, items, tail.as_ref(), input.position())
            }
            (Pattern::List(sequence), _) => {
                self.matches_sequence(sequence, &[], Some(input), input.position())
            }
            (Pattern::Vector(sequence), Datum::Vector(items)) => {
                self.matches_sequence(sequence, items, None, input.position())
            }
            _ => false,
        }
    }

    fn matches_all(&mut self, patterns: &[Pattern], items: &[Syntax]) -> bool {
        patterns.iter().zip(items).all(|(pattern, item)| self.matches(pattern, item))
    }

    fn matches_sequence(
        &mut self,
        sequence: &Sequence,
        items: &[Syntax],
        tail: Option<&Syntax>,
        position: Position,
    ) -> bool {
        let Sequence { before, repeated, after, .. } = sequence;
        let Some(spare) = items.len().checked_sub(before.len() + after.len()) else { return false };
        let leftover = if repeated.is_some() { &[] } else { &items[before.len()..] };
        if sequence.tail.is_none() && (tail.is_some() || !leftover.is_empty())
            || !self.matches_all(before, items)
        {
            return false;
        }
        if let Some((pattern, count)) = repeated {
            let (repeats, last) = items[before.len()..].split_at(spare);
            let start = self.bound.len();
            if !repeats.iter().all(|item| self.matches(pattern, item)) {
                return false;
            }
            let rows = self.bound.split_off(start);
            let column =
                |index| Match::Many(rows.iter().skip(index).step_by(*count).cloned().collect());
            self.bound.extend((0..*count).map(column));
            if !self.matches_all(after, last) {
                return false;
            }
        }
        let rest = || Syntax::list(leftover.to_vec(), tail.cloned(), position);
        sequence.tail.as_ref().is_none_or(|pattern| self.matches(pattern, &rest()))
    }
}

struct Builder {
    slots: Vec<Match>,
    marker: Marker,
    home: Rc<dyn syntax::Scope>,
    /// The macro use, which is where errors in the output are reported.
    position: Position,
    /// How many parts the ellipses have asked for. Each further one can multiply them.
    repeats: usize,
}

impl Builder {
    fn build(&mut self, template: &Template) -> Result<Syntax> {
        Ok(match template {
            Template::Constant(syntax) => self.introduce(syntax),
            Template::Slot(slot) => match &self.slots[*slot] {
                Match::One(syntax) => syntax.clone(),
                Match::Many(_) => {
                    unreachable!("the template has an ellipsis for each of the pattern's")
                }
            },
            Template::List(elements, tail) => {
                let items = self.items(elements)?;
                Syntax::list(
                    items,
                    tail.as_ref().map(|tail| self.build(tail)).transpose()?,
                    self.position,
                )
            }
            Template::Vector(elements) => {
                Syntax::new(Datum::Vector(self.items(elements)?), self.position)
            }
        })
    }

    fn introduce(&mut self, syntax: &Syntax) -> Syntax {
        match syntax.datum() {
            Datum::Identifier(identifier) => {
                let identifier = self.marker.introduce(identifier, &self.home);
                Syntax::new(Datum::Identifier(identifier), syntax.position().or(self.position))
            }
            Datum::List(items, tail) => {
                let items = items.iter().map(|item| self.introduce(item)).collect();
                Syntax::list(items, tail.as_ref().map(|tail| self.introduce(tail)), self.position)
            }
            Datum::Vector(items) => Syntax::new(
                Datum::Vector(items.iter().map(|item| self.introduce(item)).collect()),
                self.position,
            ),
            Datum::Atom(_) | Datum::Opaque(_) => syntax.clone(),
        }
    }

    fn items(&mut self, elements: &[Element]) -> Result<Vec<Syntax>> {
        let mut items = Vec::with_capacity(elements.len());
        for Element { template, ellipses } in elements {
            self.repeat(template, ellipses, &mut items)?;
        }
        Ok(items)
    }

    fn repeat(
        &mut self,
        template: &Template,
        ellipses: &[Vec<Driver>],
        items: &mut Vec<Syntax>,
    ) -> Result<()> {
        let Some((drivers, inner)) = ellipses.split_first() else {
            items.push(self.build(template)?);
            return Ok(());
        };
        let column = |driver: &Driver| match &self.slots[driver.list] {
            Match::Many(column) => column.clone(),
            Match::One(_) => {
                unreachable!("a driver's variable is under an ellipsis in the pattern")
            }
        };
        let columns: Vec<Rc<[Match]>> = drivers.iter().map(column).collect();
        let length = columns[0].len();
        if columns.iter().any(|column| column.len() != length) {
            let message = "pattern variables under one ellipsis matched different numbers of forms";
            return Err(Problem::new(self.position, message));
        }
        self.repeats += length;
        if !syntax::allows_size(self.repeats) {
            return Err(Problem::new(self.position, "the output of this macro use is too large"));
        }
        (0..length).try_for_each(|row| {
            for (driver, column) in drivers.iter().zip(&columns) {
                self.slots[driver.item] = column[row].clone();
            }
            self.repeat(template, inner, items)
        })
    }
}
