//! The tokens and comments that only Chez Scheme or Guile has.

use super::{Lexer, Result, SYMBOL, Token};
use crate::reader::{Lexicon, ReadError, Source};

impl<S: Source> Lexer<'_, S> {
    /// The name after Chez Scheme's `#%` or `#3%`, which choose how a primitive is checked.
    pub(super) fn primitive_name(&mut self) -> Token<'static> {
        self.take_rest_of_word();
        SYMBOL
    }

    /// The rest of Chez Scheme's `#{name unique-name}`, as the symbol that has both for its name.
    pub(super) fn gensym(&mut self) -> Result<Token<'static>> {
        self.take_until("}", "this `#{` is never closed").map(|()| SYMBOL)
    }

    /// The rest of Guile's `#{two words}#`.
    pub(super) fn braced_symbol(&mut self) -> Result<Token<'static>> {
        self.take_until("}#", "this `#{` is never closed").map(|()| SYMBOL)
    }

    /// The tag of one of Guile's arrays, such as `#2((a b) (c d))`, whose `rank` has been read.
    pub(super) fn array_tag(&mut self, rank: &str) -> Option<Token<'static>> {
        let is_array = self.mode.lexicon == Lexicon::Guile && self.source.peek() == Some('(');
        let tag = ["#1", "#2", "#3", "#4"].into_iter().find(|tag| is_array && tag[1..] == *rank);
        tag.map(Token::Tag)
    }

    /// The rest of Guile's `#! comment !#`.
    pub(super) fn skip_script_comment(&mut self) -> Result<()> {
        self.take_until("!#", "this `#!` comment is never closed by `!#`")
    }

    /// Adds to the word all that comes before `closer`.
    fn take_until(&mut self, closer: &str, complaint: &str) -> Result<()> {
        let opening = self.span_from(self.start);
        while !self.word.ends_with(closer) {
            let unclosed = || ReadError::incomplete(complaint, opening);
            self.word.push(self.source.next().ok_or_else(unclosed)?);
        }
        self.word.truncate(self.word.len() - closer.len());
        Ok(())
    }
}
