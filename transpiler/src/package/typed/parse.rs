//! Reads one line of a signature file.

use super::entry::{Entry, Function, Item, Parameter, Passing, RECEIVER, Subject};
use super::types::{Closure, Holding, Type};
use crate::compile::emit::spelling::is_keyword;
use crate::diagnostic::{Problem, Result};
use schemite_runtime::syntax::Position;

/// How deeply types may nest.
const MAX_DEPTH: usize = 16;

pub enum Line {
    Blank,
    Format(String, Position),
    Library(String, Position),
    Entry(Entry),
}

struct Parser<'a> {
    rest: &'a str,
    /// Where the line ends.
    end: Position,
    /// Where the last token that was taken ends.
    taken_to: u32,
    depth: usize,
}

/// The line with this `text`, which is at `position`.
pub fn line(text: &str, position: Position) -> Result<Line> {
    let mut parser = Parser { rest: text.trim_start(), end: position, taken_to: 0, depth: 0 };
    let line = if parser.is_over() { Line::Blank } else { parser.line()? };
    if parser.is_over() { Ok(line) } else { Err(parser.expected("the end of the line")) }
}

impl<'a> Parser<'a> {
    fn line(&mut self) -> Result<Line> {
        let start = self.here();
        let first = self.word();
        let is_export = self.rest.split_whitespace().next() == Some("=");
        let subject = match first {
            "format" if !is_export => {
                let start = self.here();
                return Ok(Line::Format(self.word().to_owned(), self.since(start)));
            }
            "library" if !is_export => {
                let start = self.here();
                return Ok(Line::Library(self.library()?, self.since(start)));
            }
            "record" if !is_export => {
                let name = self.word().to_owned();
                Subject::Record(name, self.eat("from").then(|| self.library()).transpose()?)
            }
            name => Subject::Export(name.to_owned()),
        };
        let subject_position = self.since(start);
        self.expect("=")?;
        let start = self.here();
        let item = match subject {
            _ if self.eat("hidden") => Item::Hidden,
            Subject::Record(..) => self.structure()?,
            Subject::Export(_) => self.item()?,
        };
        Ok(Line::Entry(Entry { subject, item, positions: [subject_position, self.since(start)] }))
    }

    fn library(&mut self) -> Result<String> {
        self.expect("(")?;
        let length =
            self.rest.find(')').ok_or_else(|| self.expected("a name that ends with `)`"))?;
        let words = Vec::from_iter(self.take(length).split_whitespace());
        self.expect(")")?;
        Ok(format!("({})", words.join(" ")))
    }

    fn structure(&mut self) -> Result<Item> {
        let is_error = self.eat("#[error]");
        if !self.eat("struct") {
            return Err(self.expected("`struct` or `hidden`"));
        }
        Ok(Item::Struct { name: self.name()?, is_error })
    }

    fn item(&mut self) -> Result<Item> {
        if self.eat("const") {
            let name = self.name()?;
            self.expect(":")?;
            return Ok(Item::Constant(name, self.of_value()?));
        } else if self.eat("static") {
            let name = self.name()?;
            [":", "Parameter", "<"].into_iter().try_for_each(|token| self.expect(token))?;
            let content = self.of_value()?;
            return self.expect(">").map(|()| Item::Parameter(name, content));
        }
        let is_getter = self.eat("#[value]");
        if !self.eat("fn") {
            return Err(self.expected("`fn`, `const`, `static` or `hidden`"));
        }
        let first = self.name()?;
        let (owner, name) =
            if self.eat("::") { (Some(first), self.name()?) } else { (None, first) };
        self.expect("(")?;
        let parameters = self.several(")", |parser| parser.parameter(owner.as_deref()))?;
        Ok(Item::Function(Function { owner, name, parameters, result: self.result()?, is_getter }))
    }

    fn parameter(&mut self, owner: Option<&str>) -> Result<Parameter> {
        let start = self.here();
        let passings = [("#[rest]", Passing::AsRest), ("#[vector]", Passing::AsVector)];
        let passing = passings.into_iter().find(|(token, _)| self.eat(token));
        let passing = passing.map_or(Passing::Plainly, |(_, passing)| passing);
        let (name, declared) = if passing == Passing::Plainly && self.eat("&") {
            self.expect(RECEIVER)?;
            let message = "only a method has `&self`; write its name as `Struct::name`";
            let owner = owner.ok_or_else(|| Problem::new(self.since(start), message))?;
            (RECEIVER.to_owned(), Type::named(owner).shared())
        } else {
            let name = self.name()?;
            self.expect(":")?;
            (name, self.of_value()?)
        };
        Ok(Parameter { name, declared, passing, position: self.since(start) })
    }

    fn result(&mut self) -> Result<Type> {
        if self.eat("->") { self.of_value() } else { Ok(Type::UNIT) }
    }

