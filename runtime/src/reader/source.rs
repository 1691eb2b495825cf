//! Where the lexer gets its characters.

use super::characters::BYTE_ORDER_MARK;

/// A stream of characters.
pub(crate) trait Source {
    /// The next character, left in place.
    fn peek(&mut self) -> Option<char>;

    /// The next characters, for as long as they are `wanted`, left in place.
    fn peek_while(&mut self, wanted: impl FnMut(char) -> bool) -> String;

    /// Takes the next character.
    fn next(&mut self) -> Option<char>;

    /// The position of the next character.
    fn offset(&self) -> usize;
}

/// A string as a source.
pub(super) struct Text<'a> {
    length: usize,
    rest: std::str::Chars<'a>,
}

impl<'a> Text<'a> {
    pub fn new(text: &'a str) -> Self {
        Text { length: text.len(), rest: text.chars() }
    }

    /// Starts past a byte-order mark and a script's `#!` line.
    pub fn after_header(text: &'a str) -> Self {
        let mut rest = text.strip_prefix(BYTE_ORDER_MARK).unwrap_or(text);
        if rest.starts_with("#!/") || rest.starts_with("#! ") {
            rest = rest.trim_start_matches(|c| c != '\n');
        }
        Text { length: text.len(), rest: rest.chars() }
    }
}

impl Source for Text<'_> {
    fn peek(&mut self) -> Option<char> {
        self.rest.clone().next()
    }

    fn peek_while(&mut self, mut wanted: impl FnMut(char) -> bool) -> String {
        self.rest.clone().take_while(|&c| wanted(c)).collect()
    }

    fn next(&mut self) -> Option<char> {
        self.rest.next()
    }

    fn offset(&self) -> usize {
        self.length - self.rest.as_str().len()
    }
}
