//! Reads text into syntax.

use super::guile_modules;
use super::language::{Header, has_guile_forms, imports_chez};
use crate::Dialect;
use crate::diagnostic::{Problem, Result};
use schemite_runtime::reader::{self, Atom, Builder, Lexicon, Span};
use schemite_runtime::syntax::{Datum, Identifier, MAX_SIZE, Position, Syntax};

/// What a datum label stands for. Syntax is a tree, so what is shared is repeated.
enum Label {
    Open {
        is_circular: bool,
    },
    Closed(Syntax),
    /// A part of a circular datum, which cannot be had without the rest.
    Enclosed,
}

#[derive(Default)]
struct SyntaxBuilder {
    file: u32,
    labels: Vec<Label>,
}

impl SyntaxBuilder {
    fn position(&self, Span { start, end }: Span) -> Position {
        Position { file: self.file, start: start as u32, end: end as u32 }
    }
}

impl Builder for SyntaxBuilder {
    type Datum = Syntax;

    const MAX_DEPTH: usize = 20_000;

    fn atom(&mut self, atom: Atom, span: Span) -> Syntax {
        Syntax::new(Datum::Atom(atom), self.position(span))
    }

    fn symbol(&mut self, name: &str, span: Span) -> Syntax {
        Syntax::new(Datum::Identifier(Identifier::new(name)), self.position(span))
    }

    fn list(&mut self, items: Vec<Syntax>, tail: Option<Syntax>, span: Span) -> Syntax {
        Syntax::list(items, tail, self.position(span))
    }

    fn vector(&mut self, items: Vec<Syntax>, span: Span) -> Syntax {
        Syntax::new(Datum::Vector(items), self.position(span))
    }

    fn open_label(&mut self) -> Option<usize> {
        self.labels.push(Label::Open { is_circular: false });
        Some(self.labels.len() - 1)
    }

    fn close_label(&mut self, label: usize, mut datum: Syntax, span: Span) -> Option<Syntax> {
        if let Label::Open { is_circular: true } = self.labels[label] {
            if !matches!(datum.datum(), Datum::List(..) | Datum::Vector(_))
                || datum.size() > MAX_SIZE
            {
                return None;
            }
            datum = self.atom(Atom::Circular(format!("#{label}={}", datum.to_text())), span);
            self.labels[label..].fill_with(|| Label::Enclosed);
        }
        self.labels[label] = Label::Closed(datum.clone());
        Some(datum)
    }

    fn reference(&mut self, label: usize, span: Span) -> Option<Syntax> {
        match &mut self.labels[label] {
            Label::Open { is_circular } => {
                *is_circular = true;
                Some(self.atom(Atom::Circular(format!("#{label}#")), span))
            }
            Label::Closed(datum) => Some(datum.clone()),
            Label::Enclosed => None,
        }
    }
}

/// The forms in `text`, which is that of the file numbered `file`.
pub fn read(text: &str, file: u32) -> Result<Vec<Syntax>> {
    read_in(Lexicon::Standard, text, file)
}

/// Like [`read`], in the lexical syntax of a dialect.
pub fn read_in(lexicon: Lexicon, text: &str, file: u32) -> Result<Vec<Syntax>> {
    let mut builder = SyntaxBuilder { file, labels: Vec::new() };
    if u32::try_from(text.len()).is_err() {
        return Err(Problem::new(Position { file, start: 0, end: 0 }, "the file is over 4 GB"));
    }
    let forms = reader::read_all_in(lexicon, text, &mut builder);
    let forms = forms.map_err(|error| Problem::new(builder.position(error.span), error.message))?;
    match forms.iter().find(|form| form.size() > MAX_SIZE) {
        Some(form) => {
            Err(Problem::new(form.position(), format!("this form has more than {MAX_SIZE} parts")))
        }
        None => Ok(forms),
    }
}

/// The forms of a file that is looked at for its libraries or its Guile modules.
pub fn read_libraries(text: &str, file: u32) -> Result<Vec<Syntax>> {
    let header = Header::of(text);
    let text = header.blanked(text, file)?;
    match header.named() {
        Some(Dialect::Chez) => read_in(Lexicon::Chez, &text, file),
        _ if has_guile_forms(&text) => {
            read_in(Lexicon::Guile, &text, file).map(guile_modules::gathered)
        }
        _ if imports_chez(&text) => read_in(Lexicon::Chez, &text, file),
        _ => read(&text, file),
    }
}

/// Whether `text` stops in the middle of a form.
pub fn is_incomplete(lexicon: Lexicon, text: &str) -> bool {
    reader::read_all_in(lexicon, text, &mut SyntaxBuilder::default())
        .is_err_and(|error| error.is_incomplete)
}

/// Whether the first form in `text` is a library, or looks like one if the text has an error.
pub fn starts_with_library(text: &str) -> bool {
    let looks_so = || ["(library ", "(define-library "].iter().any(|start| text.contains(start));
    let is_so = |forms: Vec<_>| forms.first().and_then(super::declared_name).is_some();
    read_libraries(text, 0).map_or_else(|_| looks_so(), is_so)
}
