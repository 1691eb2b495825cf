//! Characters to tokens.

mod escapes;
mod extensions;

use super::characters::{self, starts_line_ending};
use super::source::Source;
use super::{Atom, Lexicon, Mode, ReadError, Span};
use crate::number::Number;

type Result<T> = std::result::Result<T, ReadError>;

/// A lexeme.
pub(crate) enum Token<'a> {
    Atom(Atom),
    Symbol(&'a str),
    /// The start of a list, with the bracket that must end it.
    OpenList(char),
    OpenVector,
    OpenBytevector,
    Close(char),
    Dot,
    /// A prefix such as `'`, with the name that it stands for.
    Abbreviation(&'static str),
    /// A prefix that a dialect gives a meaning, such as `#&`.
    Tag(&'static str),
    DatumComment,
    /// `#0=`.
    Label(u64),
    /// `#0#`.
    Reference(u64),
    End,
}

/// Stands for a symbol until its name, in the lexer's buffer, can be lent.
const SYMBOL: Token<'static> = Token::Symbol("");

/// Cuts a source into tokens. It looks past a token only to see where that ends.
pub(crate) struct Lexer<'a, S> {
    source: &'a mut S,
    mode: Mode,
    /// Where the current token began.
    start: usize,
    /// The characters of the current word.
    word: String,
    /// Whether the rest of the line is the next token, as a string.
    quotes_line: bool,
}

impl<'a, S: Source> Lexer<'a, S> {
    /// A lexer that starts in `mode`.
    pub fn new(source: &'a mut S, mode: Mode) -> Self {
        Lexer { source, mode, start: 0, word: String::new(), quotes_line: false }
    }

    /// The mode, as directives have left it.
    pub fn mode(&self) -> Mode {
        self.mode
    }

    /// The next token, past any whitespace, comments and directives.
    pub fn next_token(&mut self) -> Result<(Token<'_>, Span)> {
        let token = loop {
            self.start = self.source.offset();
            self.word.clear();
            if std::mem::take(&mut self.quotes_line) {
                let line = std::iter::from_fn(|| self.take_if(|c| !starts_line_ending(c)));
                break Token::Atom(Atom::String(line.collect()));
            }
            break match self.source.next() {
                None => Token::End,
                Some(c @ ('[' | ']' | '{' | '}')) if self.mode.lexicon == Lexicon::Mit => {
                    return self.invalid(format!("`{c}` is reserved in this dialect"));
                }
                Some('{') if self.mode.lexicon.is_plt() => Token::OpenList('}'),
                Some('}') if self.mode.lexicon.is_plt() => Token::Close('}'),
                Some('(') => Token::OpenList(')'),
                Some('[') => Token::OpenList(']'),
                Some(c @ (')' | ']')) => Token::Close(c),
                Some('\'') => Token::Abbreviation("quote"),
                Some('`') => Token::Abbreviation("quasiquote"),
                Some(',') if self.take('@') => Token::Abbreviation("unquote-splicing"),
                Some(',') => Token::Abbreviation("unquote"),
                Some('"') => {
                    self.quoted('"')?;
                    Token::Atom(Atom::String(std::mem::take(&mut self.word)))
                }
                Some(';') => {
                    self.skip_line();
                    continue;
                }
                Some('#') => match self.after_hash()? {
                    Some(token) => token,
                    None => continue,
                },
                Some(c) if c.is_whitespace() || c == characters::BYTE_ORDER_MARK => continue,
                Some(c) => self.identifier_or_number(c)?,
            };
        };
        let token = if let Token::Symbol(_) = token { Token::Symbol(&self.word) } else { token };
        Ok((token, self.span_from(self.start)))
    }

    fn span_from(&self, start: usize) -> Span {
        Span { start, end: self.source.offset() }
    }

    fn invalid<T>(&self, message: impl Into<String>) -> Result<T> {
        Err(ReadError::invalid(message, self.span_from(self.start)))
    }

    fn take_if(&mut self, wanted: impl FnOnce(char) -> bool) -> Option<char> {
        self.source.peek().filter(|&c| wanted(c)).and_then(|_| self.source.next())
    }

    fn take(&mut self, wanted: char) -> bool {
        self.take_if(|c| c == wanted).is_some()
    }

    fn take_unless_delimiter(&mut self) -> Option<char> {
        let mode = self.mode;
        self.take_if(|c| !mode.is_delimiter(c))
    }

    fn take_rest_of_word(&mut self) {
        while let Some(c) = self.take_unless_delimiter() {
            self.word.push(c);
        }
    }

    fn skip_line(&mut self) {
        while self.source.next().is_some_and(|c| !starts_line_ending(c) && c != '\u{2029}') {}
    }

    fn skip_block_comment(&mut self) -> Result<()> {
        let opening = self.span_from(self.start);
        let mut depth = 1usize;
        while depth > 0 {
            match self.source.next() {
                Some('|') if self.take('#') => depth -= 1,
                Some('#') if self.take('|') => depth += 1,
                Some(_) => {}
                None => return Err(ReadError::incomplete("this comment is never closed", opening)),
            }
        }
        Ok(())
    }

    /// What starts with `#`; `None` for a comment or a directive.
    fn after_hash(&mut self) -> Result<Option<Token<'static>>> {
        let lexicon = self.mode.lexicon;
        if lexicon == Lexicon::Chez && self.source.peek() == Some('[') {
            return Ok(Some(Token::Tag("#[")));
        }
        Ok(Some(match self.source.next() {
            Some(c) if let Some(tag) = lexicon.tag(c) => {
                self.quotes_line = c == ';';
                Token::Tag(tag)
            }
            Some('\'') if lexicon == Lexicon::Scm => return Ok(None),
            Some('"') if lexicon.is_plt() => self.byte_string()?,
            Some('{') if lexicon == Lexicon::Guile => self.braced_symbol()?,
            Some('{') if lexicon == Lexicon::Chez => self.gensym()?,
            Some('%') if lexicon == Lexicon::Chez => self.primitive_name(),
            Some('(') => Token::OpenVector,
            Some(';') => Token::DatumComment,
            Some('\'') => Token::Abbreviation("syntax"),
            Some('`') => Token::Abbreviation("quasisyntax"),
            Some(',') if self.take('@') => Token::Abbreviation("unsyntax-splicing"),
            Some(',') => Token::Abbreviation("unsyntax"),
            Some('\\') => Token::Atom(Atom::Char(self.character()?)),
            Some('|') => return self.skip_block_comment().map(|()| None),
            Some('!') => return self.directive(),
            Some(c @ (':' | '#' | '%')) if self.mode.foreign_words => self.foreign_word(c),
            Some(c @ '0'..='9') if self.mode.datum_labels => self.label(c)?,
            Some(c) if !characters::is_delimiter(c) => self.hash_word(c)?,
            _ => return self.invalid("`#` cannot stand alone"),
        }))
    }

    fn byte_string(&mut self) -> Result<Token<'static>> {
        self.quoted('"')?;
        match self.word.chars().map(u8::try_from).collect() {
            Ok(bytes) => Ok(Token::Atom(Atom::Bytevector(bytes))),
            Err(_) => self.invalid("a byte string holds only codes from 0 to 255"),
        }
    }

    /// The number that the word spells, with any mantissa widths that follow.
    fn number(&mut self) -> Option<Number> {
        if self.source.peek() == Some('|')
            && let Some(number) = self.number_with_widths()
        {
            return Some(number);
        }
        match self.mode.lexicon {
            Lexicon::Standard => Number::parse(&self.word, 10),
            _ => Number::parse_old(&self.word, 10),
        }
    }

    /// Takes the text from a bar on if it completes a number, as in `1.1|53` but not `7|2nd|`.
    fn number_with_widths(&mut self) -> Option<Number> {
        // Each part of a complex number may have a width.
        let (mode, mut bars) = (self.mode, 0..2);
        let goes_on = |c| if c == '|' { bars.next().is_some() } else { !mode.is_delimiter(c) };
        let rest = self.source.peek_while(goes_on);
        let number = Number::parse(&format!("{}{rest}", self.word), 10)?;
        rest.chars().for_each(|_| _ = self.source.next());
        Some(number)
    }

    fn foreign_word(&mut self, second: char) -> Token<'static> {
        self.word.extend(['#', second]);
        while self.mode.lexicon == Lexicon::Guile && second == ':' && self.take(' ') {}
        self.take_rest_of_word();
        while self.take('#') {
            self.word.push('#');
            self.take_rest_of_word();
        }
        SYMBOL
    }

    /// What follows `#!`; `None` if it is a directive.
    fn directive(&mut self) -> Result<Option<Token<'static>>> {
        self.take_rest_of_word();
        match &*self.word {
            "eof" if self.mode.foreign_words => return Ok(Some(Token::Atom(Atom::Eof))),
            "optional" | "key" | "rest" | "default" if self.mode.foreign_words => {
                self.word.insert_str(0, "#!");
                return Ok(Some(SYMBOL));
            }
            _ => {}
        }
        if self.mode.other_spellings {
            self.word.make_ascii_lowercase();
        }
        let Some(mode) = self.mode.after_directive(&self.word) else {
            if self.mode.lexicon == Lexicon::Guile {
                return self.skip_script_comment().map(|()| None);
            }
            return self.invalid(format!("unknown directive `#!{}`", self.word));
        };
        self.mode = mode;
        Ok(None)
    }

    fn label(&mut self, first: char) -> Result<Token<'static>> {
        let more = std::iter::from_fn(|| self.take_if(|c| c.is_ascii_digit()));
        let digits: String = std::iter::once(first).chain(more).collect();
        if self.mode.lexicon == Lexicon::Chez && self.take('%') {
            return Ok(self.primitive_name());
        } else if let Some(tag) = self.array_tag(&digits) {
            return Ok(tag);
        }
        match (digits.parse(), self.take_if(|c| c == '=' || c == '#')) {
            (Ok(number), Some('=')) => Ok(Token::Label(number)),
            (Ok(number), Some(_)) => Ok(Token::Reference(number)),
            _ => self.invalid(format!("unknown syntax `#{digits}`")),
        }
    }

    /// A boolean, a number with a prefix, or the start of a bytevector.
    fn hash_word(&mut self, first: char) -> Result<Token<'static>> {
        self.word.extend(['#', first]);
        let is_number = "bodxeiBODXEI".contains(first);
        if is_number && self.take('#') {
            self.word.push('#');
        }
        self.take_rest_of_word();
        if is_number {
            return match self.number() {
                Some(number) => Ok(Token::Atom(Atom::Number(number))),
                None => self.invalid(format!("`{}` is not a valid number", self.word)),
            };
        }
        if self.mode.other_spellings {
            self.word.make_ascii_lowercase();
        }
        let token = match (self.word.as_str(), self.mode.other_spellings) {
            ("#t" | "#T", _) | ("#true", true) => Some(Token::Atom(Atom::Boolean(true))),
            ("#f" | "#F", _) | ("#false", true) => Some(Token::Atom(Atom::Boolean(false))),
            ("#nil", _) if self.mode.lexicon == Lexicon::Guile => Some(SYMBOL),
            ("#vfx", _) if self.mode.lexicon == Lexicon::Chez => Some(Token::Tag("#vfx")),
            ("#vu8", _) | ("#u8", true) => self.take('(').then_some(Token::OpenBytevector),
            (word, _) => self.mode.lexicon.prefix(word),
        };
        token.map_or_else(|| self.invalid(format!("unknown syntax `{}`", self.word)), Ok)
    }

    fn character(&mut self) -> Result<char> {
        let Some(first) = self.source.next() else {
            let message = "expected a character after `#\\`";
            return Err(ReadError::incomplete(message, self.span_from(self.start)));
        };
        if self.mode.loose_identifiers && (characters::is_delimiter(first) || first == '|') {
            return Ok(first);
        }
        self.word.push(first);
        self.take_rest_of_word();
        let name = self.word.as_str();
        if name.len() == first.len_utf8() {
            return Ok(first);
        }
        let named = if self.mode.other_spellings {
            characters::named_loosely(name)
        } else {
            characters::NAMES.iter().find(|(known, _)| *known == name).map(|&(_, c)| c)
        };
        let digits = name.strip_prefix(|c| self.mode.marks_hex(c));
        let found = (named.or_else(|| characters::from_hex(digits?)))
            .or_else(|| self.mode.lexicon.character(name));
        found.map_or_else(|| self.invalid(format!("`#\\{name}` is not a character")), Ok)
    }

    fn identifier_or_number(&mut self, first: char) -> Result<Token<'static>> {
        let may_be_number = matches!(first, '0'..='9' | '+' | '-' | '.');
        let (mut has_escape, mut forbidden, mut next) = (false, None, Some(first));
        while let Some(c) = next {
            if c == '\\' && self.mode.lexicon != Lexicon::Guile {
                self.identifier_escape()?;
                has_escape = true;
            } else if c == '|' && self.mode.bar_quotes && !(may_be_number && self.is_at_digit()) {
                self.quoted('|')?;
                if self.mode.is_delimiter('|') {
                    return Ok(SYMBOL);
                }
                has_escape = true;
            } else {
                if !self.allows_in_identifier(c) {
                    forbidden = forbidden.or(Some(c));
                }
                if self.mode.fold_case {
                    self.word.extend(c.to_lowercase());
                } else {
                    self.word.push(c);
                }
            }
            next = self.take_unless_delimiter();
        }
        if may_be_number && !has_escape {
            if self.word == "." {
                return Ok(Token::Dot);
            }
            if let Some(number) = self.number() {
                return Ok(Token::Atom(Atom::Number(number)));
            }
        }
        if let Some(c) = forbidden {
            return self.invalid(format!("the character {c:?} cannot be part of an identifier"));
        }
        let starts_well = first == '\\' || characters::is_initial(first);
        if self.mode.loose_identifiers || starts_well || characters::is_peculiar(&self.word) {
            return Ok(SYMBOL);
        }
        self.invalid(format!("`{}` is neither a number nor an R6RS identifier", self.word))
    }

    /// Tells the bar of a mantissa width, as in `1.1|53`, from one that quotes.
    fn is_at_digit(&mut self) -> bool {
        self.source.peek().is_some_and(|c| c.is_ascii_digit())
    }

    fn allows_in_identifier(&self, c: char) -> bool {
        (self.mode.lexicon != Lexicon::Standard && c == '#')
            || (self.mode.lexicon == Lexicon::Guile && c.is_ascii_graphic())
            || (self.mode.loose_identifiers && !c.is_ascii())
            || characters::is_subsequent(c)
    }
}
