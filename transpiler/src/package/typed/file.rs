//! The signature file: its sections, and the way that entries are added to the owner's text.

use super::entry::Entry;
use super::parse::{self, Line};
use crate::Diagnostic;
use crate::diagnostic::Problem;
use crate::package::replace_file;
use crate::source::{Source, read_file};
use schemite_runtime::syntax::Position;
use std::path::{Path, PathBuf};

/// The version of the format. A file of any earlier one must always be read as it was meant.
const FORMAT: &str = "1";

const HEADING: &str = "\
; What each Scheme export is in Rust. Commit this file, and edit it to narrow a type, to rename, to
; make a function a method, or to hide an export. Converting again keeps your lines, and adds those
; of new exports. Each function also gives an `Error`, so a result `T` here is `Result<T, Error>`.
";

/// A signature file, which may not exist yet.
pub struct SignatureFile(pub(super) Source);

/// The entries for one library.
pub struct Section {
    pub library: String,
    pub position: Position,
    pub entries: Vec<Entry>,
    /// How many of those are in the file. The others are new.
    pub written: usize,
    /// Where its last line ends, unless it is new.
    end: Option<usize>,
}

impl Section {
    pub fn new(library: String) -> Section {
        Section {
            library,
            position: Position::default(),
            entries: Vec::new(),
            written: 0,
            end: None,
        }
    }
}

impl SignatureFile {
    /// The file at `path`, which is empty if there is none.
    pub fn read(path: &Path) -> Result<SignatureFile, Diagnostic> {
        Ok(SignatureFile(match path.symlink_metadata() {
            Ok(_) => read_file(path, path)?,
            Err(_) => Source { path: path.to_owned(), ..Source::unfiled("", "") },
        }))
    }

    /// Where it is.
    pub fn path(&self) -> &Path {
        &self.0.path
    }

    /// Gives the file the `text` that a conversion has made of it, if that differs. It keeps its
    /// line endings, and a link to it stays one.
    pub fn update(&self, text: &str) -> Result<(), Diagnostic> {
        if text == self.0.text {
            return Ok(());
        }
        let path = self.path().canonicalize().unwrap_or_else(|_| PathBuf::from(self.path()));
        let has_crlf =
            std::fs::read(&path).is_ok_and(|bytes| bytes.windows(2).any(|it| it == b"\r\n"));
        replace_file(
            &path,
            text.replace('\n', if has_crlf { "\r\n" } else { "\n" }).as_bytes(),
            None,
        )
    }

    /// The sections of the file, which has this `number` among the sources.
    pub(super) fn sections(&self, number: u32) -> Result<Vec<Section>, Vec<Problem>> {
        let (mut sections, mut problems) = (Vec::<Section>::new(), Vec::new());
        let (mut start, mut has_format) = (0, false);
        for text in self.0.text.split('\n') {
            let end = start + text.len();
            let position = Position { file: number, start: start as u32, end: end as u32 };
            start = end + 1;
            let mut refuse =
                |position, message: &str| problems.push(*Problem::new(position, message));
            match (parse::line(text, position), sections.last_mut()) {
                (Ok(Line::Blank), _) => {}
                (Ok(Line::Format(version, _)), _) if !has_format && version == FORMAT => {
                    has_format = true
                }
                (Ok(Line::Format(_, position)), _) if !has_format => {
                    let message = format!("this schemite reads only format {FORMAT}");
                    let help = "a newer schemite may have written the file".to_owned();
                    return Err(vec![*Problem::new(position, message).with_help(help)]);
                }
                _ if !has_format => {
                    let message = format!("a signature file starts with `format {FORMAT}`");
                    return Err(vec![*Problem::new(position, message)]);
                }
                (Ok(Line::Format(..)), _) => refuse(position, "the format has been given already"),
                (Ok(Line::Library(library, position)), _) => {
                    if sections.iter().any(|section| section.library == library) {
                        refuse(position, "this library has a section already");
                    }
                    sections.push(Section { position, end: Some(end), ..Section::new(library) });
                }
                (Ok(Line::Entry(_)), None) => {
                    refuse(position, "expected `library (NAME)` before this")
                }
                (Ok(Line::Entry(entry)), Some(section)) => {
                    section.entries.push(entry);
                    (section.written, section.end) = (section.entries.len(), Some(end));
                }
                (Err(problem), _) => problems.push(*problem),
            }
        }
        if problems.is_empty() { Ok(sections) } else { Err(problems) }
    }

    /// The text with the entries and sections that are new.
    pub(super) fn completed(&self, sections: &[Section]) -> String {
        let lines = |section: &Section| {
            String::from_iter(
                section.entries[section.written..].iter().map(|entry| format!("\n{entry}")),
            )
        };
        let (old, mut new): (Vec<_>, Vec<_>) = sections.iter().partition(|it| it.end.is_some());
        let mut text = self.0.text.clone();
        for section in old.iter().rev() {
            text.insert_str(section.end.unwrap_or_default(), &lines(section));
        }
        new.sort_by_key(|section| &section.library);
        if !new.is_empty() && !text.is_empty() && !text.ends_with('\n') {
            text.push('\n');
        }
        if text.lines().all(|line| {
            matches!(
                parse::line(line, Position { end: line.len() as u32, ..Position::default() }),
                Ok(Line::Blank)
            )
        }) {
            text += &format!("{HEADING}format {FORMAT}\n");
        }
        text.extend(new.iter().map(|it| format!("\nlibrary {}{}\n", it.library, lines(it))));
        text
    }
}
