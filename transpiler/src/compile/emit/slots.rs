//! The named constants by which a module's code reaches variables and literals.

use super::item::Item;
use super::names::{self, Namer};
use crate::collections::Map;
use crate::ir::Global;
use schemite_runtime::reader::Atom;
use schemite_runtime::syntax::{Datum, Syntax};

/// The kind of code that reads a literal. All of a module's plain code is written first.
#[derive(Clone, Copy, PartialEq)]
pub enum Reader {
    Plain,
    General,
}

#[derive(PartialEq, Eq, Hash)]
enum Literal {
    Symbol(String),
    Object(usize),
}

#[derive(Default)]
pub struct Slots {
    variables: Map<Global, String>,
    /// The name of each, and what read it first.
    known: Map<Literal, (String, Reader)>,
    namer: Namer,
    /// The declaration of each.
    pub items: Vec<Item>,
    /// The written form of each literal.
    pub literals: Vec<String>,
    /// The literals are kept alive, so that their identities stay their own.
    kept: Vec<Syntax>,
}

impl Slots {
    /// `own` is its stem, if it is of this module; `path` leads to its module.
    pub fn variable(
        &mut self,
        global: &Global,
        own: Option<&str>,
        path: &str,
        taken: &Namer,
    ) -> String {
        let name = self.variables.entry(global.clone()).or_insert_with(|| {
            let stem = own.map_or_else(|| self.namer.fresh(&global.name, taken), String::from);
            let name = names::code_name(&stem);
            self.items
                .push(global_constant(&name, format!("new(&{path}MODULE, {})", global.index)));
            name
        });
        name.clone()
    }

    /// The expression for a literal. Safe code needs an `rt::Global`, but a bare index takes rustc a
    /// fraction of the time.
    pub fn literal(&mut self, datum: &Syntax, reader: Reader, taken: &Namer) -> String {
        let key = match datum.as_identifier() {
            Some(symbol) => Literal::Symbol(symbol.name.to_string()),
            None => Literal::Object(self.kept.push_mut(datum.clone()).identity()),
        };
        let (name, first_reader) = self.known.entry(key).or_insert_with(|| {
            let index = self.literals.len();
            let text = self.literals.push_mut(datum.to_text());
            let name = names::code_name(&self.namer.fresh(&description(datum, text), taken));
            self.items.push(match reader {
                Reader::Plain => global_constant(&name, format!("literal(&MODULE, {index})")),
                Reader::General => Item::copied(&name, format!("const {name}: usize = {index};")),
            });
            (name, reader)
        });
        match (reader, *first_reader) {
            (Reader::Plain, _) => format!("cx.get({name})"),
            (Reader::General, Reader::Plain) => format!("rt::global(vm, {name})"),
            (Reader::General, Reader::General) => format!("rt::literal(vm, &MODULE, {name})"),
        }
    }
}

fn global_constant(name: &str, making: String) -> Item {
    Item::copied(name, format!("const {name}: rt::Global = unsafe {{ rt::Global::{making} }};"))
}

/// What a literal is, and how its `text` starts.
fn description(datum: &Syntax, text: &str) -> String {
    let kind = match datum.datum() {
        Datum::Identifier(_) => "symbol",
        Datum::Atom(Atom::String(_)) => "string",
        Datum::Atom(Atom::Number(_)) => "number",
        Datum::List(..) => "list",
        Datum::Vector(_) => "vector",
        _ => "literal",
    };
    let words = text
        .split(|c: char| !c.is_ascii_alphanumeric())
        .filter(|word| (1..20).contains(&word.len()));
    std::iter::once(kind).chain(words.take(3)).collect::<Vec<_>>().join("-")
}
