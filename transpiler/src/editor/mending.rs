//! Makes half-written text readable, with as little change as the layout suggests.

use schemite_runtime::reader::{
    Lexeme, Lexicon, ReadError, Skimmer, Span, each_lexeme, read_all_in,
};
use std::ops::{ControlFlow, Range};

/// Each round reads the whole text again.
const MAX_ROUNDS: usize = 50;

/// The forms whose parts are often not indented.
const CONTAINERS: [&str; 5] = ["library", "define-library", "begin", "module", "cond-expand"];

/// Something that kept the text from being read, at these bytes of it as it was written.
pub(super) type Fault = (Range<usize>, String);

pub(super) struct Mending {
    pub lexicon: Lexicon,
    pub text: String,
    pub faults: Vec<Fault>,
    /// Where the bytes are that have been added, in order. Any other change keeps the length.
    pub insertions: Vec<usize>,
}

struct Token {
    lexeme: Lexeme,
    span: Span,
    /// The indentation of its line.
    indent: usize,
    starts_line: bool,
}

impl Mending {
    pub fn of(lexicon: Lexicon, text: String) -> Mending {
        let mut mending = Mending { lexicon, text, faults: Vec::new(), insertions: Vec::new() };
        for _ in 0..MAX_ROUNDS {
            match read_all_in(lexicon, &mending.text, &mut Skimmer(drop)) {
                Ok(_) => break,
                Err(error) => mending.mend(error),
            }
        }
        mending
    }

    fn mend(&mut self, ReadError { message, span, .. }: ReadError) {
        let tokens = self.tokens();
        let is_lexical = tokens.iter().any(|it| it.lexeme == Lexeme::Invalid && it.span == span);
        match self.runaway(&tokens) {
            // What follows a string that is not closed is inside out.
            Some(start) if !(is_lexical && span.start <= start) => self.close_runaway(start),
            _ if is_lexical => {
                self.note(span, message);
                let is_in_string = self.text[span.start..].starts_with('"');
                self.blank(span.start + usize::from(is_in_string)..span.end, "0");
            }
            _ if self.balance(&tokens) => {}
            _ => {
                self.note(span, message);
                match self.text[span.start..].starts_with([')', ']', '}']) {
                    true => self.insert(span.start, '0'),
                    false => self.blank(span.start..span.end, ""),
                }
            }
        }
    }

    fn tokens(&self) -> Vec<Token> {
        let (mut tokens, mut seen, mut indent) = (Vec::new(), 0, 0);
        each_lexeme(self.lexicon, &self.text, |lexeme, span| {
            let gap = self.text.get(seen..span.start).unwrap_or_default();
            let margin = gap.rsplit_once('\n').map(|(_, margin)| margin);
            let margin = margin.or(tokens.is_empty().then_some(gap));
            let widen = |width, c| if c == '\t' { width / 8 * 8 + 8 } else { width + 1 };
            indent = margin.map_or(indent, |margin| margin.chars().fold(0, widen));
            tokens.push(Token { lexeme, span, indent, starts_line: margin.is_some() });
            seen = span.end;
            ControlFlow::Continue(())
        });
        tokens
    }

    /// Where the string or comment starts that is not closed. That may be one that seems to end at
    /// the start of the next, and so has code in it.
    fn runaway(&self, tokens: &[Token]) -> Option<usize> {
        let unfinished = tokens.iter().find(|token| token.lexeme == Lexeme::Unfinished)?.span.start;
        let holds_code = |token: &&Token| {
            let text = &self.text[token.span.start..token.span.end];
            text.starts_with('"') && text.lines().any(|line| line.trim_start().starts_with('('))
        };
        let earlier =
            tokens.iter().filter(|_| self.text[unfinished..].starts_with('"')).find(holds_code);
        Some(earlier.map_or(unfinished, |token| token.span.start))
    }

    /// Ends it with its line, less the brackets that end the line.
    fn close_runaway(&mut self, start: usize) {
        let line = self.text[start..].lines().next().unwrap_or_default();
        let (what, filling) = match line.as_bytes() {
            [b'"', ..] => ("string", "0"),
            [b'#', b'|', ..] => ("comment", ""),
            _ => ("token", "0"),
        };
        let length = line.trim_end().trim_end_matches([')', ']']).len();
        let span = Span { start, end: self.text.ceil_char_boundary(start + length.max(1)) };
        self.note(span, format!("this {what} is never closed"));
        self.blank(span.start..span.end, filling);
    }

    /// Adds, drops and changes brackets until they match, and says whether any did not.
    fn balance(&mut self, tokens: &[Token]) -> bool {
        let known = self.faults.len();
        let (mut missing, first_suspect) = surplus_of_openers(tokens);
        let (mut open, mut added) = (Vec::<(usize, char)>::new(), Vec::new());
        for index in 0..=tokens.len() {
            let token = tokens.get(index);
            let mut is_first = true;
            while let Some(&(opener, closer)) = open.last()
                && token.is_none_or(|token| {
                    missing > 0 && index > first_suspect && self.ends_before(tokens, &open, token)
                })
            {
                if std::mem::take(&mut is_first) {
                    self.note(tokens[opener].span, "this list is never closed".to_owned());
                }
                added.push((tokens[index - 1].span.end, closer));
                (missing, _) = (missing - 1, open.pop());
            }
            let Some(&Token { lexeme, span, .. }) = token else { break };
            match (lexeme, open.last()) {
                (Lexeme::Open(closer), _) => open.push((index, closer)),
                (Lexeme::Close(bracket), Some(&(opener, closer)))
                    if missing >= 0 || !goes_on(&tokens[opener], tokens.get(index + 1)) =>
                {
                    if bracket != closer {
                        self.note(span, format!("expected `{closer}`, found `{bracket}`"));
                        self.blank(span.start..span.end, &closer.to_string());
                    }
                    open.pop();
                }
                (Lexeme::Close(bracket), _) => {
                    self.note(span, format!("this `{bracket}` has nothing to close"));
                    self.blank(span.start..span.end, "");
                    missing += 1;
                }
                _ => {}
            }
        }
        added.into_iter().rev().for_each(|(at, closer)| self.insert(at, closer));
        self.faults.len() > known
    }

