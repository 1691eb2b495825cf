//! From the bytes of a file, as people save them, to its text.

use crate::{Diagnostic, Place};
use schemite_runtime::reader::{self, Skimmer, Span};
use std::path::Path;
use std::str::FromStr;

/// What Windows-1252 has from 0x80 to 0x9F, where Latin-1 has control characters.
const WINDOWS_1252: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8D}Ž\u{8F}\u{90}‘’“”•–—˜™š›œ\u{9D}žŸ";

/// An editor's `coding:` note counts only within this many bytes of the start of a file.
const DECLARATION_BYTES: usize = 500;

/// DOS editors end a file with this.
const END_OF_FILE_MARK: char = '\u{1A}';

/// How to read a source file that is not valid UTF-8 and does not say what it is.
#[derive(Clone, Copy, PartialEq, Eq, Debug, Default)]
pub enum Encoding {
    /// As UTF-8 all the same, so that the stray bytes must be in comments.
    #[default]
    Utf8,
    /// As ISO 8859-1.
    Latin1,
    /// As the code page of Windows in western languages.
    Windows1252,
}

impl FromStr for Encoding {
    type Err = String;

    fn from_str(name: &str) -> Result<Encoding, String> {
        let letters = name.to_ascii_lowercase().replace(['-', '_'], "");
        let line_ends = ["unix", "dos", "mac"];
        match line_ends.iter().find_map(|end| letters.strip_suffix(end)).unwrap_or(&letters) {
            "utf8" => Ok(Encoding::Utf8),
            "latin1" | "isolatin1" | "iso88591" => Ok(Encoding::Latin1),
            "windows1252" | "cp1252" => Ok(Encoding::Windows1252),
            _ => Err(format!("unknown encoding `{name}`: use utf-8, latin-1 or windows-1252")),
        }
    }
}

/// Text on its way out of a file.
#[derive(Default)]
struct Decoded {
    text: String,
    /// Where a replacement character stands for bytes that meant nothing.
    faults: Vec<usize>,
    follows_return: bool,
}

impl Decoded {
    /// Adds a character, or a fault. Every line ending becomes a linefeed.
    fn push(&mut self, c: Option<char>) {
        match c {
            Some('\n') if self.follows_return => {}
            Some('\r') => self.text.push('\n'),
            Some(c) => self.text.push(c),
            None => {
                self.faults.push(self.text.len());
                self.text.push(char::REPLACEMENT_CHARACTER);
            }
        }
        self.follows_return = c == Some('\r');
    }

    fn of(characters: impl Iterator<Item = Option<char>>) -> Decoded {
        let mut decoded = Decoded::default();
        characters.for_each(|c| decoded.push(c));
        decoded
    }

    fn of_utf8(bytes: &[u8]) -> Decoded {
        if let Ok(text) = str::from_utf8(bytes)
            && !text.contains('\r')
        {
            return Decoded { text: text.to_owned(), ..Decoded::default() };
        }
        Decoded::of(bytes.utf8_chunks().flat_map(|chunk| {
            chunk.valid().chars().map(Some).chain(chunk.invalid().first().map(|_| None))
        }))
    }

    fn of_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Decoded {
        let (units, rest) = bytes.as_chunks();
        let characters = char::decode_utf16(units.iter().copied().map(unit)).map(Result::ok);
        Decoded::of(characters.chain(rest.first().map(|_| None)))
    }

    fn of_utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Decoded {
        let (units, rest) = bytes.as_chunks();
        let characters = units.iter().copied().map(unit).map(char::from_u32);
        Decoded::of(characters.chain(rest.first().map(|_| None)))
    }

