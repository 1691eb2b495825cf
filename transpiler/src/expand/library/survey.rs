//! Finds out which of many libraries can be converted, and what keeps the others from it.

use crate::Diagnostic;
use crate::expand::Libraries;
use crate::source::{LibraryId, Source};
use schemite_runtime::syntax::Position;

/// What a survey shows about one library, or about a file whose libraries cannot be read.
pub struct Finding {
    /// The name of the library, or the path of the file.
    pub subject: String,
    /// The errors in it.
    pub errors: Vec<Diagnostic>,
    /// The libraries with errors that it imports, directly or not.
    pub obstacles: Vec<String>,
}

impl Finding {
    /// A file that cannot be read.
    pub fn unreadable(path: &std::path::Path, errors: Vec<Diagnostic>) -> Finding {
        Finding { subject: path.display().to_string(), errors, obstacles: Vec::new() }
    }
}

impl Libraries {
    /// Expands every library in `sources`, whatever becomes of the others. Libraries elsewhere that
    /// they import are among the findings if they fail.
    pub fn survey(&self, sources: Vec<Source>) -> Vec<Finding> {
        self.is_surveyed.set(true);
        let (mut findings, mut libraries) = (Vec::new(), Vec::new());
        for source in sources {
            let path = source.path.clone();
            let forms = self.sources.read_program(source);
            match self
                .sources
                .check(forms.and_then(|(_, mut forms)| self.declare_libraries(&mut forms)))
            {
                Ok(declared) => libraries.extend(declared),
                Err(errors) => findings.push(Finding::unreadable(&path, errors.0)),
            }
        }
        libraries.retain(|id| self.expanded(id, Position::default()).is_ok());
        libraries.extend(self.failed.borrow().iter().map(|(id, _)| id.clone()));
        findings.extend(libraries.iter().map(|id| self.finding(id)));
        findings
    }

    pub(crate) fn is_surveying(&self) -> bool {
        self.is_surveyed.get()
    }

    fn finding(&self, id: &LibraryId) -> Finding {
        let failed = self.failed.borrow();
        let (mut errors, mut obstacles) = (Vec::new(), Vec::new());
        for error in failed.iter().filter(|(other, _)| other == id).flat_map(|(_, all)| &all.0) {
            match failed.iter().find(|(_, all)| all.0.contains(error)) {
                Some((origin, _)) if origin != id => obstacles.push(origin.name.to_string()),
                _ => errors.push(error.clone()),
            }
        }
        obstacles.sort();
        obstacles.dedup();
        Finding { subject: id.name.to_string(), errors, obstacles }
    }
}
