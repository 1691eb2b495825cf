//! The reader: text to data, for `get-datum` and for the transpiler alike.
//!
//! The lexer cuts a source of characters into tokens, and the parser hands what they spell to a
//! [`Builder`]. Neither recurses.

mod atom;
pub(crate) mod characters;
mod dialects;
mod lexemes;
mod lexer;
mod mode;
mod parser;
mod skimmer;
mod source;
mod values;

pub use atom::Atom;
pub use lexemes::{Lexeme, each_lexeme};
pub(crate) use lexer::Lexer;
use lexer::Token;
pub use mode::Lexicon;
pub(crate) use mode::Mode;
pub(crate) use parser::{Parser, Step};
pub use skimmer::Skimmer;
pub(crate) use source::Source;
pub(crate) use values::ValueBuilder;

use crate::machine::Vm;
use crate::value::Value;
use source::Text;

/// Starts the name of a symbol that stands for unreadable text inside a `cond-expand`.
/// The rest of the name says why. The clause may be for another Scheme, and never be used.
pub const UNREADABLE: &str = "\0unreadable: ";

/// A stretch of the input: byte offsets, when that is a `&str`.
#[derive(Clone, Copy, PartialEq, Eq, Debug, Default)]
pub struct Span {
    /// Where it begins.
    pub start: usize,
    /// Just past its end.
    pub end: usize,
}

/// Makes the data that the reader finds, innermost first.
pub trait Builder {
    /// What is made.
    type Datum;

    /// Deeper nesting than this is a [`ReadError`].
    const MAX_DEPTH: usize = usize::MAX;

    /// A datum that is not a symbol and holds no other.
    fn atom(&mut self, atom: Atom, span: Span) -> Self::Datum;

    /// A symbol.
    fn symbol(&mut self, name: &str, span: Span) -> Self::Datum;

    /// A list, with the `tail` that followed its dot. `'x` is a list of two items.
    fn list(
        &mut self,
        items: Vec<Self::Datum>,
        tail: Option<Self::Datum>,
        span: Span,
    ) -> Self::Datum;

    /// A vector.
    fn vector(&mut self, items: Vec<Self::Datum>, span: Span) -> Self::Datum;

    /// Starts the datum after a `#0=`, and gives a key for it. `None` refuses datum labels.
    fn open_label(&mut self) -> Option<usize> {
        None
    }

    /// Ends the `datum` that has this `label`. `None` means that it cannot be made.
    fn close_label(&mut self, _label: usize, _datum: Self::Datum, _: Span) -> Option<Self::Datum> {
        None
    }

    /// What a `#0#` stands for. The `label` is still open if the datum is circular.
    fn reference(&mut self, _label: usize, _: Span) -> Option<Self::Datum> {
        None
    }
}

/// Why some text is not a datum.
#[derive(Clone, PartialEq, Eq, Debug)]
pub struct ReadError {
    /// What is wrong.
    pub message: String,
    /// Where it is; for something left unclosed, where that opened.
    pub span: Span,
    /// Whether more text could put it right.
    pub is_incomplete: bool,
}

impl ReadError {
    fn invalid(message: impl Into<String>, span: Span) -> ReadError {
        ReadError { message: message.into(), span, is_incomplete: false }
    }

    fn incomplete(message: impl Into<String>, span: Span) -> ReadError {
        ReadError { message: message.into(), span, is_incomplete: true }
    }
}

impl std::fmt::Display for ReadError {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for ReadError {}

/// Every datum in a source file, after any script header. Common extensions to R6RS are
/// accepted until the text says `#!r6rs`.
pub fn read_all<B: Builder>(text: &str, builder: &mut B) -> Result<Vec<B::Datum>, ReadError> {
    read_all_in(Lexicon::Standard, text, builder)
}

/// Like [`read_all`], for a dialect. A form that the dialect gives a meaning of its own, such as
/// `#&x`, is read as a vector of its tag and its datum: `#(|#&| x)`. A `#!eof` between forms
/// ends the text.
pub fn read_all_in<B: Builder>(
    lexicon: Lexicon,
    text: &str,
    builder: &mut B,
) -> Result<Vec<B::Datum>, ReadError> {
    let mut source = Text::after_header(text);
    let mut lexer = Lexer::new(&mut source, lexicon.mode());
    std::iter::from_fn(|| read_next(&mut lexer, builder, true).transpose()).collect()
}

/// The datum that the printer wrote as `text`, as an immutable constant.
///
/// # Panics
/// If `text` is not a datum.
pub fn read_literal(vm: Vm, text: &str) -> Value {
    let mut source = Text::new(text);
    let mut lexer = Lexer::new(&mut source, Lexicon::Standard.mode());
    let datum = read(&mut lexer, &mut ValueBuilder::immutable(vm));
    datum.ok().flatten().expect("a literal is a written datum")
}

/// The next datum, or `None` at the end of the input.
pub(crate) fn read<B: Builder>(
    lexer: &mut Lexer<'_, impl Source>,
    builder: &mut B,
) -> Result<Option<B::Datum>, ReadError> {
    read_next(lexer, builder, false)
}

fn read_next<B: Builder>(
    lexer: &mut Lexer<'_, impl Source>,
    builder: &mut B,
    ends_at_eof_object: bool,
) -> Result<Option<B::Datum>, ReadError> {
    let mut parser = Parser::default();
    loop {
        let is_tolerant = parser.is_in_cond_expand() && lexer.mode().foreign_words;
        let step = match lexer.next_token() {
            Ok((Token::Atom(Atom::Eof), _)) if ends_at_eof_object && parser.is_between_data() => {
                return Ok(None);
            }
            Ok((token, span)) => parser.accept(token, span, builder),
            Err(ReadError { message, span, is_incomplete: false }) if is_tolerant => {
                parser.accept(Token::Symbol(&format!("{UNREADABLE}{message}")), span, builder)
            }
            Err(error) => Err(error),
        };
        match step? {
            Step::Datum(datum) => return Ok(Some(datum)),
            Step::End => return Ok(None),
            Step::More => {}
        }
    }
}
