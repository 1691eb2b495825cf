//! The classes, names and escapes of characters, on which the reader and the printer agree.

use unicode_properties::{GeneralCategory, UnicodeGeneralCategory};

/// What some editors put at the start of a file. Between tokens it is white space.
pub const BYTE_ORDER_MARK: char = '\u{FEFF}';

/// The character names of R6RS. The printer uses the first that fits.
pub const NAMES: &[(&str, char)] = &[
    ("nul", '\0'),
    ("alarm", '\x07'),
    ("backspace", '\x08'),
    ("tab", '\t'),
    ("newline", '\n'),
    ("linefeed", '\n'),
    ("vtab", '\x0B'),
    ("page", '\x0C'),
    ("return", '\r'),
    ("esc", '\x1B'),
    ("space", ' '),
    ("delete", '\x7F'),
];

/// The character names of R7RS.
pub const R7RS_NAMES: &[(&str, char)] = &[
    ("null", '\0'),
    ("alarm", '\x07'),
    ("backspace", '\x08'),
    ("tab", '\t'),
    ("newline", '\n'),
    ("return", '\r'),
    ("escape", '\x1B'),
    ("space", ' '),
    ("delete", '\x7F'),
];

/// Character names from other dialects.
pub const OTHER_NAMES: &[(&str, char)] =
    &[("null", '\0'), ("escape", '\x1B'), ("altmode", '\x1B'), ("rubout", '\x7F')];

/// The character that has this name in any dialect, in either case.
pub fn named_loosely(name: &str) -> Option<char> {
    let mut names = NAMES.iter().chain(OTHER_NAMES);
    names.find(|(known, _)| known.eq_ignore_ascii_case(name)).map(|&(_, c)| c)
}

/// What may follow a backslash in a string, and what it stands for.
pub const ESCAPES: &[(char, char)] = &[
    ('a', '\x07'),
    ('b', '\x08'),
    ('t', '\t'),
    ('n', '\n'),
    ('v', '\x0B'),
    ('f', '\x0C'),
    ('r', '\r'),
    ('"', '"'),
    ('\\', '\\'),
];

/// Whether `c` is a line ending or the start of one.
pub fn starts_line_ending(c: char) -> bool {
    matches!(c, '\n' | '\r' | '\u{85}' | '\u{2028}')
}

/// Whether `c` is a tab or a space of any width.
pub fn is_intraline_whitespace(c: char) -> bool {
    c.is_whitespace() && !starts_line_ending(c) && !matches!(c, '\x0B' | '\x0C' | '\u{2029}')
}

/// Whether `c` ends an identifier, a number, a character or a boolean.
pub fn is_delimiter(c: char) -> bool {
    matches!(c, '(' | ')' | '[' | ']' | '"' | ';' | '#') || c.is_whitespace()
}

/// Whether `c` leaves a mark that a person could read back.
pub fn is_graphic(c: char) -> bool {
    use GeneralCategory::{Control, Format, PrivateUse, Unassigned};
    if c.is_ascii() {
        return c.is_ascii_graphic();
    }
    !c.is_whitespace()
        && !matches!(c.general_category(), Control | Format | PrivateUse | Unassigned)
}

/// Whether an identifier may start with `c`.
pub fn is_initial(c: char) -> bool {
    use GeneralCategory::{DecimalNumber, EnclosingMark, SpacingMark};
    if c.is_ascii() {
        return is_subsequent(c) && !matches!(c, '0'..='9' | '+' | '-' | '.' | '@');
    }
    is_subsequent(c) && !matches!(c.general_category(), DecimalNumber | SpacingMark | EnclosingMark)
}

/// Whether an identifier may go on with `c`.
#[inline]
pub fn is_subsequent(c: char) -> bool {
    if c.is_ascii() {
        let is_reserved = matches!(c, '\'' | '`' | ',' | '\\' | '|' | '{' | '}');
        return c.is_ascii_graphic() && !is_delimiter(c) && !is_reserved;
    }
    is_subsequent_beyond_ascii(c)
}

fn is_subsequent_beyond_ascii(c: char) -> bool {
    use GeneralCategory::*;
    let category = c.general_category();
    !c.is_whitespace()
        && !matches!(category, Control | Format | Unassigned)
        && !matches!(category, OpenPunctuation | ClosePunctuation)
        && !matches!(category, InitialPunctuation | FinalPunctuation)
}

/// Whether `name` may be written as it is although its first character is not an initial.
pub fn is_peculiar(name: &str) -> bool {
    matches!(name, "+" | "-" | "...") || name.starts_with("->")
}

/// Whether R7RS lets `name` be written without bars.
pub fn is_r7rs_identifier(name: &str) -> bool {
    if !name.chars().all(is_subsequent) {
        return false;
    }
    let Some(unsigned) = name.strip_prefix(['+', '-']) else { return starts_unlike_number(name) };
    let starts_with =
        |word| unsigned.get(..5).is_some_and(|start| start.eq_ignore_ascii_case(word));
    let is_numeric = matches!(unsigned, "i" | "I") || starts_with("inf.0") || starts_with("nan.0");
    unsigned.is_empty() || starts_unlike_number(unsigned) && !is_numeric
}

fn starts_unlike_number(name: &str) -> bool {
    let undotted = name.strip_prefix('.').unwrap_or(name);
    undotted.starts_with(|c| is_initial(c) || "+-.@".contains(c))
}

/// The character whose scalar value is written in hexadecimal as `digits`.
pub fn from_hex(digits: &str) -> Option<char> {
    let digits = Some(digits).filter(|digits| !digits.starts_with('+'))?;
    char::from_u32(u32::from_str_radix(digits, 16).ok()?)
}
