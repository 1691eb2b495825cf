//! A file's text as the editor has it and as the expander does, and the way between their places.

use super::mending::{Fault, Mending};
use crate::Dialect;
use crate::source::language::Header;
use crate::source::{SearchPath, Source, Sources};
use schemite_runtime::reader::{Lexeme, Lexicon, each_lexeme};
use std::ops::{ControlFlow, Range};
use std::path::PathBuf;

/// A place between two characters.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Debug, Default)]
pub struct Point {
    /// The line, from 0.
    pub line: usize,
    /// How many UTF-16 units of the line are before it.
    pub character: usize,
}

/// A stretch of a file.
#[derive(Clone, PartialEq, Debug)]
pub struct Location {
    /// The file.
    pub path: PathBuf,
    /// The stretch.
    pub range: Range<Point>,
}

/// Offsets are those of the mended text, unless they are said to be written ones.
pub(super) struct Text {
    /// What the expander is given.
    pub mended: Source,
    pub identity: PathBuf,
    pub faults: Vec<Fault>,
    lexicon: Lexicon,
    written: String,
    /// Where each line starts in that.
    lines: Vec<usize>,
    /// Where the bytes are that mending has added, in order.
    insertions: Vec<usize>,
}

impl Text {
    /// The text of a file that is known to be readable, or that is not to be mended.
    pub fn sound(source: Source) -> Text {
        let after_breaks = source.text.match_indices('\n').map(|(at, _)| at + 1);
        Text {
            identity: source.identity(),
            faults: Vec::new(),
            lexicon: Lexicon::Standard,
            written: source.text.clone(),
            lines: std::iter::once(0).chain(after_breaks).collect(),
            insertions: Vec::new(),
            mended: source,
        }
    }

    /// The text of an open file, where `dialect` has been chosen.
    pub fn mended(source: Source, dialect: Dialect) -> Text {
        let sources = Sources::new(Box::new(SearchPath::default()));
        sources.dialect.set(dialect);
        let lexicons = sources.lexicons_of(&source);
        let mut text = Text::sound(source);
        let header = Header::of(&text.written);
        let Ok(body) = header.blanked(&text.written, 0) else { return text };
        let attempts = lexicons.into_iter().map(|lexicon| Mending::of(lexicon, body.clone()));
        if let Some(mut best) = attempts.min_by_key(|mending| mending.faults.len()) {
            best.text.replace_range(..header.end(), &text.written[..header.end()]);
            (text.lexicon, text.mended.text) = (best.lexicon, best.text);
            (text.faults, text.insertions) = (best.faults, best.insertions);
        }
        text
    }

    pub fn range(&self, bytes: Range<usize>) -> Range<Point> {
        let written = |at: usize| at - self.insertions.partition_point(|&added| added < at);
        self.written_range(written(bytes.start)..written(bytes.end))
    }

    pub fn written_range(&self, bytes: Range<usize>) -> Range<Point> {
        let point = |at: usize| {
            let at = self.written.floor_char_boundary(at);
            let line = self.lines.partition_point(|&start| start <= at) - 1;
            Point { line, character: self.written[self.lines[line]..at].encode_utf16().count() }
        };
        point(bytes.start)..point(bytes.end)
    }

    /// The offset of `point`, or of the nearest place that there is.
    pub fn offset(&self, Point { line, character }: Point) -> usize {
        let start = self.lines.get(line).copied().unwrap_or(self.written.len());
        let mut units = 0;
        let before = self.written[start..].chars().take_while(|&c| {
            units += c.len_utf16();
            c != '\n' && units <= character
        });
        let written = start + before.map(char::len_utf8).sum::<usize>();
        self.insertions.iter().fold(written, |at, &added| at + usize::from(added < at))
    }

    /// `offset`, or if only brackets that mending has added lie between it and the token before,
    /// the end of that token. What is typed there goes inside them.
    pub fn inside_added_brackets(&self, offset: usize) -> usize {
        let mut end = self.mended.text[..offset].trim_end().len();
        let after_brackets = end;
        while end > 0 && self.insertions.binary_search(&(end - 1)).is_ok() {
            end -= 1;
        }
        if end < after_brackets { end } else { offset }
    }

    /// Passes each token after the header to `visit`, until that has seen enough.
    pub fn each_token(&self, mut visit: impl FnMut(Lexeme, Range<usize>) -> ControlFlow<()>) {
        let text = &self.mended.text;
        let body = Header::of(text).blanked(text, 0).unwrap_or_default();
        each_lexeme(self.lexicon, &body, |lexeme, span| visit(lexeme, span.start..span.end));
    }

    /// The identifier that `offset` is in, or at an end of.
    pub fn name_at(&self, offset: usize) -> Option<Range<usize>> {
        let mut found = None;
        self.each_token(|lexeme, bytes| {
            if bytes.start > offset {
                return ControlFlow::Break(());
            } else if lexeme == Lexeme::Name && offset <= bytes.end {
                found = Some(bytes);
            }
            ControlFlow::Continue(())
        });
        found
    }

    /// Whether `name` is what stands at `bytes`. A name that a macro makes up borrows its position.
    pub fn spells(&self, bytes: Range<usize>, name: &str) -> bool {
        self.mended.text.get(bytes).is_some_and(|written| {
            written == name || written.trim_matches('|') == name || written.to_lowercase() == name
        })
    }

    /// The first word of the file's first form, and the words of the list after that.
    pub fn opening(&self) -> (&str, Vec<String>) {
        let (mut head, mut words, mut count) = ("", Vec::new(), 0);
        self.each_token(|lexeme, bytes| {
            count += 1;
            match (count, lexeme) {
                (1 | 3, Lexeme::Open(_)) => {}
                (2, Lexeme::Name) => head = &self.mended.text[bytes],
                (4.., Lexeme::Name | Lexeme::Other) => words.push(self.mended.text[bytes].into()),
                _ => return ControlFlow::Break(()),
            }
            ControlFlow::Continue(())
        });
        (head, words)
    }

    /// The words of the name of the library that the file starts with. None for a program.
    pub fn library_name(&self) -> Vec<String> {
        match self.opening() {
            ("library" | "define-library" | "define-module", words) => words,
            _ => Vec::new(),
        }
    }

    pub fn forms(&self) -> Vec<schemite_runtime::syntax::Syntax> {
        let text = &self.mended.text;
        let body = Header::of(text).blanked(text, 0).unwrap_or_default();
        crate::source::read_in(self.lexicon, &body, 0).unwrap_or_default()
    }
}
