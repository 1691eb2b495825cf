//! From a name to a library: one in the file at hand, on the path, or built in.

use super::declaration::Declaration;
use super::registry::{KEYWORDS, PRIMITIVES};
use super::{Libraries, Library};
use crate::Diagnostics;
use crate::diagnostic::{Missing, Problem, Result};
use crate::expand::foreign;
use crate::source::{LibraryId, Reference, Source, declared_name};
use schemite_runtime::syntax::{Name, Position, Syntax};
use std::rc::Rc;

const INTERNAL: &str = "(schemite internal ";

/// How the names start of the libraries that a file with no header imports.
const PLAIN: &str = "(schemite internal plain ";

fn is_private(name: &str) -> bool {
    name == KEYWORDS || name == PRIMITIVES || name.starts_with(INTERNAL) && !name.starts_with(PLAIN)
}

impl Libraries {
    /// The name of a built-in library that exports `name`, one of R7RS if that is preferred.
    pub(crate) fn built_in_exporter(&self, name: &str, prefers_r7rs: bool) -> Option<&'static str> {
        let exports_it = |library: &&str| {
            let library = self.ready(&LibraryId { name: Name::new(library), built_in: true });
            library.is_some_and(|library| library.exports().iter().any(|export| *export.0 == *name))
        };
        let compiled = self.built_ins.compiled.iter().map(|library| library.name);
        let r7rs = compiled.clone().filter(|name| prefers_r7rs && name.starts_with("(scheme "));
        let others = compiled.filter(|name| !is_private(name));
        r7rs.chain(["(rnrs)", "(schemite)"]).chain(others).find(exports_it).or_else(|| {
            let first = if prefers_r7rs { "(scheme " } else { "(rnrs " };
            let sources = [first, "(srfi "].into_iter().flat_map(|family| {
                self.built_ins.sources.iter().filter(move |(name, _)| name.starts_with(family))
            });
            let mut exporters = sources.filter(|(_, text)| self.text_exports(text, name));
            exporters.next().map(|(library, _)| *library)
        })
    }

    /// Whether the library in `text` lists `name` as an export.
    fn text_exports(&self, text: &str, name: &str) -> bool {
        let forms = text.contains(name).then(|| crate::source::read(text, 0).ok()).flatten();
        let library = forms.and_then(|forms| Declaration::of_library(self, forms.first()?).ok());
        let is_it = |outer: &Syntax| outer.as_identifier().is_some_and(|id| *id.name == *name);
        library.is_some_and(|library| library.exports.iter().any(|(_, outer)| is_it(outer)))
    }

    /// Whether `cond-expand` is to say that there is a library called `name`.
    pub(crate) fn has_library(&self, name: &Syntax) -> bool {
        Reference::parse(name).is_ok_and(|name| !matches!(self.locate(&name, false), Ok(None)))
    }

    /// Which library `reference` means, reading its file if need be.
    fn locate(
        &self,
        reference: &Reference,
        from_built_in: bool,
    ) -> Result<Option<LibraryId>, Diagnostics> {
        let is_known =
            |id: &LibraryId| self.declared.borrow().contains_key(id) || self.ready(id).is_some();
        let own = LibraryId { name: reference.name(), built_in: false };
        let parts: Vec<&str> = reference.parts.iter().map(String::as_str).collect();
        if !from_built_in {
            if let Some(latest) = self.renewals.latest.borrow().get(&own) {
                return Ok(Some(latest.clone()));
            } else if is_known(&own) {
                return Ok(Some(own));
            } else if let Some(source) = self.sources.loader.library(&parts)? {
                return self.declare_from(source, &own).map(|()| Some(own));
            }
        }
        let id = LibraryId { name: reference.built_in_name(), built_in: true };
        if !from_built_in && is_private(&id.name) {
            return Ok(None);
        } else if !is_known(&id) {
            let source = self.built_ins.sources.iter().find(|(name, _)| **name == *id.name);
            let Some((name, text)) = source else {
                let installed = if from_built_in {
                    None
                } else {
                    self.sources.loader.installed_library(&parts)?
                };
                return installed
                    .map(|source| self.declare_from(source, &own).map(|()| own))
                    .transpose();
            };
            self.declare_from(Source::unfiled(name, text), &id)?;
        }
        Ok(Some(id))
    }

    /// Looks in files of any name. `cond-expand` does not: it would find the libraries that a
    /// project keeps for other implementations.
    fn locate_stray(&self, reference: &Reference) -> Result<Option<LibraryId>, Diagnostics> {
        let id = LibraryId { name: reference.name(), built_in: false };
        let parts: Vec<&str> = reference.parts.iter().map(String::as_str).collect();
        let source = self.sources.loader.stray_library(&parts)?;
        source.map(|source| self.declare_from(source, &id).map(|()| id)).transpose()
    }

    /// Reads the file that should hold the library `wanted`.
    fn declare_from(&self, source: Source, wanted: &LibraryId) -> Result<(), Diagnostics> {
        let path = source.path.display().to_string();
        let forms = self.sources.check(self.sources.read(source, wanted.built_in))?;
        for form in &forms {
            if let Some(name) = self.sources.check(declared_name(form).transpose())? {
                let id = LibraryId { name: name.name(), built_in: wanted.built_in };
                self.declared.borrow_mut().entry(id).or_insert(form.clone());
            }
        }
        if self.declared.borrow().contains_key(wanted) {
            return Ok(());
        }
        let position = forms.first().map(Syntax::position).unwrap_or_default();
        self.sources.check(Err(Problem::new(
            position,
            format!("{path} does not define the library {}", wanted.name),
        )))
    }

    /// The library that `importer` means by `reference`, expanded if need be.
    pub(super) fn find(
        &self,
        reference: &Reference,
        importer: &LibraryId,
        position: Position,
    ) -> Result<Rc<Library>, Diagnostics> {
        let located = match self.locate(reference, importer.built_in)? {
            None if !importer.built_in => self.locate_stray(reference)?,
            located => located,
        };
        let Some(id) = located else {
            let words = Vec::from_iter(reference.parts.iter().map(String::as_str));
            if let Some(problem) = foreign::library(&words, position) {
                return self.sources.check(Err(problem));
            }
            let help = self.sources.loader.describe_search(&words);
            let message = format!("cannot find the library {}", reference.name());
            let mut problem = Problem::new(position, message).with_help(help);
            problem.missing = Some(Missing::Library(reference.name().to_string()));
            return self.sources.check(Err(problem));
        };
        let library = self.expanded(&id, position)?;
        if !self.sources.check(reference.accepts(&library.version))? {
            let version: Vec<String> = library.version.iter().map(u64::to_string).collect();
            let message =
                format!("{} has the version ({}), which does not fit", id.name, version.join(" "));
            return self.sources.check(Err(Problem::new(position, message)));
        }
        Ok(library)
    }

    /// A library that is declared or compiled, for an import at `position`.
    pub(super) fn expanded(
        &self,
        id: &LibraryId,
        position: Position,
    ) -> Result<Rc<Library>, Diagnostics> {
        let Libraries { declared, failed, stopped, underway, .. } = self;
        if let Some(start) = underway.borrow().iter().position(|other| other == id) {
            let cycle: Vec<_> =
                underway.borrow()[start..].iter().map(|id| id.name.to_string()).collect();
            let help = format!("{} imports {}", cycle.join(" imports "), id.name);
            let problem = Problem::new(position, format!("{} imports itself", id.name));
            return self.sources.check(Err(problem.with_help(help)));
        } else if crate::stack::is_exhausted() {
            return self.sources.check(Err(Problem::new(position, "the imports nest too deeply")));
        }
        if !self.is_stopped() && stopped.borrow_mut().remove(id) {
            failed.borrow_mut().retain(|(other, _)| other != id);
        } else if let Some((_, errors)) = failed.borrow().iter().find(|(other, _)| other == id) {
            return Err(errors.clone());
        } else if let Some(library) = self.ready(id) {
            return Ok(library);
        }
        let form = declared.borrow()[id].clone();
        underway.borrow_mut().push(id.clone());
        let library = self.define_library(id, &form);
        underway.borrow_mut().pop();
        library.inspect_err(|errors| {
            failed.borrow_mut().push((id.clone(), errors.clone()));
            stopped.borrow_mut().extend(self.is_stopped().then(|| id.clone()));
        })
    }
}
