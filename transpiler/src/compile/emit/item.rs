//! The Rust items of a library's module, as text. Tokens would take many times the memory.

use std::fmt::{self, Display, Write};

/// A function, a static, a constant, a type or a small module.
pub struct Item {
    pub name: String,
    pub sharing: Sharing,
    /// Doc comments, as attributes.
    pub comments: String,
    pub attributes: &'static str,
    /// Whether other libraries may use it.
    pub is_public: bool,
    /// Whether it runs so seldom that it is not worth optimising.
    pub is_cold: bool,
    /// All from the keyword on.
    pub text: String,
}

/// How another crate of the same program gets at an item.
#[derive(Clone, Copy, PartialEq)]
pub enum Sharing {
    /// By a declaration, which the linker resolves.
    Linked,
    /// The same, unless it takes a copy to inline.
    Inlinable,
    /// By a copy of its own.
    Copied,
}

impl Item {
    /// A private function or static.
    pub fn linked(name: impl Into<String>, text: String) -> Item {
        let (name, sharing, comments) = (name.into(), Sharing::Linked, String::new());
        Item { name, sharing, comments, attributes: "", is_public: false, is_cold: false, text }
    }

    /// A private item of which there may be any number.
    pub fn copied(name: impl Into<String>, text: String) -> Item {
        Item { sharing: Sharing::Copied, ..Item::linked(name, text) }
    }

    pub fn public(self) -> Item {
        Item { is_public: true, ..self }
    }

    /// A line for the item, which has the visibility `privately` unless it is public.
    pub fn write(&self, privately: &str, out: &mut impl Write) -> fmt::Result {
        out.write_str(&self.comments)?;
        self.write_code(privately, out)
    }

    /// The same without its comments, whose line numbers change with the lines above.
    pub fn write_code(&self, privately: &str, out: &mut impl Write) -> fmt::Result {
        let visibility = if self.is_public { "pub " } else { privately };
        writeln!(out, "{}{visibility}{}", self.attributes, self.text)
    }

    /// What stands for a function or a static in an `extern` block.
    pub fn declaration(&self) -> String {
        let before = |end| self.text.split(end).next().unwrap_or_default().trim_end();
        match self.text.split(' ').next() {
            Some("static") => format!("pub safe {};", before('=').replace('&', "&'static ")),
            Some("unsafe") => format!("pub {};", before('{')),
            _ => format!("pub safe {};", before('{').replace("(mut ", "(").replace(", mut ", ", ")),
        }
    }
}

/// Calls `visit` with the segments of each path in `text`, and so with each lone name.
pub fn for_each_path<'a>(text: &'a str, mut visit: impl FnMut(&[&'a str])) {
    let bytes = text.as_bytes();
    let is_in_name = |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b'_';
    let (mut path, mut at) = (Vec::new(), 0);
    while let Some(rest @ [first, ..]) = bytes.get(at..) {
        at += match rest {
            [b'\'', b'"', ..] | [b'\\', ..] => 2,
            [b'"', inside @ ..] => 2 + string_length(inside),
            _ if is_in_name(first) => {
                let length = rest.iter().take_while(|byte| is_in_name(byte)).count();
                path.push(&text[at..at + length]);
                if !rest[length..].trim_ascii_start().starts_with(b"::") {
                    visit(&path);
                    path.clear();
                }
                length
            }
            [b'<', ..] if !path.is_empty() => {
                visit(&path);
                path.clear();
                1
            }
            _ => 1,
        };
    }
}

/// How many `bytes` come before the closing quote.
fn string_length(bytes: &[u8]) -> usize {
    let mut is_escaped = false;
    let is_inside = |&&byte: &&u8| {
        let is_inside = is_escaped || byte != b'"';
        is_escaped = !is_escaped && byte == b'\\';
        is_inside
    };
    bytes.iter().take_while(is_inside).count()
}

/// `items` with commas between them.
pub fn commas(items: impl IntoIterator<Item: Display>) -> String {
    let mut text = after_commas(items);
    text.drain(..text.len().min(", ".len()));
    text
}

/// `items` with a comma before each.
pub fn after_commas(items: impl IntoIterator<Item: Display>) -> String {
    let mut text = String::new();
    items.into_iter().for_each(|item| write!(text, ", {item}").expect("a string takes any text"));
    text
}

/// `text` as a string literal.
pub fn quoted(text: &str) -> String {
    proc_macro2::Literal::string(text).to_string()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn paths_are_found_outside_literals() {
        let text = r#"super :: a::b('"', "c \" d \\", '\\', e::<F>::g, '\'')"#;
        let mut paths = Vec::new();
        for_each_path(text, |path| paths.push(path.join("/")));
        assert_eq!(paths, ["super/a/b", "e", "F", "g"]);
    }

    #[test]
    fn a_declaration_has_no_body_and_no_patterns() {
        let declared = |text: &str| Item::linked("", text.into()).declaration();
        assert_eq!(declared("static A: &[B] = &[B { c }];"), "pub safe static A: &'static [B];");
        assert_eq!(declared("unsafe fn f(_: A) -> B { c }"), "pub unsafe fn f(_: A) -> B;");
        assert_eq!(
            declared("fn f (mut a : A , mut b_mut : B) { }"),
            "pub safe fn f (a : A , b_mut : B);"
        );
    }
}
