//! Splits the general code of a long library among Rust modules.
//!
//! rustc hands each module to LLVM as one unit, so parts are optimised in parallel and in bounded
//! memory. Each imports what it uses by name, since globs would take time in the square of their number.

use super::names::{self, ident};
use crate::collections::Set;
use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::quote;
use std::collections::BTreeSet;

/// How many items make a part.
const LENGTH: usize = 400;

/// A function or a static.
pub struct Item {
    pub name: Ident,
    pub comments: TokenStream,
    /// Whether other libraries may use it.
    pub is_public: bool,
    /// All from the keyword on.
    pub tokens: TokenStream,
}

impl Item {
    pub fn private(name: Ident, tokens: TokenStream) -> Item {
        Item { name, comments: TokenStream::new(), is_public: false, tokens }
    }

    fn written(self, privately: &TokenStream) -> TokenStream {
        let Item { comments, is_public, tokens, .. } = self;
        if is_public { quote!(#comments pub #tokens) } else { quote!(#comments #privately #tokens) }
    }
}

/// `items` for a module that has the `rest` too, and that uses the modules of its `siblings`.
pub fn arrange(
    items: Vec<Item>,
    rest: &TokenStream,
    siblings: &[Ident],
    has_plain: bool,
) -> TokenStream {
    let count = items.len().div_ceil(LENGTH);
    if count <= 1 {
        return items.into_iter().map(|item| item.written(&quote!())).collect();
    }
    let mut declared = Set::from_iter(items.iter().map(|item| item.name.clone()));
    declared.extend(declared_by(rest));
    declared.extend(names::COMMON.into_iter().chain(has_plain.then_some("plain")).map(ident));

    let mut all = quote!(use super::{#(#siblings),*};);
    let (length, mut items) = (items.len().div_ceil(count), items.into_iter());
    for number in 1..=count {
        let part = Vec::from_iter(items.by_ref().take(length));
        let mut used = BTreeSet::new();
        part.iter().for_each(|item| add_names(&item.tokens, &declared, &mut used));
        part.iter().for_each(|item| _ = used.remove(&item.name));
        let name = ident(&format!("part__{number}"));
        let part = part.into_iter().map(|item| item.written(&quote!(pub(super))));
        all.extend(quote!(pub use #name::*; mod #name { use super::{#(#used),*}; #(#part)* }));
    }
    all
}

/// The names of these items.
fn declared_by(items: &TokenStream) -> Vec<Ident> {
    let tokens = Vec::from_iter(items.clone());
    let declared = tokens.windows(2).filter_map(|pair| match pair {
        [TokenTree::Ident(keyword), TokenTree::Ident(name)] => {
            ["const", "enum", "fn", "static"].iter().any(|it| keyword == it).then(|| name.clone())
        }
        _ => None,
    });
    declared.collect()
}

/// Adds to `used` those of the `declared` names that are in `code`.
fn add_names(code: &TokenStream, declared: &Set<Ident>, used: &mut BTreeSet<Ident>) {
    for token in code.clone() {
        match token {
            TokenTree::Group(group) => add_names(&group.stream(), declared, used),
            TokenTree::Ident(name) if declared.contains(&name) => _ = used.insert(name),
            _ => {}
        }
    }
}
