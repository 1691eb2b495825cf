//! The fix for a name that is not bound: an import of a library that has it.

use super::{Analysis, Point};
use crate::Dialect;
use crate::collections::Set;
use crate::expand::library::Library;
use crate::source::{declared_name, keyword_form};
use schemite_runtime::syntax::Syntax;
use std::rc::Rc;

/// Text that would put an error right.
pub struct Fix {
    /// What it does.
    pub title: String,
    /// Where it goes.
    pub point: Point,
    /// The text.
    pub text: String,
}

impl Analysis<'_> {
    /// The imports that would bind `name`, which is used at `point`.
    pub fn imports_for(&self, name: &str, point: Point) -> Vec<Fix> {
        let offset = self.text.offset(point);
        let Some(importer) = self.library_at(offset).filter(|_| !self.is_part) else {
            return Vec::new();
        };
        let Some((at, before, after)) = self.place_for_import(&importer, offset) else {
            return Vec::new();
        };
        let fix = |library: Rc<Library>| {
            let clashes = library.exports().iter().any(|(other, binding)| {
                // In a classic dialect, the use of `name` has made it a variable with no value.
                let known = importer.scope.get(other, 0).filter(|_| **other != *name);
                known.is_some_and(|known| known.label() != binding.label())
            });
            let whole = &library.id.name;
            let spec = match (clashes, importer.dialect) {
                (false, _) => whole.to_string(),
                (true, Dialect::Guile) => format!("({whole} #:select ({name}))"),
                (true, _) => format!("(only {whole} {name})"),
            };
            Fix {
                title: format!("Import `{name}` from {whole}"),
                point: self.text.range(at..at).start,
                text: format!("{before}{spec}{after}"),
            }
        };
        self.exporters(name, &importer).into_iter().map(fix).collect()
    }

    /// The workspace's libraries that export `name`, and then a built-in one.
    fn exporters(&self, name: &str, importer: &Library) -> Vec<Rc<Library>> {
        let libraries = self.libraries();
        self.search(&Set::from_iter([name.to_owned()]), |text| !text.library_name().is_empty());
        let declared = libraries.declared_libraries().into_iter().map(|(id, _)| id);
        let mut ids = Vec::from_iter(declared.filter(|id| !id.built_in && *id != importer.id));
        ids.sort_by_key(|id| id.name.to_string());
        let built_in = libraries.built_in_exporter(name, importer.prefers_r7rs());
        ids.extend(built_in.and_then(|library| libraries.load_built_in(library).ok()));
        let has_it = |library: &Rc<Library>| {
            library.exports().iter().any(|export| *export.0 == *name)
                && !library.invoked.borrow().contains(&importer.id)
        };
        ids.iter().filter_map(|id| libraries.ready(id)).filter(has_it).collect()
    }

    /// Where one more import spec can go for the code at `offset`, and what must be around it.
    fn place_for_import(&self, importer: &Library, offset: usize) -> Option<(usize, String, &str)> {
        let forms = self.text.forms();
        let (start, end) =
            (|it: &Syntax| it.position().start as usize, |it: &Syntax| it.position().end as usize);
        let is_around = |form: &&Syntax| (start(form)..end(form)).contains(&offset);
        let library = forms.iter().find(is_around).filter(|form| declared_name(form).is_some());
        let parts = library.map_or(Some(&forms[..]), Syntax::as_list)?;
        let headed =
            |word| parts.iter().find(move |it| keyword_form(it).is_some_and(|it| it.0 == word));
        let keyword = if importer.dialect == Dialect::Guile { "use-modules" } else { "import" };
        if let Some(last) = headed(keyword).and_then(|import| import.as_list()?.last()) {
            let line = self.text.mended.text[..start(last)].rsplit('\n').next()?;
            let gap = if line.trim().is_empty() { format!("\n{line}") } else { " ".to_owned() };
            return Some((end(last), gap, ""));
        }
        match (library, headed("define-module")) {
            (Some(_), _) => Some((end(parts.get(1)?), format!("\n  ({keyword} "), ")")),
            (_, Some(module)) => Some((end(module), format!("\n({keyword} "), ")")),
            // Any other program has its default imports only while it has no others.
            _ if importer.dialect.is_classic() => {
                let first = forms.iter().find(|form| declared_name(form).is_none())?;
                Some((start(first), format!("({keyword} "), ")\n"))
            }
            _ => None,
        }
    }
}
