//! The text of one run: where it comes from, and how it is read in each dialect.

use super::language::{Header, dialect_of_forms, evident_dialect, has_chez_ending, imports_chez};
use super::map::SourceMap;
use super::read::read_libraries;
use super::{Loader, Source, declared_name, guile_modules, read, read_in, starts_with_library};
use crate::diagnostic::{Problem, Result};
use crate::{Diagnostics, Dialect};
use schemite_runtime::reader::{Atom, Lexicon};
use schemite_runtime::syntax::{Datum, Position, Syntax};
use std::cell::Cell;

pub struct Sources {
    pub loader: Box<dyn Loader>,
    /// The language of the programs that do not name their own.
    pub dialect: Cell<Dialect>,
    /// The files that have been read.
    pub map: SourceMap,
}

impl Sources {
    pub fn new(loader: Box<dyn Loader>) -> Sources {
        Sources { loader, dialect: Cell::default(), map: SourceMap::default() }
    }

    pub fn read(&self, source: Source, is_built_in: bool) -> Result<Vec<Syntax>> {
        let text = source.text.clone();
        let file = self.map.add(source, is_built_in);
        if is_built_in { read(&text, file) } else { read_libraries(&text, file) }
    }

    /// The dialect that has been chosen for `source`, or else the one that its header names. A
    /// library is in no classic one.
    pub fn dialect_of(&self, source: &Source) -> Dialect {
        match (self.dialect.get(), Header::of(&source.text).named()) {
            (Dialect::Sicp, Some(Dialect::LangSicp)) => Dialect::Sicp,
            // Files in these have always been able to name their own.
            (_, Some(named)) if named.is_historical() => named,
            (chosen, Some(named)) if chosen == Dialect::default() => named,
            (chosen, _) if chosen.is_classic() && starts_with_library(&source.text) => {
                evident_dialect(source).unwrap_or_default()
            }
            (chosen, _) => chosen,
        }
    }

    /// The dialect and the forms of a block.
    pub fn read_block(&self, source: Source) -> Result<(Dialect, Vec<Syntax>)> {
        let dialect = self.dialect_of(&source);
        Ok((dialect, self.read_in(dialect, source)?))
    }

    /// The forms of a file, and the dialect of the program that is among them.
    pub fn read_program(&self, source: Source) -> Result<(Dialect, Vec<Syntax>)> {
        let told = self.told_dialect(&source);
        let forms = self.read_in(told.unwrap_or_default(), source.clone())?;
        let dialect = told.unwrap_or_else(|| {
            let program = forms.iter().filter(|form| declared_name(form).is_none());
            dialect_of_forms(&source, &Vec::from_iter(program.cloned()))
        });
        Ok((
            dialect,
            if dialect == Dialect::Guile { guile_modules::gathered(forms) } else { forms },
        ))
    }

    /// The lexical syntaxes in which [`read_program`](Self::read_program) tries to read `source`.
    #[cfg(feature = "editor")]
    pub fn lexicons_of(&self, source: &Source) -> Vec<Lexicon> {
        let told = self.told_dialect(source).unwrap_or_default().lexicon();
        match told {
            Lexicon::Standard if imports_chez(&source.text) => vec![Lexicon::Chez],
            Lexicon::Standard if has_chez_ending(source) => vec![told, Lexicon::Chez],
            _ => vec![told],
        }
    }

    /// The dialect of `source`, if that is known before it is read.
    fn told_dialect(&self, source: &Source) -> Option<Dialect> {
        let chosen = Some(self.dialect_of(source)).filter(|told| *told != Dialect::default());
        chosen.or_else(|| evident_dialect(source))
    }

    /// The forms of a user's file in `dialect`.
    pub fn read_in(&self, dialect: Dialect, source: Source) -> Result<Vec<Syntax>> {
        let (text, may_be_chez) = (source.text.clone(), has_chez_ending(&source));
        let (header, file) = (Header::of(&text), self.map.add(source, false));
        let is_standard = dialect.lexicon() == Lexicon::Standard;
        let is_chez = header.named() == Some(Dialect::Chez) || is_standard && imports_chez(&text);
        let text = header.blanked(&text, file)?;
        match read_in(if is_chez { Lexicon::Chez } else { dialect.lexicon() }, &text, file) {
            Err(error) if is_standard && may_be_chez => {
                read_in(Lexicon::Chez, &text, file).or(Err(error))
            }
            forms => forms,
        }
    }

    /// The forms of the files that the `include` form at `position` names.
    pub fn include(
        &self,
        names: &[Syntax],
        lexicon: Lexicon,
        position: Position,
    ) -> Result<Vec<Syntax>> {
        let mut forms = Vec::new();
        for name in names {
            let problem = |message| Problem::new(name.position(), message);
            let Datum::Atom(Atom::String(path)) = name.datum() else {
                return Err(problem("expected a file name, as a string".to_owned()));
            };
            let from = self.map.file(name.position().file).map(|file| file.source.path.clone());
            let source = self.loader.include(&from.unwrap_or_default(), path);
            let source = source.map_err(|error| problem(error.summary()))?;
            let text = source.text.clone();
            let file = self.map.add_included(source, position.file);
            let file = file.ok_or_else(|| problem(format!("{path} includes itself")))?;
            forms.append(&mut read_in(lexicon, &Header::of(&text).blanked(&text, file)?, file)?);
        }
        Ok(forms)
    }

    pub fn diagnose(&self, problems: impl IntoIterator<Item = Problem>) -> Diagnostics {
        let diagnose = |problem: Problem| match problem.causes.is_empty() {
            true => vec![self.map.diagnose(problem)],
            false => problem.causes,
        };
        Diagnostics(problems.into_iter().flat_map(diagnose).collect())
    }

    /// Makes an error found in these files ready to report.
    pub fn check<T>(&self, result: Result<T>) -> Result<T, Diagnostics> {
        result.map_err(|problem| self.diagnose([*problem]))
    }
}
