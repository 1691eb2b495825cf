//! Messages, and the protocol's forms for files and places.

use lsp_server::Message;
use schemite_transpiler::editor::Point;
use serde_json::{Value, json};
use std::io::{self, BufRead, ErrorKind};
use std::ops::Range;
use std::path::{Component, Path, PathBuf};

/// The server's first message to a worker: the open files, and which of them to analyse.
pub const ANALYSE: &str = "schemite/analyse";

/// A worker's first message: the diagnostics, and the files that they depend on.
pub const ANALYSED: &str = "schemite/analysed";

/// The next message that is well formed, or nothing at the end of the input.
pub fn receive(input: &mut impl BufRead) -> Option<Message> {
    loop {
        match Message::read(input) {
            Err(error) if error.kind() == ErrorKind::InvalidData => {}
            message => return message.ok().flatten(),
        }
    }
}

/// Writes to standard output. If nobody reads that any more, the input ends too.
pub fn send(message: impl Into<Message>) {
    let _ = message.into().write(&mut io::stdout().lock());
}

pub fn point(position: &Value) -> Option<Point> {
    let number = |key| usize::try_from(position[key].as_u64()?).ok();
    Some(Point { line: number("line")?, character: number("character")? })
}

pub fn range(range: &Range<Point>) -> Value {
    let position = |at: Point| json!({ "line": at.line, "character": at.character });
    json!({ "start": position(range.start), "end": position(range.end) })
}

/// The file that `uri` names. For text that is in no file, it is a name in the working folder.
pub fn path(uri: &str) -> PathBuf {
    let Some(mut rest) = uri.strip_prefix("file://").map(|it| it.trim_start_matches("localhost"))
    else {
        return uri.replace(['/', '\\', ':'], "-").into();
    };
    let mut bytes = Vec::new();
    while let Some((before, after)) = rest.split_once('%') {
        bytes.extend(before.bytes());
        let escaped = after.get(..2).and_then(|digits| u8::from_str_radix(digits, 16).ok());
        bytes.push(escaped.unwrap_or(b'%'));
        rest = &after[if escaped.is_some() { 2 } else { 0 }..];
    }
    bytes.extend(rest.bytes());
    let path = String::from_utf8_lossy(&bytes);
    if cfg!(windows) { path.trim_start_matches('/') } else { &path }.into()
}

pub fn uri(path: &Path) -> String {
    let is_roundabout = path.components().any(|part| part == Component::ParentDir);
    let path = if is_roundabout { path.canonicalize() } else { std::path::absolute(path) };
    let path = path.unwrap_or_default().to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/");
    let spell = |byte: u8| match byte.is_ascii_alphanumeric() || b"-._~/:".contains(&byte) {
        true => char::from(byte).to_string(),
        false => format!("%{byte:02X}"),
    };
    format!("file:///{}", String::from_iter(path.trim_start_matches('/').bytes().map(spell)))
}
