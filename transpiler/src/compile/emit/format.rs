//! Lays Rust out for people to read.
//!
//! It goes item by item, since the syntax tree of a whole large library would take gigabytes.

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};

const INDENT: &str = "    ";

/// `items` as a person would lay them out.
pub fn format(items: TokenStream) -> String {
    let mut text = String::new();
    write_items(items, 0, &mut text);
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
    write_lines(&unparse(item), depth, text);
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
}
