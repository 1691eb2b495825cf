//! Errors in Scheme source, as data and as terminal reports.

use schemite_runtime::syntax::Position;
use std::fmt;
use std::ops::Range;

/// An error whose position has not been looked up yet.
#[derive(Clone, Debug)]
pub(crate) struct Problem {
    pub message: String,
    pub position: Position,
    pub note: Option<String>,
    pub help: Option<String>,
    pub missing: Option<Missing>,
    /// The errors in another library that it stands for, if there are any.
    pub causes: Vec<Diagnostic>,
}

pub(crate) type Result<T, E = Box<Problem>> = std::result::Result<T, E>;

impl Problem {
    pub fn new(position: Position, message: impl Into<String>) -> Box<Problem> {
        let (note, help, missing, causes) = Default::default();
        Box::new(Problem { message: message.into(), position, note, help, missing, causes })
    }

    /// The failure of an import at `position`, which met these errors.
    pub fn caused_by(position: Position, Diagnostics(causes): Diagnostics) -> Box<Problem> {
        Box::new(Problem { causes, ..*Problem::new(position, "this import fails") })
    }

    /// The name that is not bound, if that is what is wrong.
    pub fn missing_name(&self) -> Option<&str> {
        if let Some(Missing::Name(name)) = &self.missing { Some(name) } else { None }
    }

    pub fn with_note(mut self: Box<Self>, note: Option<String>) -> Box<Problem> {
        self.note = note;
        self
    }

    pub fn with_help(mut self: Box<Self>, help: impl Into<Option<String>>) -> Box<Problem> {
        self.help = help.into();
        self
    }
}

/// An error in Scheme source, or a warning about it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Diagnostic {
    /// What is wrong.
    pub message: String,
    /// Where, if it is about one place.
    pub place: Option<Box<Place>>,
    /// Whether the code is valid all the same.
    pub is_warning: bool,
    /// What else bears on it.
    pub note: Option<String>,
    /// What might put it right.
    pub help: Option<String>,
    /// What could not be found, if that is what is wrong.
    #[doc(hidden)]
    pub missing: Option<Missing>,
}

/// Something that the code asks for and that is not there.
#[derive(Clone, Debug, PartialEq)]
#[doc(hidden)]
pub enum Missing {
    /// A name that is not bound.
    Name(String),
    /// A library.
    Library(String),
    /// What only another implementation has.
    Implementation,
}

/// A place in a source file.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Place {
    /// The file, as the user named it.
    pub path: String,
    /// The line, from 1.
    pub line: usize,
    /// The column in characters, from 1.
    pub column: usize,
    /// The bytes of the file's text that are meant.
    pub bytes: Range<usize>,
    /// The line: what comes before the place, the place as far as the line goes, and the rest.
    pub excerpt: [String; 3],
}

impl Diagnostic {
    /// An error that is about no one place.
    pub fn general(message: impl Into<String>) -> Diagnostic {
        let (place, is_warning, note, help, missing) = Default::default();
        Diagnostic { message: message.into(), place, is_warning, note, help, missing }
    }

    /// "error" or "warning".
    pub fn level(&self) -> &'static str {
        if self.is_warning { "warning" } else { "error" }
    }

    /// The place and the message, on one line.
    pub fn summary(&self) -> String {
        match self.place.as_deref() {
            Some(Place { path, line, column, .. }) => {
                format!("{path}:{line}:{column}: {}", self.message)
            }
            None => self.message.clone(),
        }
    }
}

#[cfg(feature = "reports")]
impl Diagnostic {
    /// The report for a terminal, laid out as rustc's are.
    #[doc(hidden)]
    pub fn report(&self, is_coloured: bool) -> String {
        use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};

        let snippet = self.place.as_deref().map(|Place { path, line, excerpt, .. }| {
            let [before, meant, _] = excerpt.each_ref().map(String::len);
            let mark = AnnotationKind::Primary.span(before..before + meant);
            Snippet::source(excerpt.concat()).path(path).line_start(*line).annotation(mark)
        });
        let level = if self.is_warning { Level::WARNING } else { Level::ERROR };
        let report = (level.primary_title(&self.message).elements(snippet))
            .elements(self.note.iter().map(|note| Level::NOTE.message(note)))
            .elements(self.help.iter().map(|help| Level::HELP.message(help)));
        if is_coloured { Renderer::styled() } else { Renderer::plain() }.render(&[report])
    }
}

impl fmt::Display for Diagnostic {
    #[cfg(feature = "reports")]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.report(false))
    }

    #[cfg(not(feature = "reports"))]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.level(), self.summary())
    }
}

/// All the errors of one run. There is at least one.
#[derive(Clone, Debug)]
pub struct Diagnostics(pub Vec<Diagnostic>);

impl Diagnostics {
    /// Fails with each distinct error among `failures`, if there are any.
    pub(crate) fn gather(failures: impl Iterator<Item = Diagnostics>) -> Result<(), Diagnostics> {
        let mut all = Vec::new();
        for diagnostic in failures.flat_map(|diagnostics| diagnostics.0) {
            if !all.contains(&diagnostic) {
                all.push(diagnostic);
            }
        }
        if all.is_empty() { Ok(()) } else { Err(Diagnostics(all)) }
    }
}

impl From<Diagnostic> for Diagnostics {
    fn from(diagnostic: Diagnostic) -> Diagnostics {
        Diagnostics(vec![diagnostic])
    }
}

impl fmt::Display for Diagnostics {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let reports: Vec<String> = self.0.iter().map(Diagnostic::to_string).collect();
        f.write_str(&reports.join("\n\n"))
    }
}

impl std::error::Error for Diagnostics {}