    /// Whether the innermost of the `open` forms looks as if it had ended before `token`.
    fn ends_before(&self, tokens: &[Token], open: &[(usize, char)], token: &Token) -> bool {
        let Some(&(opener, closer)) = open.last() else { return false };
        if let Lexeme::Close(bracket) = token.lexeme {
            return bracket != closer && open.iter().any(|(_, outer)| *outer == bracket);
        }
        let head = tokens[opener + 1].span;
        let is_container = CONTAINERS.contains(&&self.text[head.start..head.end]);
        let is_level =
            token.indent == tokens[opener].indent && !(is_container && token.indent <= 2);
        token.starts_line && (token.indent < tokens[opener].indent || is_level)
    }

    fn note(&mut self, Span { start, end }: Span, message: String) {
        let written = |at: usize| at - self.insertions.partition_point(|&added| added < at);
        self.faults.push((written(start)..written(end), message));
    }

    /// Overwrites `bytes` with `filling` and then spaces, but keeps their lines.
    fn blank(&mut self, bytes: Range<usize>, filling: &str) {
        let mut filling = filling.chars();
        let blank = |byte| if byte == b'\n' { '\n' } else { filling.next().unwrap_or(' ') };
        let blanks: String = self.text[bytes.clone()].bytes().map(blank).collect();
        self.text.replace_range(bytes, &blanks);
    }

    fn insert(&mut self, at: usize, ascii: char) {
        self.text.insert(at, ascii);
        let index = self.insertions.partition_point(|&added| added < at);
        self.insertions[index..].iter_mut().for_each(|added| *added += 1);
        self.insertions.insert(index, at);
    }
}

/// How many more brackets open than close, and the first token of the form that is left open.
fn surplus_of_openers(tokens: &[Token]) -> (isize, usize) {
    let (mut depth, mut start) = (0, 0);
    for (index, token) in tokens.iter().enumerate() {
        start = if depth == 0 { index } else { start };
        depth += match token.lexeme {
            Lexeme::Open(_) => 1,
            Lexeme::Close(_) => -1,
            _ => 0,
        };
    }
    (depth, start)
}

/// Whether the `next` token after a closing bracket is laid out as a part of the form of `opener`.
fn goes_on(opener: &Token, next: Option<&Token>) -> bool {
    next.is_some_and(|next| opener.starts_line && next.starts_line && next.indent > opener.indent)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[track_caller]
    fn assert_mends(written: &str, mended: &str, faults: &[&str]) {
        let mending = Mending::of(Lexicon::Standard, written.to_owned());
        let places = Vec::from_iter(mending.faults.iter().map(|fault| &written[fault.0.start..]));
        assert_eq!(mending.text, mended);
        assert_eq!(places.len(), faults.len(), "{:?}", mending.faults);
        assert!(
            places.iter().zip(faults).all(|(place, start)| place.starts_with(start)),
            "{places:?}"
        );
    }

    #[test]
    fn a_list_is_closed_where_its_layout_ends() {
        assert_mends("(a\n  (b (c\n  (d))\n(e)", "(a\n  (b (c))\n  (d))\n(e)", &["(c"]);
        assert_mends("(library\n(a\n(b)\n)", "(library\n(a)\n(b)\n)", &["(a"]);
        assert_mends("(odd\nlayout)\n(a (b", "(odd\nlayout)\n(a (b))", &["(b"]);
        assert_mends("(let ([a (f x]) a)", "(let ([a (f x)]) a)", &["(f"]);
    }

    #[test]
    fn a_bracket_too_many_is_dropped_where_it_ends_a_form_early() {
        assert_mends("(a\n  (b))\n  (c))", "(a\n  (b) \n  (c))", &[")\n  (c"]);
        assert_mends("(a [b))", "(a [b])", &["))"]);
    }

    #[test]
    fn a_string_that_is_not_closed_ends_with_its_line() {
        assert_mends("(a \"é)\n(b \"c\")", "(a 0  )\n(b \"c\")", &["\"é"]);
        assert_mends("(a) #| b\n(c)", "(a)     \n(c)", &["#|"]);
    }

    #[test]
    fn what_is_no_datum_is_replaced() {
        assert_mends("(a #\\nope ')", "(a 0      '0)", &["#\\", ")"]);
    }

    #[test]
    fn any_beginning_or_end_of_a_text_becomes_readable() {
        let text = "(a [b . \"c\\x41;\\n\"] #(é |d e|) #u8(1) #;(f) #|g|# '#\\( `(,@h #0=(i #0#)))";
        for (at, _) in text.char_indices() {
            for part in [&text[..at], &text[at..]] {
                let mended = Mending::of(Lexicon::Standard, part.to_owned()).text;
                let read = read_all_in(Lexicon::Standard, &mended, &mut Skimmer(drop));
                assert!(read.is_ok(), "{part}\n{mended}");
            }
        }
    }
}