    /// A type.
    fn of_value(&mut self) -> Result<Type> {
        if self.depth == MAX_DEPTH {
            return Err(Problem::new(self.here(), "the types nest too deeply"));
        }
        self.depth += 1;
        let parsed = self.nested();
        self.depth -= 1;
        parsed
    }

    fn nested(&mut self) -> Result<Type> {
        if self.eat("&") {
            let borrow = if self.eat("mut") { Type::Mutable } else { Type::Shared };
            return Ok(borrow(Box::new(self.of_value()?)));
        } else if self.eat("(") {
            return self.several(")", Self::of_value).map(Type::Tuple);
        } else if self.eat("impl") {
            return self.bound();
        } else if self.eat("[") {
            let item = Box::new(self.of_value()?);
            if !self.eat(";") {
                return self.expect("]").map(|()| Type::Slice(item));
            }
            let length = self.next_token().parse().map_err(|_| self.expected("a length"))?;
            self.take(self.next_token().len());
            return self.expect("]").map(|()| Type::Array(item, length));
        }
        let mut path = if self.eat("crate") { "crate".to_owned() } else { self.name()? };
        while self.eat("::") {
            path = format!("{path}::{}", self.name()?);
        }
        let arguments = self.eat("<").then(|| self.several(">", Self::of_value));
        Ok(Type::Named(path, arguments.transpose()?.unwrap_or_default()))
    }

    /// What follows `impl`.
    fn bound(&mut self) -> Result<Type> {
        if self.eat("IntoScheme") {
            return Ok(Type::Anything);
        } else if self.eat("Arguments") {
            return Ok(Type::Arguments);
        } else if self.eat("Into") {
            self.expect("<")?;
            let target = Box::new(self.of_value()?);
            return self.expect(">").map(|()| Type::Into(target));
        }
        let mut holding = if self.eat("FnMut") { Holding::LentMutably } else { Holding::Lent };
        if holding == Holding::Lent && !self.eat("Fn") {
            return Err(self.expected("`IntoScheme`, `Arguments`, `Into`, `Fn` or `FnMut`"));
        }
        self.expect("(")?;
        let (parameters, result) = (self.several(")", Self::of_value)?, self.result()?);
        if holding == Holding::Lent && self.eat("+") {
            self.expect("'static")?;
            holding = Holding::Kept;
        }
        Ok(Type::Closure(Box::new(Closure { parameters, result, holding })))
    }

    /// Any number of `item`s with commas between them, and then the `closer`.
    fn several<T>(
        &mut self,
        closer: &str,
        item: impl Fn(&mut Self) -> Result<T>,
    ) -> Result<Vec<T>> {
        let mut items = Vec::new();
        while !self.eat(closer) {
            items.push(item(self)?);
            if !self.eat(",") && !self.rest.starts_with(closer) {
                return Err(self.expected(&format!("`,` or `{closer}`")));
            }
        }
        Ok(items)
    }

    fn name(&mut self) -> Result<String> {
        let name = self.next_token();
        let is_name = name.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_');
        if !is_name || name == "_" || name == "Self" || name.starts_with("__") || is_keyword(name) {
            return Err(self.expected("a name that Rust allows"));
        }
        Ok(self.take(name.len()).to_owned())
    }

    /// The letters and digits that come next, or else one character.
    fn next_token(&self) -> &'a str {
        match self.rest.find(|c| !is_in_name(c)) {
            Some(0) => &self.rest[..self.rest.ceil_char_boundary(1)],
            length => &self.rest[..length.unwrap_or(self.rest.len())],
        }
    }

    /// All that comes before the next space.
    fn word(&mut self) -> &'a str {
        self.take(self.rest.find(char::is_whitespace).unwrap_or(self.rest.len()))
    }

    fn take(&mut self, length: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(length);
        self.rest = rest.trim_start();
        self.taken_to = self.end.end - rest.len() as u32;
        taken
    }

    fn eat(&mut self, token: &str) -> bool {
        let is_whole = |rest: &str| !token.ends_with(is_in_name) || !rest.starts_with(is_in_name);
        self.rest.strip_prefix(token).is_some_and(is_whole) && !self.take(token.len()).is_empty()
    }

    fn expect(&mut self, token: &str) -> Result<()> {
        if self.eat(token) { Ok(()) } else { Err(self.expected(&format!("`{token}`"))) }
    }

    fn is_over(&self) -> bool {
        self.rest.is_empty() || self.rest.starts_with(';')
    }

    /// The position of the next token.
    fn here(&self) -> Position {
        let start = self.end.end - self.rest.len() as u32;
        Position { start, end: start + self.next_token().len() as u32, ..self.end }
    }

    fn since(&self, start: Position) -> Position {
        Position { end: self.taken_to.max(start.start), ..start }
    }

    fn expected(&self, what: &str) -> Box<Problem> {
        Problem::new(self.here(), format!("expected {what}"))
    }
}

fn is_in_name(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_'
}
