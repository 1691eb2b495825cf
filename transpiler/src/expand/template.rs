//! The templates of `syntax-rules`, `syntax` and `quasisyntax`.

use super::keyword::Keyword;
use super::pattern::Ellipsis;
use super::quasiquote::Quotation;
use super::scope::Scope;
use super::{Expander, Form};
use crate::diagnostic::{Problem, Result};
use schemite_runtime::syntax::{Datum, Identifier, MAX_NESTING, Syntax};
use std::ops::Range;

const QUASISYNTAX: Quotation = [Keyword::Quasisyntax, Keyword::Unsyntax, Keyword::UnsyntaxSplicing];

pub enum Template {
    /// A part with no pattern variable in it.
    Constant(Syntax),
    Slot(usize),
    List(Vec<Element>, Option<Box<Template>>),
    Vector(Vec<Element>),
}

/// An item of a list, and for each ellipsis after it, outermost first, what drives that.
pub struct Element {
    pub template: Template,
    pub ellipses: Vec<Vec<Driver>>,
}

/// Each item of the list in one slot is put in another in turn.
#[derive(Clone, Copy)]
pub struct Driver {
    pub list: usize,
    pub item: usize,
}

/// Where a slot gets its content.
pub enum Slot<V> {
    Variable(V),
    /// From a driver.
    Item,
    /// From this expression, in a `quasisyntax`.
    Unquoted(Syntax),
}

/// The pattern variable that an identifier is.
pub struct Found<V> {
    pub variable: V,
    /// How many ellipses it needs.
    pub depth: usize,
    /// The same for the variables of a `syntax-rules` pattern that repeat together.
    pub family: Option<usize>,
}

pub type Lookup<'a, V> = &'a dyn Fn(&Identifier) -> Result<Option<Found<V>>>;

struct Parser<'a, V> {
    expander: &'a Expander<'a>,
    scope: &'a Scope,
    ellipsis: Ellipsis<'a>,
    lookup: Lookup<'a, V>,
    slots: Vec<Slot<V>>,
    /// The drivers of the ellipses around the current part, outermost first.
    ellipses: Vec<Vec<Driver>>,
    /// The parts that they follow.
    repeated: Vec<Syntax>,
}

#[derive(Clone, Copy)]
struct Mode {
    is_escaped: bool,
    /// How many inner `quasisyntax` forms are open; `None` in a plain `syntax`.
    quasi_depth: Option<usize>,
    nesting: usize,
}

impl Expander<'_> {
    pub(super) fn template<V: PartialEq>(
        &self,
        syntax: &Syntax,
        form: Form,
        lookup: Lookup<V>,
    ) -> Result<(Template, Vec<Slot<V>>)> {
        let (scope, ellipsis) = (form.scope, self.ellipsis(form));
        let is_quasi = form.keyword == Keyword::Quasisyntax;
        let mut parser = Parser {
            expander: self,
            scope,
            ellipsis,
            lookup,
            slots: Vec::new(),
            ellipses: Vec::new(),
            repeated: Vec::new(),
        };
        let mode = Mode { is_escaped: false, quasi_depth: is_quasi.then_some(0), nesting: 0 };
        Ok((parser.template(syntax, mode)?, parser.slots))
    }
}

