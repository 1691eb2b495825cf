//! Rebuilds Scheme text from Rust's tokens. Only their positions tell `a-b` from `a - b`.

use crate::text::{Failure, Text};
use proc_macro::{Delimiter, Span, TokenStream, TokenTree};

const USE_A_STRING: &str = "write the block as a raw string, scheme!(r#\"...\"#)";

/// A line and a column.
type Point = (usize, usize);

fn start(span: Span) -> Point {
    (span.line(), span.column())
}

fn end(span: Span) -> Point {
    start(span.end())
}

/// A token, or one bracket of a group.
struct Lexeme {
    text: String,
    span: Span,
    hole: Option<TokenStream>,
}

fn flatten(tokens: TokenStream) -> Vec<Lexeme> {
    let mut lexemes = Vec::new();
    let mut open = vec![(tokens.into_iter(), None)];
    let lexeme = |text: &str, span| Lexeme { text: text.to_owned(), span, hole: None };
    while let Some((rest, _)) = open.last_mut() {
        match rest.next() {
            None => lexemes.extend(open.pop().and_then(|(_, closing)| closing)),
            Some(TokenTree::Group(group)) if group.delimiter() == Delimiter::Brace => {
                lexemes.push(Lexeme { hole: Some(group.stream()), ..lexeme("{}", group.span()) });
            }
            Some(TokenTree::Group(group)) => {
                let brackets = match group.delimiter() {
                    Delimiter::Parenthesis => Some(("(", ")")),
                    Delimiter::Bracket => Some(("[", "]")),
                    _ => None,
                };
                lexemes.extend(brackets.map(|(opening, _)| lexeme(opening, group.span_open())));
                let closing = brackets.map(|(_, closing)| lexeme(closing, group.span_close()));
                open.push((group.stream().into_iter(), closing));
            }
            // Rust has normalised the name, and Scheme must see it as it was written.
            Some(TokenTree::Ident(name))
                if let Some(written) = name.span().source_text()
                    && !(written.is_ascii() || written.contains(['\'', ' ', '('])) =>
            {
                lexemes.push(lexeme(&written, name.span()));
            }
            Some(token) => lexemes.push(lexeme(&token.to_string(), token.span())),
        }
    }
    lexemes
}

/// The source text of a span.
struct Excerpt {
    origin: Point,
    lines: Vec<Vec<char>>,
}

impl Excerpt {
    fn of(span: Span) -> Option<Excerpt> {
        let lines = span.source_text()?.split('\n').map(|line| line.chars().collect()).collect();
        Some(Excerpt { origin: start(span), lines })
    }

    /// The parts of the lines between two points, if the excerpt has both.
    fn between(&self, from: Point, to: Point) -> Option<Vec<String>> {
        let local = |(line, column): Point| match line.checked_sub(self.origin.0)? {
            0 => Some((0, column.checked_sub(self.origin.1)?)),
            line => Some((line, column.checked_sub(1)?)),
        };
        let (from, to) = (local(from)?, local(to)?);
        let part = |index| {
            let line: &Vec<char> = self.lines.get(index)?;
            let first = if index == from.0 { from.1 } else { 0 };
            let last = if index == to.0 { to.1 } else { line.len() };
            Some(line.get(first..last)?.iter().collect())
        };
        (from.0..=to.0).map(part).collect()
    }
}

