//! The tokens of a text that may not be well formed, as an editor has it.

use super::source::Text;
use super::{Lexer, Lexicon, Span, Token};
use std::ops::ControlFlow;

/// What a token does to the structure of a text.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Lexeme {
    /// It starts a list or a vector, which this bracket must end.
    Open(char),
    /// It ends one.
    Close(char),
    /// It is an identifier.
    Name,
    /// It is any other token.
    Other,
    /// It is no token.
    Invalid,
    /// It is a string or the like that the text ends in.
    Unfinished,
}

/// Passes each token of `text` to `visit`, until that has seen enough.
pub fn each_lexeme(
    lexicon: Lexicon,
    text: &str,
    mut visit: impl FnMut(Lexeme, Span) -> ControlFlow<()>,
) {
    let mut source = Text::after_header(text);
    let mut lexer = Lexer::new(&mut source, lexicon.mode());
    loop {
        let (lexeme, span) = match lexer.next_token() {
            Ok((Token::End, _)) => return,
            Ok((Token::OpenList(closer), span)) => (Lexeme::Open(closer), span),
            Ok((Token::OpenVector | Token::OpenBytevector, span)) => (Lexeme::Open(')'), span),
            Ok((Token::Close(bracket), span)) => (Lexeme::Close(bracket), span),
            Ok((Token::Symbol(_), span)) => (Lexeme::Name, span),
            Ok((_, span)) => (Lexeme::Other, span),
            Err(error) if error.is_incomplete => (Lexeme::Unfinished, error.span),
            Err(error) => (Lexeme::Invalid, error.span),
        };
        if visit(lexeme, span).is_break() {
            return;
        }
    }
}
