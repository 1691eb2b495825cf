//! The Rust names that are proposed for parameters and structs.

use super::types;
use crate::compile::emit::spelling::{distinct_names, rust_name};
use std::collections::BTreeSet;

/// A parameter such as `keep?` holds a predicate, and is none itself.
pub fn parameter_names<'n>(names: impl Iterator<Item = &'n str>) -> Vec<String> {
    distinct_names(&Vec::from_iter(names.map(|name| name.trim_end_matches('?'))), BTreeSet::new())
}

/// `name`, with a number after it if it is `taken`. It is taken from now on.
pub fn fresh(name: String, taken: &mut BTreeSet<String>) -> String {
    let separator =
        if name.contains('_') || !name.starts_with(char::is_uppercase) { "_" } else { "" };
    let numbered = (2..).map(|number| format!("{name}{separator}{number}"));
    std::iter::once(name.clone())
        .chain(numbered)
        .find(|it| taken.insert(it.clone()))
        .unwrap_or(name)
}

/// The name of a record type without the marks of `<point>`, `:point` or `&overflow`.
pub fn bare(name: &str) -> &str {
    name.trim_matches(|c: char| c.is_ascii_punctuation())
}

pub fn camel_case(record: &str) -> String {
    let capitalized = |word: &str| word[..1].to_uppercase() + &word[1..];
    let words = rust_name(bare(record));
    let name = String::from_iter(words.split('_').filter(|word| !word.is_empty()).map(capitalized));
    match name {
        _ if name.starts_with(|c: char| c.is_ascii_digit()) => format!("Record{name}"),
        _ if types::is_reserved(&name) => format!("{name}Record"),
        _ => name,
    }
}
