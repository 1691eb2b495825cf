//! Quoted text, and what may follow a backslash.

use super::{Lexer, Result};
use crate::reader::Source;
use crate::reader::characters::{self, is_intraline_whitespace, starts_line_ending};
use crate::reader::{Lexicon, ReadError};

impl<S: Source> Lexer<'_, S> {
    /// Adds to the word the rest of a string, or of a name between bars.
    pub(super) fn quoted(&mut self, closer: char) -> Result<()> {
        let opening = self.span_from(self.source.offset().saturating_sub(1));
        let mut outcome = Ok(());
        loop {
            match self.source.next() {
                Some(c) if c == closer => return outcome,
                // Reading may go on after the error, if this is in a `cond-expand`.
                Some('\\') if self.mode.foreign_words => outcome = outcome.and(self.escape()),
                Some('\\') => self.escape()?,
                Some(c) if starts_line_ending(c) => {
                    self.finish_line_ending(c);
                    self.word.push('\n');
                }
                Some(c) => self.word.push(c),
                None => {
                    let what = if closer == '"' { "string" } else { "`|`" };
                    let message = format!("this {what} is never closed");
                    return outcome.and(Err(ReadError::incomplete(message, opening)));
                }
            }
        }
    }

    fn finish_line_ending(&mut self, first: char) {
        if first == '\r' {
            self.take_if(|c| c == '\n' || c == '\u{85}');
        }
    }

    /// What follows a backslash between quotes. The caller reports the end of the input.
    fn escape(&mut self) -> Result<()> {
        let start = self.source.offset().saturating_sub(1);
        let Some(c) = self.source.next() else { return Ok(()) };
        let meaning = match characters::ESCAPES.iter().find(|(letter, _)| *letter == c) {
            Some(&(_, meaning)) => meaning,
            None if let Some(form) = self.mode.lexicon.numeric_escape(c) => {
                self.numeric_escape(c, form, start)?
            }
            None if c == 'e' && self.mode.lexicon.is_plt() => '\x1B',
            None if c == '(' && self.mode.lexicon == Lexicon::Guile => c,
            None if self.mode.marks_hex(c) => self.hex_escape(start)?,
            None if self.mode.other_spellings && matches!(c, '|' | '\'') => c,
            None if c.is_whitespace() => return self.line_continuation(c, start),
            None => {
                let message = format!("unknown escape `\\{c}`");
                return Err(ReadError::invalid(message, self.span_from(start)));
            }
        };
        self.word.push(meaning);
        Ok(())
    }

    /// An escape with no terminator, whose `first` character is a digit or says which they are.
    fn numeric_escape(&mut self, first: char, form: (u32, usize), start: usize) -> Result<char> {
        let (radix, most) = form;
        let more = std::iter::from_fn(|| self.take_if(|c| c.is_digit(radix)));
        let digits = Some(first).filter(char::is_ascii_digit).into_iter().chain(more);
        let code = u32::from_str_radix(&digits.take(most).collect::<String>(), radix).ok();
        let invalid =
            || ReadError::invalid("this escape is not a character", self.span_from(start));
        code.and_then(char::from_u32).ok_or_else(invalid)
    }

    fn line_continuation(&mut self, mut c: char, start: usize) -> Result<()> {
        while is_intraline_whitespace(c) {
            let Some(next) = self.source.next() else { return Ok(()) };
            c = next;
        }
        if !starts_line_ending(c) {
            let message = "a backslash before a space must be the last thing on its line";
            return Err(ReadError::invalid(message, self.span_from(start)));
        }
        self.finish_line_ending(c);
        while self.take_if(is_intraline_whitespace).is_some() {}
        Ok(())
    }

    /// What follows the `\x` at `start`.
    fn hex_escape(&mut self, start: usize) -> Result<char> {
        let digits: String =
            std::iter::from_fn(|| self.take_if(|c| c.is_ascii_hexdigit())).collect();
        let message = match (self.take(';'), characters::from_hex(&digits)) {
            (true, Some(c)) => return Ok(c),
            (true, None) => format!("`\\x{digits};` is not a Unicode scalar value"),
            (false, _) => format!("the escape `\\x{digits}` must end with `;`"),
        };
        Err(ReadError::invalid(message, self.span_from(start)))
    }

    /// What follows a backslash in an identifier.
    pub(super) fn identifier_escape(&mut self) -> Result<()> {
        let start = self.source.offset().saturating_sub(1);
        let mode = self.mode;
        if self.take_if(|c| mode.marks_hex(c)).is_none() {
            return self.invalid("a backslash in an identifier must start an escape like `\\x41;`");
        }
        let c = self.hex_escape(start)?;
        self.word.push(c);
        Ok(())
    }
}
