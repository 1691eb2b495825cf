//! Errors and warnings.

use super::{Analysis, Location, Point, bytes};
use crate::{Diagnostic, Missing, lint};
use schemite_runtime::syntax::Position;
use std::ops::Range;
use std::path::Path;

/// An error or a warning.
#[derive(PartialEq)]
pub struct Remark {
    /// Where it is shown.
    pub range: Range<Point>,
    /// What is wrong, and on further lines any note and help.
    pub message: String,
    /// Whether the code is valid all the same.
    pub is_warning: bool,
    /// Where the error is, if that is in another file.
    pub origin: Option<Location>,
    /// The name that is not bound, if that is what is wrong.
    pub unbound: Option<String>,
}

impl Analysis<'_> {
    /// All that `schemite check` would report. It must be asked for before anything else, since
    /// other questions expand other files.
    pub fn remarks(&self) -> Vec<Remark> {
        let faults = self.text.faults.iter().map(|(bytes, message)| Remark {
            range: self.text.written_range(bytes.clone()),
            message: message.clone(),
            is_warning: false,
            origin: None,
            unbound: None,
        });
        let mut remarks = Vec::from_iter(faults);
        let mended = Vec::from_iter(remarks.iter().map(|remark| remark.range.start));
        let warnings =
            [self.session.warnings(&self.unit), lint::doubts(self.libraries(), &self.unit)];
        let warnings = warnings.into_iter().flatten().map(|warning| {
            (Diagnostic { is_warning: warning.missing.is_none(), ..warning }, Position::default())
        });
        let errors = self.notes().errors.borrow().clone();
        for remark in errors.into_iter().chain(warnings).filter_map(|(it, by)| self.remark(it, by))
        {
            // One error is enough to show that an import has some.
            let repeats = |known: &Remark| {
                *known == remark || known.origin.is_some() && known.range == remark.range
            };
            if !mended.contains(&remark.range.start) && !remarks.iter().any(repeats) {
                remarks.push(remark);
            }
        }
        remarks.sort_by_key(|remark| remark.range.start);
        remarks
    }

    /// A `diagnostic` in another file is shown at the `import` that leads there, or else at the top.
    fn remark(&self, diagnostic: Diagnostic, import: Position) -> Option<Remark> {
        let place = diagnostic.place.as_deref();
        let text = place.and_then(|place| self.buffers.read(Path::new(&place.path)));
        let origin = place.zip(text.as_ref()).map(|(place, text)| Location {
            path: text.mended.path.clone(),
            range: text.range(place.bytes.clone()),
        });
        let is_warning = diagnostic.is_warning;
        if text.is_none_or(|text| text.identity != self.text.identity) {
            let range = self.is_here(import).then(|| self.text.range(bytes(import)));
            let (range, message) = (range.unwrap_or_default(), diagnostic.summary());
            let remark = Remark { range, message, is_warning, origin, unbound: None };
            return (!is_warning && !self.is_part).then_some(remark);
        }
        let unbound = match diagnostic.missing {
            Some(Missing::Name(name)) if self.text.spells(place?.bytes.clone(), &name) => {
                Some(name)
            }
            _ => None,
        };
        let mut message = diagnostic.message;
        message.extend(diagnostic.note.map(|note| format!("\nnote: {note}")));
        message.extend(diagnostic.help.map(|help| format!("\nhelp: {help}")));
        Some(Remark { range: origin?.range, message, is_warning, origin: None, unbound })
    }
}
