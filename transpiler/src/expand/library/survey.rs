//! Finds out which of many libraries can be converted, and what keeps the others from it.

use crate::expand::Libraries;
use crate::source::{LibraryId, Source};
use crate::{Diagnostic, Diagnostics};
use schemite_runtime::syntax::{Name, Position};

/// What a survey shows about one library or program, or about a file that cannot be read.
pub struct Finding {
    /// The name of the library, or the path of the file.
    pub subject: String,
    /// Whether it is a program.
    pub is_program: bool,
    /// The errors in it.
    pub errors: Vec<Diagnostic>,
    /// The libraries with errors that it imports, directly or not.
    pub obstacles: Vec<String>,
}

impl Finding {
    /// A file that cannot be read.
    pub fn unreadable(path: &std::path::Path, errors: Vec<Diagnostic>) -> Finding {
        Finding {
            subject: path.display().to_string(),
            is_program: false,
            errors,
            obstacles: Vec::new(),
        }
    }
}

impl Libraries {
    /// Expands every library and program in `sources`, whatever becomes of the others. Libraries
    /// elsewhere that they import are among the findings if they fail.
    pub fn survey(&self, sources: Vec<Source>) -> Vec<Finding> {
        self.is_surveyed.set(true);
        let (mut findings, mut libraries, mut programs) = (Vec::new(), Vec::new(), Vec::new());
        for source in sources {
            let path = source.path.clone();
            let contents = self.sources.read_program(source).and_then(|(dialect, mut forms)| {
                Ok((self.declare_libraries(&mut forms)?, dialect, forms))
            });
            match self.sources.check(contents) {
                Ok((declared, dialect, forms)) if declared.is_empty() => {
                    programs.push((path, dialect, forms))
                }
                Ok((declared, ..)) => libraries.extend(declared),
                Err(errors) => findings.push(Finding::unreadable(&path, errors.0)),
            }
        }
        libraries.retain(|id| self.expanded(id, Position::default()).is_ok());
        for (path, dialect, forms) in programs {
            let name = Name::new(&path.display().to_string().replace('(', "_"));
            let errors = self.define_program(name.clone(), dialect, &forms).err();
            let finding = self.finding(&LibraryId { name, built_in: false }, errors.as_ref());
            findings.push(Finding { is_program: true, ..finding });
        }
        findings.extend(libraries.iter().map(|id| self.finding(id, None)));
        findings.extend(self.failed.borrow().iter().map(|(id, all)| self.finding(id, Some(all))));
        findings
    }

    pub(crate) fn is_surveying(&self) -> bool {
        self.is_surveyed.get()
    }

    fn finding(&self, id: &LibraryId, all: Option<&Diagnostics>) -> Finding {
        let failed = self.failed.borrow();
        let (mut errors, mut obstacles) = (Vec::new(), Vec::new());
        for error in all.iter().flat_map(|all| &all.0) {
            match failed.iter().find(|(_, all)| all.0.contains(error)) {
                Some((origin, _)) if origin != id => obstacles.push(origin.name.to_string()),
                _ => errors.push(error.clone()),
            }
        }
        obstacles.sort();
        obstacles.dedup();
        Finding { subject: id.name.to_string(), is_program: false, errors, obstacles }
    }
}
