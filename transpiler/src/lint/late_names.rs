//! The names that a program never defines, though it has `load` or `eval` and so still could.

use super::as_warnings;
use crate::collections::Set;
use crate::diagnostic::Problem;
use crate::expand::Libraries;
use crate::source::{Source, keyword_form};
use crate::{Diagnostic, Dialect, Unit};
use schemite_runtime::reader::Atom;
use schemite_runtime::syntax::{Datum, Name, Syntax};
use std::iter::successors;

/// What a reading of some files, with no expansion, shows that they may define.
#[derive(Default)]
struct Survey {
    variables: Set<Name>,
    macros: Set<Name>,
    /// The names that are given to `load`.
    loaded: Vec<String>,
}

/// Warnings of the names that neither `unit`, nor a form that it quotes, nor a file that it
/// names for `load` is seen to define. They may be wrong, so only `check` shows them.
pub fn doubts(libraries: &Libraries, unit: &Unit) -> Vec<Diagnostic> {
    let mut problems = Vec::new();
    for library in unit.all().map(|id| libraries.library(id)).filter(|it| it.is_open.get()) {
        let known = late_names(libraries, library.dialect);
        let undefined = library.undefined.borrow();
        let uses = undefined.iter().filter_map(|it| Some((it.missing_name()?, it.position)));
        for (name, at) in uses.filter(|(name, _)| !known.contains(&Name::new(name))) {
            let message = format!("`{name}` is never defined, unless by `load` or `eval`");
            problems.push(*Problem::new(at, message));
        }
    }
    as_warnings(libraries, problems)
}

fn late_names(libraries: &Libraries, dialect: Dialect) -> Set<Name> {
    let files = libraries.sources.map.files().into_iter();
    let mut pending: Vec<Source> =
        files.filter(|file| !file.is_built_in).map(|file| file.source.clone()).collect();
    let (mut survey, mut seen, mut forms) = (Survey::default(), Set::default(), Vec::new());
    while let Some(source) = pending.pop() {
        if !seen.insert(source.identity()) {
            continue;
        }
        let path = source.path.clone();
        for form in libraries.sources.read_in(dialect, source).unwrap_or_default() {
            survey.add(&form);
            forms.push(form);
        }
        let find = |name: &str| libraries.sources.loader.include(&path, name).ok();
        let loaded = survey.loaded.drain(..);
        pending.extend(loaded.filter_map(|name| find(&name).or_else(|| find(&(name + ".scm")))));
    }
    forms.iter().for_each(|form| survey.add_macro_uses(form));
    survey.variables
}

impl Survey {
    fn add(&mut self, form: &Syntax) {
        let mut pending = vec![(form, true)];
        while let Some((form, mut is_top_level)) = pending.pop() {
            match keyword_form(form) {
                Some(("quote" | "quasiquote", _)) => is_top_level = true,
                Some(("load" | "try-load", operands)) => {
                    self.loaded.extend(operands.iter().filter_map(file_name));
                }
                Some((keyword, [header, ..])) if keyword.starts_with("def") && is_top_level => {
                    let name = successors(Some(header), |header| items(header).first()).last();
                    let name = name.and_then(name_of);
                    if keyword.ends_with("macro") || keyword.ends_with("syntax") {
                        self.macros.extend(name.clone());
                    }
                    self.variables.extend(name);
                    is_top_level = false;
                }
                _ => {}
            }
            pending.extend(items(form).iter().map(|item| (item, is_top_level)));
        }
    }

    /// A macro may bind any name that it is given.
    fn add_macro_uses(&mut self, form: &Syntax) {
        let mut pending = vec![(form, false)];
        while let Some((form, is_operand)) = pending.pop() {
            self.variables.extend(name_of(form).filter(|_| is_operand));
            let head = items(form).first().and_then(name_of);
            let is_operand = is_operand || head.is_some_and(|head| self.macros.contains(&head));
            pending.extend(items(form).iter().map(|item| (item, is_operand)));
        }
    }
}

fn items(form: &Syntax) -> &[Syntax] {
    if let Datum::List(items, _) = form.datum() { items } else { &[] }
}

fn name_of(form: &Syntax) -> Option<Name> {
    form.as_identifier().map(|identifier| identifier.name.clone())
}

fn file_name(form: &Syntax) -> Option<String> {
    if let Datum::Atom(Atom::String(text)) = form.datum() { Some(text.to_string()) } else { None }
}
