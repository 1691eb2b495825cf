//! Puts the forms of a file in the place of a top-level `(load "file")`.

use super::super::Expander;
use super::each_part;
use super::helpers::definition;
use crate::collections::Set;
use crate::diagnostic::Result;
use crate::source::{Source, guile_modules, keyword_form};
use schemite_runtime::reader::Atom;
use schemite_runtime::syntax::{Datum, Syntax};
use std::path::PathBuf;

/// A file that uses one of these wants to know where it is when the program runs.
const SELF_REFERENCES: [&str; 3] = ["*load-pathname*", "program-vicinity", "current-load-pathname"];

pub(super) fn text_of(syntax: &Syntax) -> Option<&str> {
    if let Datum::Atom(Atom::String(text)) = syntax.datum() { Some(text) } else { None }
}

fn loaded_name(form: &Syntax) -> Option<&str> {
    let ("load" | "load-from-path" | "primitive-load", [name]) = keyword_form(form)? else {
        return None;
    };
    text_of(name)
}

/// The names that `forms` load and use in no other way. Any other file may be one that the program
/// writes.
fn only_loaded(forms: &[Syntax]) -> Set<&str> {
    let mut names: Set<_> = forms.iter().filter_map(loaded_name).collect();
    for form in forms.iter().filter(|form| loaded_name(form).is_none()) {
        let redefines_load = definition(form).is_some_and(|(name, _)| **name == *"load");
        names.retain(|_| !redefines_load);
        each_part(form, |part| _ = text_of(part).map(|text| names.remove(text)));
    }
    names
}

impl Expander<'_> {
    /// `forms`, with those of each file that is loaded by a constant name and is there now.
    pub(super) fn with_loaded_files(&mut self, forms: &[Syntax]) -> Result<Vec<Syntax>> {
        if !self.library.dialect.is_classic() {
            return Ok(forms.to_vec());
        }
        let mut all = Vec::new();
        self.splice_files(forms, &mut Vec::new(), &mut all).map(|()| all)
    }

    fn splice_files(
        &mut self,
        forms: &[Syntax],
        underway: &mut Vec<PathBuf>,
        all: &mut Vec<Syntax>,
    ) -> Result<()> {
        let forms = self.read_time_forms(forms)?;
        let forms = self.with_required_files(forms)?;
        let names = only_loaded(&forms);
        for form in &forms {
            let name = loaded_name(form).filter(|name| names.contains(name));
            let source = name.and_then(|name| self.file_to_load(name, form));
            match source.filter(|source| !underway.contains(&source.identity())) {
                None => all.push(form.clone()),
                Some(source) => self.splice_file(source, underway, all)?,
            }
        }
        Ok(())
    }

    /// The libraries and modules in a loaded file are there to be imported.
    fn splice_file(
        &mut self,
        source: Source,
        underway: &mut Vec<PathBuf>,
        all: &mut Vec<Syntax>,
    ) -> Result<()> {
        let dialect = self.library.dialect;
        underway.push(source.identity());
        let mut forms = self.libraries.sources.read_in(dialect, source)?;
        if !dialect.is_historical() {
            forms = guile_modules::gathered(forms);
            self.libraries.declare_loaded_libraries(&mut forms)?;
        }
        self.splice_files(&forms, underway, all)?;
        underway.pop();
        Ok(())
    }

    pub(super) fn file_to_load(&self, name: &str, form: &Syntax) -> Option<Source> {
        let from = self.libraries.sources.map.file(form.position().file)?.source.path.clone();
        let find = |name: &str| self.libraries.sources.loader.include(&from, name).ok();
        let source = find(name).or_else(|| find(&format!("{name}.scm")))?;
        (!SELF_REFERENCES.iter().any(|word| source.text.contains(word))).then_some(source)
    }
}
