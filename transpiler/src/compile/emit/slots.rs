//! The named constants by which a module's code reaches variables and literals.

use super::names::{self, Namer};
use super::number;
use crate::collections::Map;
use crate::ir::Global;
use proc_macro2::{Ident, TokenStream};
use quote::quote;
use schemite_runtime::reader::Atom;
use schemite_runtime::syntax::{Datum, Syntax};

#[derive(PartialEq, Eq, Hash)]
enum Key {
    Variable(Global),
    Symbol(String),
    Object(usize),
}

#[derive(Default)]
pub struct Slots {
    names: Map<Key, Ident>,
    namer: Namer,
    /// The declaration of each.
    pub items: TokenStream,
    /// The written form of each literal.
    pub literals: Vec<String>,
    /// The literals are kept alive, so that their identities stay their own.
    kept: Vec<Syntax>,
}

impl Slots {
    fn declare(&mut self, key: Key, stem: &str, path: TokenStream, slot: usize) -> Ident {
        let (name, slot) = (names::code_name(stem), number(slot));
        self.items.extend(
            quote!(const #name: rt::Global = unsafe { rt::Global::new(&#path MODULE, #slot) };),
        );
        self.names.insert(key, name.clone());
        name
    }

    /// `own` is its stem, if it is of this module; `path` leads to its module.
    pub fn variable(
        &mut self,
        global: &Global,
        own: Option<&str>,
        path: TokenStream,
        taken: &Namer,
    ) -> Ident {
        let key = Key::Variable(global.clone());
        self.names.get(&key).cloned().unwrap_or_else(|| {
            let stem = own.map_or_else(|| self.namer.fresh(&global.name, taken), String::from);
            self.declare(key, &stem, path, global.index)
        })
    }

    /// The literals come after the module's own `variables`.
    pub fn literal(&mut self, datum: &Syntax, variables: usize, taken: &Namer) -> Ident {
        let key = match datum.as_identifier() {
            Some(symbol) => Key::Symbol(symbol.name.to_string()),
            None => Key::Object(self.kept.push_mut(datum.clone()).identity()),
        };
        self.names.get(&key).cloned().unwrap_or_else(|| {
            let text = self.literals.push_mut(datum.to_text());
            let stem = self.namer.fresh(&description(datum, text), taken);
            self.declare(key, &stem, quote!(), variables + self.literals.len() - 1)
        })
    }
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