/// The text that `tokens` were made from, or an error if Rust's tokenizer has changed it.
pub fn read(tokens: TokenStream) -> Result<Text, Failure> {
    let groups = tokens.clone().into_iter().filter(|token| matches!(token, TokenTree::Group(_)));
    let spans = groups.map(|group| group.span()).chain([Span::call_site()]);
    let excerpts: Vec<Excerpt> = spans.filter_map(Excerpt::of).collect();
    let lexemes = flatten(tokens);
    let (is_editor, mut pairs) = (is_in_an_editor(), lexemes.array_windows());
    let is_guessing = pairs.any(|[a, b]: &[Lexeme; 2]| {
        start(a.span) == start(b.span) && (a.text == "(" || is_editor && a.text != "'")
    });
    if is_guessing && !is_editor {
        let message = format!("these tokens do not say how they were spaced; {USE_A_STRING}");
        return Err(Failure::new(Span::call_site(), message));
    }

    let lexemes = if is_guessing { without_seeming_comments(lexemes) } else { lexemes };
    let (mut text, mut comment_line) = (Text::default(), None);
    text.is_guessed = is_guessing;
    for (index, lexeme) in lexemes.iter().enumerate() {
        let before = index.checked_sub(1).map(|index| &lexemes[index]);
        let is_joined = before.is_some_and(|before| match is_guessing {
            true => seems_joined(&before.text, &lexeme.text),
            false => before.text == "'" || end(before.span) == start(lexeme.span),
        });
        if comment_line == Some(lexeme.span.line()) {
            continue;
        } else if let Some(before) = before.filter(|_| !is_joined && !is_guessing) {
            check_gap(&excerpts, before.span, start(lexeme.span), comment_line.is_some())?;
        }
        comment_line = None;
        check_lexeme(lexeme)?;
        if lexeme.text == ";" && !(is_joined && text.scheme.ends_with('#')) && !is_guessing {
            comment_line = Some(lexeme.span.line());
            continue;
        } else if !is_joined {
            text.advance_to(lexeme.span.line());
            text.push(" ");
        }
        text.spans.push((text.scheme.len(), lexeme.span));
        match &lexeme.hole {
            Some(expression) => text.push_hole(expression.clone()),
            None => text.push(&lexeme.text),
        }
    }
    if let Some(last) = lexemes.last().filter(|_| !is_guessing) {
        check_gap(&excerpts, last.span, end(Span::call_site()), comment_line.is_some())?;
    }
    Ok(text)
}

/// Checks that Rust has dropped no comment between the token at `before` and the point `next`.
/// The rest of a line that holds a Scheme comment means nothing to either language.
fn check_gap(
    excerpts: &[Excerpt],
    before: Span,
    next: Point,
    in_comment: bool,
) -> Result<(), Failure> {
    let gap = excerpts.iter().find_map(|excerpt| excerpt.between(end(before), next));
    let mut gap = gap.iter().flatten().skip(usize::from(in_comment));
    if gap.any(|part| part.trim_start().starts_with('/')) {
        Err(lost_comment(before))
    } else {
        Ok(())
    }
}

fn lost_comment(span: Span) -> Failure {
    let message = "Rust takes `//` and `/*` for comments, so Scheme would not see what follows";
    Failure::new(span, format!("{message}; start a comment with `;`, or {USE_A_STRING}"))
}

fn check_lexeme(Lexeme { text, span, hole }: &Lexeme) -> Result<(), Failure> {
    let is_documentation = || span.source_text().is_some_and(|written| written.starts_with('/'));
    if text == "#" && is_documentation() {
        Err(lost_comment(*span))
    } else if text.starts_with(['r', 'b', 'c']) && text.contains('"') {
        Err(Failure::new(*span, format!("Scheme has no such string; {USE_A_STRING}")))
    } else if hole.as_ref().is_some_and(TokenStream::is_empty) {
        Err(Failure::new(*span, "this hole needs a Rust expression"))
    } else {
        Ok(())
    }
}

/// Whether the macro runs only so that an editor can offer names and types.
fn is_in_an_editor() -> bool {
    let program = std::env::current_exe().unwrap_or_default();
    program.file_name().is_some_and(|name| name.to_string_lossy().contains("rust-analyzer"))
}

/// With no lines to go by, a comment is taken to end at the next bracket.
fn without_seeming_comments(mut lexemes: Vec<Lexeme>) -> Vec<Lexeme> {
    let (mut in_comment, mut follows_hash) = (false, false);
    lexemes.retain(|Lexeme { text, .. }| {
        let starts = text == ";" && !follows_hash;
        in_comment = (in_comment || starts) && !matches!(&**text, "(" | ")" | "[" | "]");
        follows_hash = text == "#";
        !in_comment
    });
    lexemes
}

/// A guess, good enough for an editor, at whether two tokens are parts of one Scheme word.
fn seems_joined(first: &str, second: &str) -> bool {
    let is_sign = |text: &str| text.len() == 1 && "-?!*/<>=:".contains(text);
    let is_word = |text: &str| text.starts_with(char::is_alphanumeric);
    let leads_on = matches!(first, "-" | ">" | "/" | ":" | "#" | "'" | "." | ",");
    (is_word(first) || is_sign(first)) && is_sign(second)
        || leads_on && (is_word(second) || second == first && first == ".")
}