    fn of_unmarked(bytes: &[u8], fallback: Encoding) -> Decoded {
        let windows = |byte: u8| match byte {
            0x80..0xA0 => WINDOWS_1252.chars().nth(usize::from(byte - 0x80)),
            _ => Some(byte.into()),
        };
        let is_utf8 = str::from_utf8(bytes).is_ok();
        match if is_utf8 { Encoding::Utf8 } else { declared_encoding(bytes).unwrap_or(fallback) } {
            Encoding::Utf8 => Decoded::of_utf8(bytes),
            Encoding::Latin1 => Decoded::of(bytes.iter().map(|&byte| Some(byte.into()))),
            Encoding::Windows1252 => Decoded::of(bytes.iter().copied().map(windows)),
        }
    }

    /// The first fault that is not in a comment.
    fn harmful_fault(&self) -> Option<usize> {
        self.faults.first()?;
        let first_from = |start| self.faults.get(self.faults.partition_point(|&at| at < start));
        let mut found = None;
        let mut in_token = Skimmer(|span: Span| {
            found = found.or(first_from(span.start).filter(|&&fault| fault < span.end));
        });
        // What follows a lexical error is not known to be a comment.
        let error = reader::read_all(&self.text, &mut in_token).err().filter(|e| !e.is_incomplete);
        found.or_else(|| first_from(error?.span.start)).copied()
    }
}

/// The encoding in a note such as `;; -*- coding: latin-1 -*-`.
fn declared_encoding(bytes: &[u8]) -> Option<Encoding> {
    let start = String::from_utf8_lossy(&bytes[..bytes.len().min(DECLARATION_BYTES)]);
    let after = start.split_once("coding:")?.1.trim_start();
    after.split(|c: char| c.is_whitespace() || c == ';').next()?.parse().ok()
}

/// The text of the file at `path`, with its lines ending in linefeeds.
pub(super) fn decode(path: &Path, bytes: &[u8], fallback: Encoding) -> Result<String, Diagnostic> {
    // Source starts with an ASCII character, so zeros there show a wide encoding without a mark.
    let (name, mut decoded) = match bytes {
        [0xFF, 0xFE, 0, 0, rest @ ..] => ("UTF-32", Decoded::of_utf32(rest, u32::from_le_bytes)),
        [0, 0, 0xFE, 0xFF, rest @ ..] => ("UTF-32", Decoded::of_utf32(rest, u32::from_be_bytes)),
        [0xFF, 0xFE, rest @ ..] | rest @ [1..0x80, 0, ..] => {
            ("UTF-16", Decoded::of_utf16(rest, u16::from_le_bytes))
        }
        [0xFE, 0xFF, rest @ ..] | rest @ [0, 1..0x80, ..] => {
            ("UTF-16", Decoded::of_utf16(rest, u16::from_be_bytes))
        }
        [0xEF, 0xBB, 0xBF, rest @ ..] => ("UTF-8", Decoded::of_utf8(rest)),
        _ => ("UTF-8", Decoded::of_unmarked(bytes, fallback)),
    };
    if decoded.text.ends_with(END_OF_FILE_MARK) {
        decoded.text.pop();
    }
    match decoded.harmful_fault() {
        Some(fault) => Err(undecodable(path, name, &decoded.text, fault)),
        None => Ok(decoded.text),
    }
}

fn undecodable(path: &Path, encoding: &str, text: &str, fault: usize) -> Diagnostic {
    let bytes = fault..fault + char::REPLACEMENT_CHARACTER.len_utf8();
    let before = text[..bytes.start].rsplit('\n').next().unwrap_or_default();
    let after = text[bytes.end..].lines().next().unwrap_or_default();
    let place = Place {
        path: path.display().to_string(),
        line: 1 + text[..fault].matches('\n').count(),
        column: 1 + before.chars().count(),
        excerpt: [before, &text[bytes.clone()], after].map(str::to_owned),
        bytes,
    };
    let help = "save the file as UTF-8, or name its encoding: `--encoding windows-1252` for the \
                command, or a first line `;; coding: windows-1252`";
    let help = (encoding == "UTF-8").then(|| help.to_owned());
    let message = format!("these bytes are not valid {encoding}");
    Diagnostic { place: Some(Box::new(place)), help, ..Diagnostic::general(message) }
}