impl<V: PartialEq> Parser<'_, V> {
    fn add_slot(&mut self, slot: Slot<V>) -> usize {
        self.slots.push(slot);
        self.slots.len() - 1
    }

    fn is_ellipsis(&self, syntax: &Syntax, mode: Mode) -> bool {
        !mode.is_escaped && self.expander.is_ellipsis(syntax, self.ellipsis, self.scope)
    }

    fn quasi_form<'s>(&self, syntax: &'s Syntax, mode: Mode) -> Option<(Keyword, &'s [Syntax])> {
        mode.quasi_depth.and_then(|_| self.expander.quotation_form(syntax, QUASISYNTAX, self.scope))
    }

    fn template(&mut self, syntax: &Syntax, mode: Mode) -> Result<Template> {
        let problem = |message: &str| Err(Problem::new(syntax.position(), message));
        if mode.nesting > MAX_NESTING {
            return problem("the template nests too deeply");
        }
        let quasi_depth = match (self.quasi_form(syntax, mode), mode.quasi_depth) {
            (Some((Keyword::Quasisyntax, _)), depth) => depth.map(|depth| depth + 1),
            (Some((Keyword::Unsyntax, [operand])), Some(0)) => {
                return Ok(Template::Slot(self.add_slot(Slot::Unquoted(operand.clone()))));
            }
            (Some((keyword, _)), Some(0)) => {
                return problem(&format!("this `{}` is not in a list", keyword.name()));
            }
            (Some(_), depth) => depth.map(|depth| depth - 1),
            (None, depth) => depth,
        };
        let mode = Mode { quasi_depth, nesting: mode.nesting + 1, ..mode };
        let template = match syntax.datum() {
            Datum::Identifier(_) if self.is_ellipsis(syntax, mode) => {
                return problem("`...` must follow a template");
            }
            Datum::Identifier(identifier) => return self.identifier(identifier, syntax, mode),
            Datum::Atom(_) | Datum::Opaque(_) => return Ok(Template::Constant(syntax.clone())),
            Datum::List(items, None)
                if let [first, escaped] = &items[..]
                    && self.is_ellipsis(first, mode) =>
            {
                return self.template(escaped, Mode { is_escaped: true, ..mode });
            }
            Datum::List(items, tail) => {
                let (items, tail) = match quasi_depth {
                    Some(_) => self.expander.quotation_tail((items, tail), QUASISYNTAX, self.scope),
                    None => (&items[..], tail.clone()),
                };
                let elements = self.elements(items, mode)?;
                Template::List(
                    elements,
                    tail.map(|tail| self.template(&tail, mode).map(Box::new)).transpose()?,
                )
            }
            Datum::Vector(items) => Template::Vector(self.elements(items, mode)?),
        };
        Ok(template.as_constant(syntax).map_or(template, Template::Constant))
    }

    /// The greatest depth of a variable of `family` that is in `part`, and not in a repetition there.
    fn depth_of_family(&self, family: usize, part: &Syntax, mode: Mode) -> usize {
        let (items, tail) = match part.datum() {
            _ if mode.nesting > MAX_NESTING => return 0,
            Datum::Identifier(identifier) if let Ok(Some(found)) = (self.lookup)(identifier) => {
                return if found.family == Some(family) { found.depth } else { 0 };
            }
            Datum::List(items, tail) => (items, tail.as_ref()),
            Datum::Vector(items) => (items, None),
            _ => return 0,
        };
        let is_single = |at: &usize| !items.get(at + 1).is_some_and(|i| self.is_ellipsis(i, mode));
        let singles = (0..items.len()).filter(is_single).map(|at| &items[at]).chain(tail);
        let inner = Mode { nesting: mode.nesting + 1, ..mode };
        singles.map(|item| self.depth_of_family(family, item, inner)).max().unwrap_or(0)
    }

    /// The ellipses that drive a variable. They are the innermost, unless a deeper variable that
    /// was matched along with it is beside it: `(a b ...) ...` fills `((a b) ...) ...` row by row.
    fn levels(&self, found: &Found<V>, mode: Mode) -> Option<Range<usize>> {
        let spare = self.ellipses.len().checked_sub(found.depth)?;
        let deepest = match (found.family, self.repeated.last()) {
            (Some(family), Some(part)) if spare > 0 && found.depth > 0 => {
                self.depth_of_family(family, part, Mode { nesting: 0, ..mode })
            }
            _ => 0,
        };
        let first = spare.min(self.ellipses.len().saturating_sub(deepest));
        Some(first..first + found.depth)
    }

    fn identifier(
        &mut self,
        identifier: &Identifier,
        syntax: &Syntax,
        mode: Mode,
    ) -> Result<Template> {
        let Some(found) = (self.lookup)(identifier)? else {
            return Ok(Template::Constant(syntax.clone()));
        };
        let Some(levels) = self.levels(&found, mode) else {
            let message =
                format!("the pattern variable `{}` needs `...` after it here", identifier.name);
            return Err(Problem::new(syntax.position(), message));
        };
        let variable = found.variable;
        let known =
            self.slots.iter().position(|slot| matches!(slot, Slot::Variable(v) if *v == variable));
        let mut slot = known.unwrap_or_else(|| self.add_slot(Slot::Variable(variable)));
        for level in levels {
            let known = self.ellipses[level].iter().find(|driver| driver.list == slot);
            slot = known.map(|driver| driver.item).unwrap_or_else(|| {
                let item = self.add_slot(Slot::Item);
                self.ellipses[level].push(Driver { list: slot, item });
                item
            });
        }
        Ok(Template::Slot(slot))
    }

    fn elements(&mut self, items: &[Syntax], mode: Mode) -> Result<Vec<Element>> {
        let mut elements = Vec::new();
        let mut items = items.iter().peekable();
        while let Some(item) = items.next() {
            if let Some((keyword @ (Keyword::Unsyntax | Keyword::UnsyntaxSplicing), operands)) =
                self.quasi_form(item, mode).filter(|_| mode.quasi_depth == Some(0))
            {
                elements.extend(operands.iter().map(|operand| self.unquoted(keyword, operand)));
                continue;
            }
            let outer = self.ellipses.len();
            while items.next_if(|next| self.is_ellipsis(next, mode)).is_some() {
                self.ellipses.push(Vec::new());
                self.repeated.push(item.clone());
            }
            let nesting = mode.nesting + self.ellipses.len() - outer;
            let template = self.template(item, Mode { nesting, ..mode })?;
            let ellipses = self.ellipses.split_off(outer);
            self.repeated.truncate(outer);
            if ellipses.iter().any(Vec::is_empty) {
                return Err(Problem::new(
                    item.position(),
                    "no pattern variable here repeats as often as `...` asks",
                ));
            }
            elements.push(Element { template, ellipses });
        }
        Ok(elements)
    }

    fn unquoted(&mut self, keyword: Keyword, operand: &Syntax) -> Element {
        let list = self.add_slot(Slot::Unquoted(operand.clone()));
        if keyword == Keyword::Unsyntax {
            return Element { template: Template::Slot(list), ellipses: Vec::new() };
        }
        let item = self.add_slot(Slot::Item);
        Element { template: Template::Slot(item), ellipses: vec![vec![Driver { list, item }]] }
    }
}

impl Template {
    /// What a template made from `source` always gives, if its parts are all constants.
    fn as_constant(&self, source: &Syntax) -> Option<Syntax> {
        let constant = |template: &Template| match template {
            Template::Constant(syntax) => Some(syntax.clone()),
            _ => None,
        };
        let all = |elements: &[Element]| {
            elements.iter().map(|e| constant(&e.template)).collect::<Option<_>>()
        };
        match self {
            Template::List(elements, None) => {
                Some(Syntax::list(all(elements)?, None, source.position()))
            }
            Template::List(elements, Some(tail)) => {
                Some(Syntax::list(all(elements)?, Some(constant(tail)?), source.position()))
            }
            Template::Vector(elements) => {
                Some(Syntax::new(Datum::Vector(all(elements)?), source.position()))
            }
            _ => constant(self),
        }
    }
}
