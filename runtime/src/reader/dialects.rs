//! The characters and escapes that only the dialects have.

use super::Lexicon;
use super::characters::named_loosely;
use super::lexer::Token;

/// The names of the ASCII control characters, by code.
const CONTROL_NAMES: [&str; 32] = [
    "nul", "soh", "stx", "etx", "eot", "enq", "ack", "bel", "bs", "ht", "nl", "vt", "np", "cr",
    "so", "si", "dle", "dc1", "dc2", "dc3", "dc4", "nak", "syn", "etb", "can", "em", "sub", "esc",
    "fs", "gs", "rs", "us",
];

/// Other short names in SCM and Guile.
const ALIASES: [(&str, char); 4] = [("del", '\x7F'), ("ff", '\x0C'), ("lf", '\n'), ("sp", ' ')];

fn from_digits(digits: &str, radix: u32) -> Option<char> {
    let digits = Some(digits).filter(|digits| digits.chars().all(|c| c.is_digit(radix)))?;
    char::from_u32(u32::from_str_radix(digits, radix).ok()?)
}

impl Lexicon {
    /// What `#\name` stands for, if it is not one of the common names.
    pub(super) fn character(self, name: &str) -> Option<char> {
        match self {
            Lexicon::Standard | Lexicon::Folded | Lexicon::Mit => None,
            Lexicon::Chez => match name {
                "nel" => Some('\u{85}'),
                "ls" => Some('\u{2028}'),
                _ => from_digits(name, 8),
            },
            Lexicon::MzScheme | Lexicon::Racket => match name.strip_prefix(['u', 'U']) {
                Some(digits) => from_digits(digits, 16),
                None => from_digits(name, 8),
            },
            Lexicon::Scm | Lexicon::Guile => {
                let (mut name, mut mask, mut meta) = (name, u32::MAX, 0);
                loop {
                    let (length, is_meta) = match name.as_bytes() {
                        [b'c' | b'C', b'-', _, ..] => (2, false),
                        [b'^', _, ..] => (1, false),
                        [b'm' | b'M', b'-', _, ..] => (2, true),
                        _ => break,
                    };
                    (mask, meta) = if is_meta { (mask, 0x80) } else { (0x1F, meta) };
                    name = &name[length..];
                }
                let control = CONTROL_NAMES.iter().position(|c| c.eq_ignore_ascii_case(name));
                let base = (name.parse().ok().or_else(|| named_loosely(name)))
                    .or_else(|| char::from_u32(control? as u32))
                    .or_else(|| {
                        ALIASES.iter().find(|it| it.0.eq_ignore_ascii_case(name)).map(|it| it.1)
                    })
                    .or_else(|| from_digits(name, 8))?;
                char::from_u32(base as u32 & mask | meta)
            }
        }
    }

    /// The radix and the greatest number of digits in a numeric escape that starts with `c`.
    pub(super) fn numeric_escape(self, c: char) -> Option<(u32, usize)> {
        match (self, c) {
            (Lexicon::Guile, '0') => Some((8, 1)),
            (Lexicon::Guile, 'U') => Some((16, 6)),
            (Lexicon::MzScheme | Lexicon::Racket | Lexicon::Scm | Lexicon::Chez, '0'..='7') => {
                Some((8, 3))
            }
            (Lexicon::MzScheme | Lexicon::Racket | Lexicon::Guile, 'x') => Some((16, 2)),
            (Lexicon::MzScheme | Lexicon::Racket | Lexicon::Guile, 'u') => Some((16, 4)),
            (Lexicon::MzScheme | Lexicon::Racket, 'U') => Some((16, 8)),
            _ => None,
        }
    }

    /// What a `word` such as `#f64` or `#rx` does to the datum after it.
    pub(super) fn prefix(self, word: &str) -> Option<Token<'static>> {
        let tags: &[&str] = match (self, word) {
            (Lexicon::Racket, "#rx") => return Some(Token::Abbreviation("regexp")),
            (Lexicon::Racket, "#px") => return Some(Token::Abbreviation("pregexp")),
            (Lexicon::Racket, _) => &["#hash", "#hasheq", "#hasheqv"],
            (Lexicon::Guile, _) => {
                &["#s8", "#u16", "#s16", "#u32", "#s32", "#u64", "#s64", "#f32", "#f64"]
            }
            _ => &[],
        };
        tags.iter().find(|tag| **tag == word).map(|tag| Token::Tag(tag))
    }

    /// The tag for the datum after `#` and `c`, if the dialect gives that a meaning of its own.
    pub(super) fn tag(self, c: char) -> Option<&'static str> {
        let tags: &[&str] = match self {
            Lexicon::Standard | Lexicon::Folded | Lexicon::Mit | Lexicon::Guile => &[],
            Lexicon::Chez | Lexicon::Racket => &["#&"],
            Lexicon::Scm => &["#.", "#+", "#-", "#?", "#;"],
            Lexicon::MzScheme => &["#:", "#&"],
        };
        tags.iter().copied().find(|tag| tag[1..].starts_with(c))
    }
}
