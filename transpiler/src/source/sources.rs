//! The text of one run: where it comes from, and how it is read in each dialect.

use super::map::SourceMap;
use super::{Loader, Source, read, read_in, starts_with_library};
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
        read(&text, self.map.add(source, is_built_in))
    }

    /// The dialect that `source` names, or else the chosen one. A library is in no classic one.
    pub fn dialect_of(&self, source: &Source) -> Dialect {
        let chosen = self.dialect.get();
        match Dialect::named_in(&source.text) {
            Some((named, _)) => named,
            None if chosen.is_classic() && starts_with_library(&source.text) => Dialect::R6rs,
            None => chosen,
        }
    }

    /// The dialect and the forms of a program or a block.
    pub fn read_program(&self, source: Source) -> Result<(Dialect, Vec<Syntax>)> {
        let dialect = self.dialect_of(&source);
        Ok((dialect, self.read_in(dialect, source)?))
    }

    /// The forms of a user's file in `dialect`.
    pub fn read_in(&self, dialect: Dialect, source: Source) -> Result<Vec<Syntax>> {
        let mut text = source.text.clone();
        if let Some((_, header)) = Dialect::named_in(&text) {
            text.replace_range(header.clone(), &" ".repeat(header.len()));
        }
        read_in(dialect.lexicon(), &text, self.map.add(source, false))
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
            forms.append(&mut read_in(lexicon, &text, file)?);
        }
        Ok(forms)
    }

    pub fn diagnose(&self, problems: impl IntoIterator<Item = Problem>) -> Diagnostics {
        Diagnostics(problems.into_iter().map(|problem| self.map.diagnose(problem)).collect())
    }

    /// Makes an error found in these files ready to report.
    pub fn check<T>(&self, result: Result<T>) -> Result<T, Diagnostics> {
        result.map_err(|problem| self.diagnose([*problem]))
    }
}
