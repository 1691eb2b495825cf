//! Lays Rust out for people to read.
//!
//! It goes item by item, since the syntax tree of a whole large library would take gigabytes.

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};

const INDENT: &str = "    ";

/// The width of general code, whose functions have too many parameters for the usual one.
const GENERAL_WIDTH: usize = 120;

/// `items` as a person would lay them out.
pub fn format(items: impl ToString) -> String {
    let mut text = String::new();
    write_items(super::tokens(&items.to_string()), 0, &mut text);
    text
}

fn write_items(items: TokenStream, depth: usize, text: &mut String) {
    let (mut tokens, mut item) = (items.into_iter().peekable(), Vec::new());
    while let Some(token) = tokens.next() {
        let is_over = match tokens.peek() {
            None => true,
            Some(next) => is_semicolon(&token) || is_block(&token) && !is_semicolon(next),
        };
        item.push(token);
        if is_over {
            write_item(std::mem::take(&mut item), depth, text);
        }
    }
}

fn write_item(mut item: Vec<TokenTree>, depth: usize, text: &mut String) {
    if let [.., TokenTree::Ident(word), TokenTree::Ident(_), TokenTree::Group(body)] = &mut item[..]
        && word == "mod"
    {
        let content = std::mem::replace(body, Group::new(Delimiter::Brace, TokenStream::new()));
        write_lines(unparse(item).trim_end().trim_end_matches('}'), depth, text);
        write_items(content.stream(), depth + 1, text);
        return write_lines("}", depth, text);
    }
    let is_general = item
        .iter()
        .any(|it| matches!(it, TokenTree::Ident(word) if word == "unsafe" || word == "static"));
    let lines = unparse(item);
    write_lines(&if is_general { widen(&lines) } else { lines }, depth, text);
}

/// Puts on one line each list that has been broken at its commas, if it then fits.
fn widen(text: &str) -> String {
    let mut lines: Vec<String> = Vec::new();
    for line in text.lines() {
        let (closing, indent) = (line.trim_start(), indent_of(line));
        let is_item = |other: &&String| indent_of(other) > indent && other.ends_with(',');
        let first = lines.len() - lines.iter().rev().take_while(is_item).count();
        let joined =
            first.checked_sub(1).filter(|_| closing.starts_with([')', ']'])).and_then(|opening| {
                let items = Vec::from_iter(lines[first..].iter().map(|it| it.trim_start()));
                // Without its comma, a tuple of one would not be a tuple.
                let is_list = lines[opening].ends_with('[')
                    || lines[opening].ends_with('(') && items.len() > 1;
                let joined =
                    [&lines[opening], items.join(" ").trim_end_matches(','), closing].concat();
                (is_list && joined.len() <= GENERAL_WIDTH).then_some((opening, joined))
            });
        let (kept, line) = joined.unwrap_or((lines.len(), line.to_owned()));
        lines.truncate(kept);
        lines.push(line);
    }
    lines.join("\n")
}

fn indent_of(line: &str) -> usize {
    line.len() - line.trim_start().len()
}

fn unparse(item: Vec<TokenTree>) -> String {
    let item = TokenStream::from_iter(item);
    syn::parse2(item.clone()).map_or_else(|_| item.to_string(), |file| prettyplease::unparse(&file))
}

/// Indenting changes no literal, since each is written with its line breaks as escapes.
fn write_lines(lines: &str, depth: usize, text: &mut String) {
    for line in lines.lines() {
        text.extend(std::iter::repeat_n(INDENT, depth).chain([line, "\n"]));
    }
}

fn is_semicolon(token: &TokenTree) -> bool {
    matches!(token, TokenTree::Punct(sign) if sign.as_char() == ';')
}

fn is_block(token: &TokenTree) -> bool {
    matches!(token, TokenTree::Group(group) if group.delimiter() == Delimiter::Brace)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_layout_is_that_of_the_whole() {
        let items = quote::quote! {
            #![allow(unused)]
            use a::{b, c};
            /// A module.
            pub mod outer {
                #![allow(missing_docs)]
                static TEXT: &str = unsafe { id("a\nb") };
                mod inner { fn f() { g(); } }
                mod elsewhere;
            }
            fn main() {}
        };
        let whole = prettyplease::unparse(&syn::parse2(items.clone()).unwrap());
        assert_eq!(format(items), whole);
    }

    #[test]
    fn a_list_that_fits_is_put_on_one_line() {
        assert_eq!(widen("f(\n    a,\n    &[\n        b,\n    ],\n);"), "f(a, &[b]);");
        for kept in ["(\n    a,\n)".to_owned(), format!("f(\n    a,\n    {},\n)", "b".repeat(120))]
        {
            assert_eq!(widen(&kept), kept);
        }
    }
}
