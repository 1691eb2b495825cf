//! Makes a module of each file that Racket's `require` names.

use super::super::Expander;
use super::identifier;
use super::loading::text_of;
use crate::diagnostic::{Problem, Result};
use crate::source::language::Header;
use crate::source::{guile_modules, keyword_form};
use schemite_runtime::syntax::{Position, Syntax};

/// The first word in the name of such a module, by which the macro `require` knows it.
const FAMILY: &str = "%file";

/// The forms whose operands may name files, or hold forms that do.
const HOLDERS: &str = "require #%require provide #%provide all-from all-from-out file only only-in \
                       all-except except-in prefix prefix-in rename rename-in for-syntax";

fn is_provision(form: &Syntax) -> bool {
    matches!(keyword_form(form), Some(("provide" | "#%provide", _)))
}

fn module_name(word: &str, position: Position) -> Syntax {
    Syntax::list([FAMILY, word].map(|word| identifier(word, position)).into(), None, position)
}

impl Expander<'_> {
    /// `forms` with the name of a module for each file that is required. Those that provide come
    /// last, where they can know the structures that the others define. The submodules of a
    /// required file never run.
    pub(super) fn with_required_files(&mut self, mut forms: Vec<Syntax>) -> Result<Vec<Syntax>> {
        if !self.library.dialect.is_racket() {
            return Ok(forms);
        }
        if self.library.id.name.starts_with(&format!("({FAMILY} ")) {
            forms.retain(|form| !matches!(keyword_form(form), Some(("module+" | "module*", _))));
        }
        forms.sort_by_key(is_provision);
        for form in &mut forms {
            *form = match form.as_list() {
                Some([head, name, body @ ..])
                    if matches!(keyword_form(form), Some(("module+", _)))
                        && name.as_identifier().is_some_and(|it| *it.name == *"main") =>
                {
                    let start = [head, name].map(|word| Ok(word.clone()));
                    let body = body.iter().map(|form| self.requirement(form));
                    let items = start.into_iter().chain(body).collect::<Result<_>>()?;
                    Syntax::list(items, None, form.position())
                }
                _ => self.requirement(form)?,
            };
        }
        Ok(forms)
    }

    fn requirement(&mut self, form: &Syntax) -> Result<Syntax> {
        match keyword_form(form) {
            Some(("require" | "#%require" | "provide" | "#%provide", _)) => self.with_modules(form),
            _ => Ok(form.clone()),
        }
    }

    fn with_modules(&mut self, spec: &Syntax) -> Result<Syntax> {
        self.check_depth(spec.position())?;
        match (text_of(spec), keyword_form(spec), spec.as_list()) {
            (Some(file), ..) => self.declare_file(file, spec),
            (_, Some((head, _)), Some(items)) if HOLDERS.split(' ').any(|it| it == head) => {
                let items = items.iter().map(|item| self.with_modules(item));
                Ok(Syntax::list(items.collect::<Result<_>>()?, None, spec.position()))
            }
            _ => Ok(spec.clone()),
        }
    }

    /// Declares the module in `file` unless that is done, and gives its name.
    fn declare_file(&self, file: &str, spec: &Syntax) -> Result<Syntax> {
        let refusal = |message| Problem::new(spec.position(), message);
        let source = self.file_to_load(file, spec);
        let source = source.ok_or_else(|| refusal(format!("cannot find {file}")))?;
        let (identity, mut required) = (source.identity(), self.libraries.required.borrow_mut());
        if let Some(word) = required.get(&identity) {
            return Ok(module_name(word, spec.position()));
        }
        let dialect = Header::of(&source.text).named().filter(|dialect| dialect.is_racket());
        let dialect = dialect.ok_or_else(|| {
            refusal(format!("{file} does not start with `#lang racket` or `#lang sicp`"))
        })?;
        let stem = source.path.file_stem().unwrap_or_default().to_string_lossy();
        let mut word = stem.replace(|c: char| !c.is_alphanumeric(), "-");
        while required.values().any(|other| *other == word) {
            word.push('+');
        }
        let body = self.libraries.sources.read_in(dialect, source)?;
        let position = body.first().map_or(spec.position(), Syntax::position);
        let module = guile_modules::module(module_name(&word, position), body, position);
        self.libraries.declare_libraries(&mut vec![module])?;
        required.insert(identity, word.clone());
        Ok(module_name(&word, spec.position()))
    }
}
