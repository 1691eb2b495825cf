//! Tokens to data, with a stack of the forms that are still open.

use super::lexer::Token;
use super::{Atom, Builder, ReadError, Span};
use crate::number::Number;
use std::collections::BTreeMap;

type Result<T> = std::result::Result<T, ReadError>;

/// Where a token has left the parser.
pub(crate) enum Step<D> {
    /// A whole datum has been read.
    Datum(D),
    /// The input ended between data.
    End,
    /// Another token is needed.
    More,
}

/// How far a list has got with its dot.
enum Tail<D> {
    Absent,
    Awaited,
    Read(D),
}

enum Construct<D> {
    List {
        items: Vec<D>,
        tail: Tail<D>,
        closer: char,
    },
    Vector(Vec<D>),
    Bytevector(Vec<u8>),
    Abbreviation(&'static str),
    Tagged(&'static str),
    Comment,
    /// The datum after a `#0=`, with the builder's key for it.
    Labelled(usize),
}

/// Assembles one datum from the tokens that it is fed.
pub(crate) struct Parser<D> {
    /// The open forms, outermost first, each with the span of its opening token.
    open: Vec<(Construct<D>, Span)>,
    /// The builder's key for each datum label.
    labels: BTreeMap<u64, usize>,
    /// How many forms were open at the start of the outermost `cond-expand` that still is.
    cond_expand: Option<usize>,
}

impl<D> Default for Parser<D> {
    fn default() -> Self {
        Parser { open: Vec::new(), labels: BTreeMap::new(), cond_expand: None }
    }
}

impl<D> Parser<D> {
    pub fn is_in_cond_expand(&self) -> bool {
        self.cond_expand.is_some()
    }

    pub fn is_between_data(&self) -> bool {
        self.open.is_empty()
    }

    /// Takes the next token.
    pub fn accept<B>(&mut self, token: Token<'_>, span: Span, builder: &mut B) -> Result<Step<D>>
    where
        B: Builder<Datum = D>,
    {
        if let Some((Construct::Bytevector(bytes), _)) = self.open.last_mut()
            && !matches!(token, Token::Close(_) | Token::DatumComment | Token::End)
        {
            let message = "a bytevector holds only exact integers from 0 to 255";
            bytes.push(as_byte(&token).ok_or_else(|| ReadError::invalid(message, span))?);
            return Ok(Step::More);
        }
        if let Token::Symbol("cond-expand") = token
            && let Some((Construct::List { items, .. }, _)) = self.open.last()
            && items.is_empty()
        {
            self.cond_expand.get_or_insert(self.open.len());
        }
        let form = match token {
            Token::Atom(atom) => return self.deliver(builder.atom(atom, span), span, builder),
            Token::Symbol(name) => return self.deliver(builder.symbol(name, span), span, builder),
            Token::Reference(number) => return self.reference(number, span, builder),
            Token::Close(bracket) => return self.close(bracket, span, builder),
            Token::Dot => return self.dot(span),
            Token::End => return self.end(),
            Token::OpenList(closer) => {
                Construct::List { items: Vec::new(), tail: Tail::Absent, closer }
            }
            Token::OpenVector => Construct::Vector(Vec::new()),
            Token::OpenBytevector => Construct::Bytevector(Vec::new()),
            Token::Abbreviation(name) => Construct::Abbreviation(name),
            Token::Tag(tag) => Construct::Tagged(tag),
            Token::DatumComment => Construct::Comment,
            Token::Label(number) => {
                let refusal = || ReadError::invalid("a datum label is not allowed here", span);
                let label = builder.open_label().ok_or_else(refusal)?;
                self.labels.insert(number, label);
                Construct::Labelled(label)
            }
        };
        if self.open.len() >= B::MAX_DEPTH {
            let message = format!("this is nested more than {} levels deep", B::MAX_DEPTH);
            return Err(ReadError::invalid(message, span));
        }
        self.open.push((form, span));
        Ok(Step::More)
    }

    fn reference<B>(&mut self, number: u64, span: Span, builder: &mut B) -> Result<Step<D>>
    where
        B: Builder<Datum = D>,
    {
        let datum = self.labels.get(&number).and_then(|&label| builder.reference(label, span));
        let unknown = || {
            ReadError::invalid(format!("`#{number}#` refers to no datum that is known here"), span)
        };
        self.deliver(datum.ok_or_else(unknown)?, span, builder)
    }

    fn dot(&mut self, span: Span) -> Result<Step<D>> {
        match self.open.last_mut() {
            Some((Construct::List { items, tail: tail @ Tail::Absent, .. }, _))
                if !items.is_empty() =>
            {
                *tail = Tail::Awaited;
                Ok(Step::More)
            }
            _ => Err(ReadError::invalid("a dot belongs only before the tail of a list", span)),
        }
    }

    fn end(&self) -> Result<Step<D>> {
        let Some((form, opening)) = self.open.last() else { return Ok(Step::End) };
        let message = match form {
            Construct::List { .. } => "this list is never closed",
            Construct::Vector(_) => "this vector is never closed",
            Construct::Bytevector(_) => "this bytevector is never closed",
            Construct::Abbreviation(_)
            | Construct::Tagged(_)
            | Construct::Comment
            | Construct::Labelled(_) => "expected a datum after this",
        };
        Err(ReadError::incomplete(message, *opening))
    }

    fn close<B>(&mut self, bracket: char, span: Span, builder: &mut B) -> Result<Step<D>>
    where
        B: Builder<Datum = D>,
    {
        let invalid = |message| Err(ReadError::invalid(message, span));
        let Some((form, opening)) = self.open.pop() else {
            return invalid(format!("this `{bracket}` has nothing to close"));
        };
        self.cond_expand.take_if(|depth| *depth > self.open.len());
        let whole = Span { start: opening.start, end: span.end };
        let closer = if let Construct::List { closer, .. } = form { closer } else { ')' };
        let datum = match form {
            Construct::Abbreviation(_)
            | Construct::Tagged(_)
            | Construct::Comment
            | Construct::Labelled(_)
            | Construct::List { tail: Tail::Awaited, .. } => {
                return invalid(format!("expected a datum before `{bracket}`"));
            }
            _ if bracket != closer => {
                return invalid(format!("expected `{closer}`, found `{bracket}`"));
            }
            Construct::List { items, tail: Tail::Absent, .. } => builder.list(items, None, whole),
            Construct::List { items, tail: Tail::Read(d), .. } => {
                builder.list(items, Some(d), whole)
            }
            Construct::Vector(items) => builder.vector(items, whole),
            Construct::Bytevector(bytes) => builder.atom(Atom::Bytevector(bytes), whole),
        };
        self.deliver(datum, whole, builder)
    }

    /// Gives a finished datum to the innermost open form.
    fn deliver<B>(&mut self, mut datum: D, mut span: Span, builder: &mut B) -> Result<Step<D>>
    where
        B: Builder<Datum = D>,
    {
        loop {
            datum = match self.open.last() {
                Some(&(Construct::Abbreviation(name), prefix)) => {
                    span.start = prefix.start;
                    let items = vec![builder.symbol(name, prefix), datum];
                    builder.list(items, None, span)
                }
                Some(&(Construct::Tagged(tag), prefix)) => {
                    span.start = prefix.start;
                    let items = vec![builder.symbol(tag, prefix), datum];
                    builder.vector(items, span)
                }
                Some(&(Construct::Labelled(label), prefix)) => {
                    span.start = prefix.start;
                    let refusal = || ReadError::invalid("this label cannot be resolved", span);
                    builder.close_label(label, datum, span).ok_or_else(refusal)?
                }
                _ => break,
            };
            self.open.pop();
        }
        match self.open.last_mut().map(|(form, _)| form) {
            None => return Ok(Step::Datum(datum)),
            Some(Construct::Comment) => drop(self.open.pop()),
            Some(Construct::Vector(items) | Construct::List { items, tail: Tail::Absent, .. }) => {
                items.push(datum);
            }
            Some(Construct::List { tail: tail @ Tail::Awaited, .. }) => *tail = Tail::Read(datum),
            Some(_) => return Err(ReadError::invalid("only one datum may follow a dot", span)),
        }
        Ok(Step::More)
    }
}

fn as_byte(token: &Token<'_>) -> Option<u8> {
    let Token::Atom(Atom::Number(Number::Small(n))) = token else { return None };
    u8::try_from(*n).ok()
}
